// Compares what is published with what will be. Every list of changes that a command shows comes from here.

import { diffArrays } from "diff";
import { ASPECTS, type EntryChange, type PlacedEntry, type SiteChanges } from "../base/changes.js";
import { groupBy } from "../base/collections.js";
import { compare } from "../base/words.js";
import { publicLines } from "../cards/published-fields.js";
import { type PublishedCategory, type PublishedEntry, publishedEntries } from "../site/data-files.js";
import type { Verdict } from "./build/verdict.js";
import type { BuiltYear } from "./build/year.js";
import { copyDay } from "./decide/copies.js";
import type { Decision } from "./decide/types.js";
import type { DecidedYear } from "./decide/years.js";
import type { YearFolder } from "./read/facts.js";

/** Every entry that a site publishes. */
export type PublishedSite = Listed[];

type Listed = PublishedEntry & Pick<PlacedEntry, "year" | "category" | "label">;

const listEntries = (year: number, categories: PublishedCategory[]): PublishedSite =>
  categories.flatMap((category) => {
    const { name, label } = category.record;
    return publishedEntries(category).map((entry) => ({ ...entry, year, category: name, label }));
  });

export const publishedSite = (years: Pick<YearFolder, "year" | "previous">[]): PublishedSite =>
  years.flatMap(({ year, previous }) => listEntries(year, previous.published));

/** A site after a run, and by year what has become of each entry. */
export interface NextSite {
  entries: PublishedSite;
  outcomes: Map<number, (Verdict | Decision)[]>;
}

/** A category that was not built, perhaps because of an error, stays as it is, apart from the entries that must leave. */
export function nextSite(decided: DecidedYear[], built: BuiltYear[]): NextSite {
  const next: NextSite = { entries: [], outcomes: new Map() };
  for (const { input, decisions } of decided) {
    const { year, folder } = input;
    const own = built.find((one) => one.input === input);
    const outcomes = own?.verdicts ?? decisions;
    const sound = own?.categories.filter(({ ruled }) => !ruled.isBroken) ?? [];
    const kept = folder.previous.published.filter(
      ({ record }) =>
        !own ||
        own.untouched.some(({ name }) => name === record.name) ||
        own.categories.some(({ ruled }) => ruled.isBroken && ruled.name === record.name),
    );
    const leaving = new Set(
      outcomes.flatMap(({ id, kind, past }) =>
        kind === "leftOut" || kind === "hidden" ? `${past?.category}/${id}` : [],
      ),
    );
    const staying = listEntries(year, kept).filter(
      ({ category, parts }) => !parts.some((id) => leaving.has(`${category}/${id}`)),
    );
    next.entries.push(...listEntries(year, sound), ...staying);
    next.outcomes.set(year, outcomes);
  }
  return next;
}

