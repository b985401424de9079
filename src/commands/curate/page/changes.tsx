// Says what a step will change for the public. The server works that out, and this only prints it.

import { describeMove, type EntryChange, type SiteChanges } from "../../../base/changes.js";
import { REASONS, type Reason } from "../../../base/reasons.js";
import { countNoun } from "../../../base/words.js";
import { shortDay } from "./words.js";

/** Each completes a heading such as "3 entries will go public". */
const HEADINGS: Record<EntryChange["kind"], string> = {
  goesPublic: "will go public",
  updated: "will be updated",
  moves: "will move",
  takenDown: "will be taken down",
  heldBack: "will be held back",
};

const OWN_WORDS: Partial<Record<Reason, string>> = { untagged: "no longer chosen", removed: "hidden" };

function remarkOn(change: EntryChange): string {
  if (change.kind === "updated") return change.what.join(", ");
  if (change.kind === "moves") return describeMove(change);
  if (change.kind !== "takenDown") return "";
  const why = change.why ? (OWN_WORDS[change.why] ?? REASONS[change.why].one) : "removed";
  return change.isPart ? `one of its merged entries: ${why}` : why;
}

/** `year` is the one that is open. If another year changes too, each date has its year. */
export const ChangeLists = ({ changes, year }: { changes: SiteChanges; year: number }) => (
  <>
    {Object.entries(HEADINGS).map(([kind, heading]) => {
      const own = changes.filter((change) => change.kind === kind);
      const name = `${countNoun(own.length, "entry", "entries")} ${heading}`;
      return own.length === 0 ? null : (
        <div class="changes" key={kind}>
          <p>
            <strong>{name}</strong>
          </p>
          {/* A long list scrolls, so the keyboard must be able to reach it. */}
          <ul aria-label={name} tabIndex={own.length > 8 ? 0 : undefined}>
            {own.map((change, at) => (
              <li key={at}>
                <span class="quiet">
                  {shortDay(change.day)}
                  {changes.some((other) => other.year !== year) && ` ${change.year}`}
                </span>{" "}
                <span dir="auto">{change.title || "An entry"}</span>{" "}
                <span class="quiet" dir="auto">
                  {[change.label, remarkOn(change)].filter(Boolean).join(", ")}
                </span>
              </li>
            ))}
          </ul>
        </div>
      );
    })}
  </>
);
