import { countNoun } from "../../../base/words.js";
import type { CategoryView, EntryView, HiddenView, YearView } from "../protocol.js";
import { act, select } from "./actions.js";
import { Entry } from "./entry.js";
import type { Tile } from "./grid.js";
import { Grid, usePortion } from "./grid.js";
import { Problems } from "./problems.js";
import { update } from "./store.js";
import { HabitOffers, Namesakes, Suggestions } from "./suggestions.js";
import { capital, dayInWords } from "./words.js";

interface Props {
  category: CategoryView;
  /** The entries that match the search and the filter. */
  entries: EntryView[];
  hidden: HiddenView[];
  anchor: string;
  isNarrowed: boolean;
  isGrid: boolean;
  showsChanges: boolean;
  since: YearView["since"];
  selected: string[];
}

export function Category(props: Props) {
  const { category, entries, hidden, anchor, isNarrowed, isGrid, showsChanges, since, selected } = props;
  const { name, label, heading, hasExport, problems, intro } = category;
  const portion = usePortion(category.entries.length);
  if (isNarrowed && entries.length + hidden.length + problems.length === 0) return null;
  const leftOut = [
    ...category.leftOut,
    category.hidden.length > 0 && `${category.hidden.length} hidden`,
  ].filter(Boolean);
  const ids = entries.map(({ id }) => id);
  const facts = category.isBroken
    ? ["Its entries can't be shown until the file that is named below is corrected."]
    : [
        `${countNoun(category.entries.length, "entry", "entries")} to publish.`,
        leftOut.length > 0 && `Left out: ${leftOut.join(", ")}.`,
        !hasExport && "Its export is not here, so entries can only be hidden or corrected.",
      ];
  return (
    <section id={anchor} aria-label={label}>
      <div class="section-head">
        <h2 dir="auto">{heading ?? label}</h2>
        <div class="tools">
          {ids.length > 1 && (
            <button type="button" onClick={() => select(name, ids, true)}>
              Select all{isNarrowed && " shown"}
            </button>
          )}
          {!category.isBroken && (
            <button type="button" onClick={() => update({ dialog: { kind: "intro", category: name } })}>
              {intro ? "Change the introduction" : "Write an introduction"}
            </button>
          )}
          {hasExport && (
            <button type="button" onClick={() => update({ dialog: { kind: "add", category: name } })}>
              Add an entry
            </button>
          )}
        </div>
        <p class="quiet">{facts.filter(Boolean).join(" ")}</p>
      </div>
      {intro && (
        <p class="intro" dir="auto">
          {intro}
        </p>
      )}
      <Problems problems={problems} category={name} />
      {!isNarrowed && <HabitOffers category={category} />}
      <Suggestions category={category} entries={entries} />
      <HiddenList category={name} hidden={hidden} />
      {!isNarrowed && <Namesakes category={category} />}
      {isGrid && (
        <Grid
          label={`Entries of ${label}`}
          category={name}
          tiles={entries.map((entry) => toTile(entry, selected.includes(entry.id)))}
          onCheck={(range, isOn) => select(name, range, isOn)}
        />
      )}
      {entries.slice(0, isGrid ? 0 : portion).map((entry) => (
        <Entry
          key={entry.id}
          entry={entry}
          category={name}
          since={since}
          showsChange={showsChanges}
          isSelected={selected.includes(entry.id)}
        />
      ))}
    </section>
  );
}

function toTile(entry: EntryView, isChecked: boolean): Tile {
  const { id, day, title, description, photo, status, warnings, favourite, rating } = entry;
  const marks = [favourite && "♥", rating && `★ ${rating}`].filter(Boolean).join(" ");
  const badges = [status !== "same" && capital(status), warnings.length > 0 && "Warning", marks];
  return {
    id,
    day,
    title,
    text: description,
    photo,
    isChecked,
    badges: badges.filter((one): one is string => Boolean(one)),
  };
}

function HiddenList({ category, hidden }: { category: string; hidden: HiddenView[] }) {
  if (hidden.length === 0) return null;
  return (
    <details class="aside hidden">
      <summary>{countNoun(hidden.length, "hidden entry", "hidden entries")}</summary>
      <ul>
        {hidden.map(({ id, title, subtitle, description, day, others }) => (
          <li key={id}>
            <span class="clipped">
              <strong dir="auto">{title}</strong> <bdi>{subtitle || description}</bdi>
            </span>
            <span class="quiet">{dayInWords(day)}</span>
            <button type="button" onClick={() => act({ type: "bringBack", category, id })}>
              Bring back{others > 0 && `, with ${others} more`}
            </button>
          </li>
        ))}
      </ul>
    </details>
  );
}
