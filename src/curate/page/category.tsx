import type { CategoryView, EntryView, HiddenView, YearView } from "../protocol.js";
import { Entry } from "./entry.js";
import { HiddenList } from "./hidden.js";
import { Namesakes } from "./namesakes.js";
import { usePortion } from "./portion.js";
import { Problems } from "./problems.js";
import { update } from "./store.js";
import { count } from "./words.js";

interface Props {
  category: CategoryView;
  /** Those that the search and the filter leave. */
  entries: EntryView[];
  hidden: HiddenView[];
  anchor: string;
  isNarrowed: boolean;
  showsChanges: boolean;
  since: YearView["since"];
  selected: string[];
}

export function Category(props: Props) {
  const { category, entries, hidden, anchor, isNarrowed, showsChanges, since, selected } = props;
  const { name, label, heading, modifier, problems, gone } = category;
  const portion = usePortion(category.entries.length);
  if (isNarrowed && entries.length + hidden.length + problems.length === 0) return null;
  const leftOut = [
    ...category.leftOut,
    category.hidden.length > 0 && `${category.hidden.length} hidden`,
  ].filter(Boolean);
  const facts = [
    `${count(category.entries.length, "entry", "entries")} to publish.`,
    leftOut.length > 0 && `Left out: ${leftOut.join(", ")}.`,
    gone > 0 && `${gone} gone since the last ${since}.`,
    !modifier && "Its export is not here, so it can't be changed.",
  ];
  return (
    <section id={anchor} aria-label={label}>
      <div class="section-head">
        <h2>{heading ?? label}</h2>
        {modifier && (
          <button type="button" onClick={() => update({ dialog: { kind: "add", category: name } })}>
            Add an entry
          </button>
        )}
        <p class="quiet">{facts.filter(Boolean).join(" ")}</p>
      </div>
      <Problems problems={problems} category={name} />
      <HiddenList category={name} hidden={hidden} />
      {!isNarrowed && <Namesakes category={category} />}
      {entries.slice(0, portion).map((entry) => (
        <Entry
          key={entry.id}
          entry={entry}
          category={name}
          since={since}
          showsChange={showsChanges}
          isEditable={Boolean(modifier)}
          isSelected={selected.includes(entry.id)}
        />
      ))}
    </section>
  );
}
