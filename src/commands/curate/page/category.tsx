import { countNoun } from "../../../base/words.js";
import type { CategoryView, EntryView, HiddenView, YearView } from "../protocol.js";
import { act, merge, select } from "./actions.js";
import { Entry } from "./entry.js";
import { focusOn } from "./focus.js";
import type { Tile } from "./grid.js";
import { Grid, usePortion } from "./grid.js";
import { Problems } from "./problems.js";
import { state, update } from "./store.js";
import { capital, dayInWords, shortDay } from "./words.js";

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
  const { name, label, heading, hasExport, problems, gone } = category;
  const portion = usePortion(category.entries.length);
  if (isNarrowed && entries.length + hidden.length + problems.length === 0) return null;
  const leftOut = [
    ...category.leftOut,
    category.hidden.length > 0 && `${category.hidden.length} hidden`,
  ].filter(Boolean);
  const ids = entries.map(({ id }) => id);
  const facts = category.isBroken
    ? ["Its entries can't be shown until its modifier is corrected."]
    : [
        `${countNoun(category.entries.length, "entry", "entries")} to publish.`,
        leftOut.length > 0 && `Left out: ${leftOut.join(", ")}.`,
        gone > 0 && `${gone} gone since the last ${since}.`,
        !hasExport && "Its export is not here, so entries can only be hidden or corrected.",
      ];
  return (
    <section id={anchor} aria-label={label}>
      <div class="section-head">
        <h2>{heading ?? label}</h2>
        <div class="tools">
          {ids.length > 1 && (
            <button type="button" onClick={() => select(name, ids, true)}>
              Select all{isNarrowed && " shown"}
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
      <Problems problems={problems} category={name} />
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
      <summary>{hidden.length} hidden by a rule</summary>
      <ul>
        {hidden.map(({ id, title, subtitle, description, day, rule, others }) => (
          <li key={`${rule} ${id}`}>
            <span class="clipped">
              <strong>{title}</strong> {subtitle || description}
            </span>
            <span class="quiet">
              {dayInWords(day)}, rule {rule}
            </span>
            <button type="button" onClick={() => act({ type: "bringBack", category, id })}>
              Bring back{others > 0 && `, with ${others} more`}
            </button>
          </li>
        ))}
      </ul>
    </details>
  );
}

const SUGGESTIONS_SHOWN = 3;

/** Offers to merge entries that share a title. Each date links to its entry. */
function Namesakes({ category: { name, entries, namesakes } }: { category: CategoryView }) {
  const { declined } = state;
  const offers = namesakes
    .filter((ids) => !declined.includes(ids.join()))
    .map((ids) => entries.filter(({ id }) => ids.includes(id)))
    .filter((alike) => alike.length > 1);
  if (offers.length === 0) return null;
  const offer = (alike: EntryView[]) => {
    const ids = alike.map(({ id }) => id);
    return (
      <li key={ids.join()}>
        <span class="offer">
          {ids.length} entries are called <strong>{alike[0]?.title}</strong>:{" "}
          {alike.map(({ id, day }) => (
            <button key={id} type="button" class="plain" onClick={() => focusOn({ category: name, id })}>
              {shortDay(day)}
            </button>
          ))}
        </span>
        <button type="button" onClick={() => merge(name, ids)}>
          Merge them
        </button>
        <button type="button" class="plain" onClick={() => update({ declined: [...declined, ids.join()] })}>
          Keep apart
        </button>
      </li>
    );
  };
  return (
    <ul class="aside namesakes">
      {offers.slice(0, SUGGESTIONS_SHOWN).map(offer)}
      {offers.length > SUGGESTIONS_SHOWN && (
        <li class="quiet">and {countNoun(offers.length - SUGGESTIONS_SHOWN, "more title")}</li>
      )}
    </ul>
  );
}
