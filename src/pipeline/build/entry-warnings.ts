// Warnings that name entries. An entry is named by its date, and by its title only if that is public.

import { cachedFor, groupBy } from "../../base/collections.js";
import type { Warning } from "../../base/report.js";
import { countNoun, describeEntry, listSome } from "../../base/words.js";
import { publishedEntries } from "../../site/data-files.js";
import { copyDay } from "../decide/copies.js";
import type { Decision, Subject, YearInput } from "../decide/types.js";
import type { PublishedYear, YearFolder } from "../read/facts.js";
import type { Verdict } from "./verdict.js";

export type Outcome = Verdict | Decision;

/** What a year makes of its entries, before or after the rules. */
export interface YearOutcomes {
  input: YearInput;
  verdicts: Outcome[];
}

/** By the id of each of its parts: the card that the site publishes now. */
export const publishedCards = cachedFor(
  ({ published }: PublishedYear) =>
    new Map(published.flatMap(publishedEntries).flatMap((entry) => entry.parts.map((id) => [id, entry]))),
);

/** An entry's day, from the manifest or else from its copy. "" if neither has it. */
export const dayOf = ({ id, copy }: Subject, { previous }: YearFolder) =>
  publishedCards(previous).get(id)?.day ?? copyDay(copy);

/** One warning for each file that `fileOf` gives some entries. `warn` gets their number and their names, in words. */
export function warnByFile(
  { input: { folder }, verdicts }: YearOutcomes,
  fileOf: (outcome: Outcome) => string | false | undefined,
  warn: (count: string, names: string, list: Outcome[], file: string) => Warning,
): Warning[] {
  const nameOf = (outcome: Outcome) => {
    const title =
      outcome.kind === "leftOut" ? undefined : publishedCards(folder.previous).get(outcome.id)?.title;
    return describeEntry({ day: dayOf(outcome, folder), title });
  };
  return [...groupBy(verdicts, fileOf)].flatMap(([file, list]): Warning | [] => {
    if (!file) return [];
    // Those that are public come first, and are all named, because the author may be waiting for them to go.
    const [shown = [], others = []] = [true, false].map((isPublic) =>
      list
        .filter(({ kind }) => (kind !== "leftOut") === isPublic)
        .map(nameOf)
        .sort(),
    );
    const names = listSome([...shown, ...others], Math.max(10, shown.length));
    return { file, advisory: true, ...warn(countNoun(list.length, "entry", "entries"), names, list, file) };
  });
}