/** `earlier` is the work tree for `process`, git's index for the hook, and the last commit for `curate`. */
export function compareSites(earlier: PublishedSite, next: NextSite, withDiff = false): SiteChanges {
  const [before, after] = [indexSite(earlier), indexSite(next.entries)];
  const gone = earlier.filter((entry) => !after.find(entry));
  const goneById = groupBy(gone, ({ id }) => id);
  const describe = (entry: Listed, from?: Listed, to?: Listed) => ({
    ...placed(entry, withDiff),
    ...(withDiff && { diff: changedLines(from, to) }),
  });
  const moved = new Set<Listed>();

  const arrivals = next.entries.flatMap((entry): EntryChange | [] => {
    const old = before.find(entry);
    const what = old && changedAspects(old, entry);
    if (what) return what.length > 0 ? { ...describe(entry, old, entry), kind: "updated", what } : [];
    const whole = goneById.get(entry.id)?.shift();
    if (whole) moved.add(whole);
    const from = whole ?? before.holding(entry);
    if (!from) return { ...describe(entry, undefined, entry), kind: "goesPublic" };
    const move = { from: placed(from, withDiff), what: changedAspects(from, entry) };
    return { ...describe(entry, from, entry), kind: "moves", how: whole ? "whole" : "split", ...move };
  });

  const outcomeOf = indexOutcomes(next);
  const departures = earlier.flatMap((entry): EntryChange[] => {
    const lost = entry.parts.filter((id) => !after.hasPart(id));
    const takenDown = (id: string, isPart: boolean): EntryChange => {
      const outcome = outcomeOf(entry.year, id);
      const why = outcome?.kind === "hidden" ? "removed" : outcome?.reason;
      if (!isPart) return { ...describe(entry, entry), kind: "takenDown", why, isPart };
      return { ...placed(entry, false), id, kind: "takenDown", why, isPart };
    };
    if (after.find(entry) || moved.has(entry)) return lost.map((id) => takenDown(id, true));
    const into = after.holding(entry);
    if (!into) return [takenDown(lost[0] ?? entry.parts[0] ?? entry.id, false)];
    return [
      { ...placed(into, withDiff), kind: "moves", how: "merged", from: placed(entry, withDiff), what: [] },
    ];
  });

  const heldBack = [...next.outcomes].flatMap(([year, outcomes]) =>
    outcomes.flatMap(({ id, copy, past, isHeldBack }): EntryChange | [] => {
      if (!isHeldBack) return [];
      const shown = after.withPart(id).find((entry) => entry.year === year);
      const category = past?.category ?? copy?.category ?? "";
      const unseen = { year, category, label: category, title: "", day: copyDay(copy) };
      return { ...(shown ? placed(shown, false) : unseen), id, kind: "heldBack" };
    }),
  );
  return [...arrivals, ...departures, ...heldBack].sort(
    (a, b) => a.year - b.year || compare(a.category, b.category),
  );
}

function indexSite(entries: PublishedSite) {
  const keyOf = ({ year, category, id }: Listed) => `${year}/${category}/${id}`;
  const byKey = new Map(entries.map((entry) => [keyOf(entry), entry]));
  const byPart = groupBy(
    entries.flatMap((entry) => entry.parts.map((id) => ({ id, entry }))),
    ({ id }) => id,
  );
  const withPart = (id = "") => byPart.get(id)?.map(({ entry }) => entry) ?? [];
  return {
    /** The same card in the same place. */
    find: (entry: Listed) => byKey.get(keyOf(entry)),
    withPart,
    hasPart: (id: string) => byPart.has(id),
    /** A merged card that has all of an entry's parts, and more. */
    holding: ({ parts }: Listed) =>
      withPart(parts[0]).find(
        (other) => other.parts.length > parts.length && parts.every((id) => other.parts.includes(id)),
      ),
  };
}

function indexOutcomes({ outcomes }: NextSite) {
  const leaving = [...outcomes].flatMap(([year, list]) =>
    list.flatMap((one) =>
      one.kind === "leftOut" || one.kind === "hidden" ? [[`${year}/${one.id}`, one] as const] : [],
    ),
  );
  const byKey = new Map(leaving);
  return (year: number, id: string) => byKey.get(`${year}/${id}`);
}

function placed(entry: Listed, withLines: boolean): PlacedEntry {
  const { id, year, category, label, title, day } = entry;
  return { id, year, category, label, title, day, ...(withLines && { lines: linesOf(entry) }) };
}

/** Nothing can be said of an entry whose processed file was unreadable. It has no date. */
const changedAspects = (from: Listed, to: Listed) =>
  ASPECTS.filter(
    (aspect) =>
      from.creationDate && publicLines(from, aspect).join("\n") !== publicLines(to, aspect).join("\n"),
  );

const linesOf = (entry?: Listed) =>
  entry ? ASPECTS.flatMap((aspect) => publicLines(entry, aspect)).filter(Boolean) : [];

const changedLines = (from: Listed | undefined, to: Listed | undefined) =>
  diffArrays(linesOf(from), linesOf(to)).flatMap(({ added, removed, value }) =>
    added || removed ? value.map((line) => `${added ? "+" : "-"} ${line}`) : [],
  );
