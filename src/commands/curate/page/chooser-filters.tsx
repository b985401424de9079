import { useMemo } from "preact/hooks";
import { type Choice, type DiaryEntry, type DiaryView, findCategory, isHidden } from "../protocol.js";
import { countTags } from "./chooser-journals.js";
import { finder } from "./filter.js";
import { monthInWords } from "./words.js";

export interface Filter {
  search: string;
  /** A journal's number and a tag, either of which may be "" for all. */
  journal: string;
  tag: string;
  /** Such as "2022-03", or "" for all. */
  month: string;
  from: string;
  to: string;
  starred: boolean;
  hasPhoto: boolean;
  show: "all" | "chosen" | "unchosen" | "new";
}

export const NO_FILTER: Filter = {
  search: "",
  journal: "",
  tag: "",
  month: "",
  from: "",
  to: "",
  starred: false,
  hasPhoto: false,
  show: "all",
};

export function matcher(
  { search, journal, tag, month, from, to, starred, hasPhoto, show }: Filter,
  choice: Choice,
) {
  const finds = finder(search);
  const isShown = (entry: DiaryEntry) =>
    show === "all" ||
    (show === "new"
      ? entry.change
      : (show === "chosen") === Boolean(findCategory(entry, choice) && !isHidden(entry, choice)));
  return (entry: DiaryEntry) =>
    (!journal || `${entry.journal}` === journal) &&
    (!tag || entry.tags.includes(tag)) &&
    entry.day.startsWith(month) &&
    entry.day >= from &&
    (!to || entry.day <= to) &&
    (!starred || entry.starred) &&
    (!hasPhoto || entry.photo !== "") &&
    isShown(entry) &&
    finds(entry);
}

export function Filters({
  view,
  filter,
  onChange,
}: {
  view: DiaryView;
  filter: Filter;
  onChange(change: Partial<Filter>): void;
}) {
  const tags = useMemo(() => countTags(view.entries), [view]);
  const fresh = view.entries.filter(({ change }) => change).length;
  const months = [...new Set(view.entries.map(({ day }) => day.slice(0, 7)))];
  const menu = (key: "journal" | "tag" | "show" | "month", label: string, options: string[][]) => (
    <label>
      {label}{" "}
      <select value={filter[key]} onChange={(event) => onChange({ [key]: event.currentTarget.value })}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  const date = (key: "from" | "to", label: string) => (
    <label>
      {label}{" "}
      <input
        type="date"
        value={filter[key]}
        onInput={(event) => onChange({ [key]: event.currentTarget.value })}
      />
    </label>
  );
  const toggle = (key: "starred" | "hasPhoto", label: string) => (
    <label>
      <input type="checkbox" checked={filter[key]} onChange={() => onChange({ [key]: !filter[key] })} />{" "}
      {label}
    </label>
  );
  return (
    <fieldset class="bar" aria-label="Filters">
      {menu("month", "Month", [["", "All"], ...months.map((month) => [month, monthInWords(month)])])}
      {menu("show", "Show", [
        ["all", "All"],
        ["chosen", "Chosen"],
        ["unchosen", "Not chosen"],
        ["new", `New or edited (${fresh})`],
      ])}
      {view.journals.length > 1 &&
        menu("journal", "Journal", [["", "All"], ...view.journals.map(({ name }, at) => [`${at}`, name])])}
      {menu("tag", "Tag", [["", "Any"], ...tags.map(([tag, count]) => [tag, `${tag} (${count})`])])}
      {toggle("starred", "Starred")}
      {toggle("hasPhoto", "Has a photo")}
      {date("from", "From")}
      {date("to", "To")}
    </fieldset>
  );
}
