import { useEffect, useMemo, useState } from "preact/hooks";
import { countNoun } from "../../../base/words.js";
import type { Choice, DiaryEntry, DiaryView } from "../protocol.js";
import { findCategory } from "../protocol.js";
import { countTags, Journals } from "./chooser-journals.js";
import { SaveDialog } from "./chooser-save.js";
import { finder } from "./filter.js";
import type { Tile } from "./grid.js";
import { Grid } from "./grid.js";
import { CutOff, Refusal } from "./modal.js";
import { isAlive } from "./server.js";
import { inWords } from "./words.js";

interface Filter {
  search: string;
  /** A journal's number and a tag, either of which may be "" for all. */
  journal: string;
  tag: string;
  from: string;
  to: string;
  starred: boolean;
  hasPhoto: boolean;
  show: "all" | "chosen" | "unchosen" | "new";
}

const NO_FILTER: Filter = {
  search: "",
  journal: "",
  tag: "",
  from: "",
  to: "",
  starred: false,
  hasPhoto: false,
  show: "all",
};

/** The view for choosing from a diary. */
export function ChooserPage() {
  const [view, setView] = useState<DiaryView | undefined>(undefined);
  const [why, setWhy] = useState("");
  const [isCutOff, setCutOff] = useState(false);
  useEffect(() => {
    fetch("diary")
      .then((response) => response.json())
      .then(
        (answer) => (answer.refused ? setWhy(inWords(answer.refused)) : setView(answer)),
        () => setCutOff(true),
      );
    const timer = setInterval(async () => document.hidden || setCutOff(!(await isAlive())), 1500);
    return () => clearInterval(timer);
  }, []);
  if (view) return <Chooser view={view} isCutOff={isCutOff} />;
  return <main class="columns">{isCutOff ? <CutOff isSaved={false} /> : <Refusal why={why} />}</main>;
}

function Chooser({ view, isCutOff }: { view: DiaryView; isCutOff: boolean }) {
  const [choice, setChoice] = useState(view.choice);
  const [filter, setFilter] = useState(NO_FILTER);
  const [category, setCategory] = useState(Object.values(view.choice.picks).at(-1) ?? "Highlights");
  const [isSaving, setSaving] = useState(false);
  const narrow = (change: Partial<Filter>) => setFilter({ ...filter, ...change });
  useEffect(() => {
    document.title = `Choose from ${view.year}`;
  }, []);

  const shown = view.entries.filter(matcher(filter, choice));
  const total = view.entries.filter((entry) => !entry.isHidden && findCategory(entry, choice)).length;
  const pick = (ids: string[], isOn: boolean) => {
    const picks = { ...choice.picks };
    for (const id of ids) {
      if (isOn) picks[id] ??= category.trim() || "Highlights";
      else delete picks[id];
    }
    setChoice({ ...choice, picks });
  };
  const tiles = shown.map((entry) => toTile(entry, choice));
  const free = tiles.flatMap(({ id, isFixed }) => (isFixed ? [] : id));
  const categories = new Set(view.entries.flatMap((entry) => findCategory(entry, choice)?.category ?? []));

  return (
    <>
      <header>
        <h1>{view.year}</h1>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={filter.search}
          onInput={(event) => narrow({ search: event.currentTarget.value })}
        />
        <div class="tools">
          <p role="status" class="count">
            <strong>{total}</strong> of {countNoun(view.entries.length, "entry", "entries")} will go public
          </p>
          <button
            type="button"
            class="primary"
            disabled={total === 0 && choice === view.choice}
            onClick={() => setSaving(true)}
          >
            Save…
          </button>
        </div>
      </header>
      <div class="columns choosing">
        <Journals view={view} choice={choice} onChange={setChoice} />
        <main>
          {isCutOff && <CutOff isSaved={false} />}
          <h2>Single entries</h2>
          <Filters view={view} filter={filter} onChange={narrow} />
          <div class="bar">
            <label>
              Put the entries that I tick below in the category{" "}
              <input
                list="categories"
                value={category}
                onInput={(event) => setCategory(event.currentTarget.value)}
              />
            </label>
            <datalist id="categories">
              {[...categories].map((name) => (
                <option key={name} value={name} />
              ))}
            </datalist>
            <button type="button" disabled={free.length === 0} onClick={() => pick(free, true)}>
              Tick all {shown.length} shown
            </button>
            <button
              type="button"
              disabled={!free.some((id) => choice.picks[id])}
              onClick={() => pick(free, false)}
            >
              Untick them
            </button>
          </div>
          <p class="quiet">Shift ticks a range. The arrow keys move, and Space ticks.</p>
          <Grid label="Entries" tiles={tiles} onCheck={pick} photoPath="diary/photo" />
          {shown.length === 0 && <p class="nothing">No entry fits these filters.</p>}
        </main>
      </div>
      {isSaving && <SaveDialog view={view} choice={choice} onClose={() => setSaving(false)} />}
    </>
  );
}

function toTile(entry: DiaryEntry, choice: Choice): Tile {
  const chosen = findCategory(entry, choice);
  const badges = [
    entry.isHidden ? "Hidden by a rule" : chosen?.category,
    entry.isNew && "New",
    entry.starred && "★",
  ];
  return {
    ...entry,
    isChecked: chosen !== undefined && !entry.isHidden,
    isFixed: entry.isHidden || (chosen !== undefined && chosen.by !== "pick"),
    badges: badges.filter((one): one is string => Boolean(one)),
  };
}

function matcher({ search, journal, tag, from, to, starred, hasPhoto, show }: Filter, choice: Choice) {
  const finds = finder(search);
  const isShown = (entry: DiaryEntry) =>
    show === "all" ||
    (show === "new" ? entry.isNew : (show === "chosen") === Boolean(findCategory(entry, choice)));
  return (entry: DiaryEntry) =>
    (!journal || `${entry.journal}` === journal) &&
    (!tag || entry.tags.includes(tag)) &&
    entry.day >= from &&
    (!to || entry.day <= to) &&
    (!starred || entry.starred) &&
    (!hasPhoto || entry.photo !== "") &&
    isShown(entry) &&
    finds(entry);
}

function Filters({
  view,
  filter,
  onChange,
}: {
  view: DiaryView;
  filter: Filter;
  onChange(change: Partial<Filter>): void;
}) {
  const tags = useMemo(() => countTags(view.entries), [view]);
  const fresh = view.entries.filter(({ isNew }) => isNew).length;
  const menu = (key: "journal" | "tag" | "show", label: string, options: string[][]) => (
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
      {menu("show", "Show", [
        ["all", "All"],
        ["chosen", "Chosen"],
        ["unchosen", "Not chosen"],
        ["new", `New since last time (${fresh})`],
      ])}
      {view.journals.length > 1 &&
        menu("journal", "Journal", [["", "All"], ...view.journals.map(({ name }, at) => [`${at}`, name])])}
      {menu("tag", "Tag", [["", "Any"], ...tags.map(([tag, count]) => [tag, `${tag} (${count})`])])}
      {date("from", "From")}
      {date("to", "To")}
      {toggle("starred", "Starred")}
      {toggle("hasPhoto", "Has a photo")}
    </fieldset>
  );
}
