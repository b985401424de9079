// Says what a step will make public, and what it will take down.

import { countNoun } from "../../../base/words.js";
import type { EntryName, Leaving } from "../protocol.js";
import { shortDay } from "./words.js";

/** `entries` complete the heading, as in "3 entries will go public". */
export function EntryList({
  heading,
  entries,
}: {
  heading: string;
  entries: (EntryName & { remark?: string })[];
}) {
  if (entries.length === 0) return null;
  const name = `${countNoun(entries.length, "entry", "entries")} ${heading}`;
  return (
    <div class="changes">
      <p>
        <strong>{name}</strong>
      </p>
      {/* A long list scrolls, so the keyboard must be able to reach it. */}
      <ul aria-label={name} tabIndex={entries.length > 8 ? 0 : undefined}>
        {entries.map(({ day, title, remark }, at) => (
          <li key={at}>
            <span class="quiet">{shortDay(day)}</span> <span dir="auto">{title || "An entry"}</span>{" "}
            <span class="quiet">{remark}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

export const LeavingList = ({ leaving }: { leaving: Leaving[] }) => (
  <EntryList
    heading="will be taken down"
    entries={leaving.map((entry) => ({ ...entry, remark: entry.why }))}
  />
);
