// Gives every verdict. It reads no file and no clock, and each entry is decided by itself. The steps are:
//
// 1. `isUsed`: does the export's copy count, or does the entry stay as the site has it? A new one is then held back.
// 2. `useExport`: a copy that counts is published, unless `classifyEntries` in `dayone/selection.ts` has left it out.
// 3. `checkOtherExports`: an export in another year's folder can take it down.
// 4. `checkHidden`: so can a rule in any modifier that names it by uuid or id.
// 5. `afterRules`: its own modifier can remove it in other ways, and its card may have nothing to show.

import { groupBy } from "../base/collections.js";
import { isLater, latest } from "../base/dates.js";
import type { Reason } from "../base/reasons.js";
import { compare } from "../base/words.js";
import type { PastEntry } from "../site/manifest-schema.js";
import {
  adoptedFingerprints,
  type Copy,
  type ExportFacts,
  fingerprint,
  LONG_AGO,
  type Verdict,
  type YearFacts,
} from "./facts.js";

export interface Decision {
  verdicts: Verdict[];
  /** By journal: the latest date seen, for the manifest. */
  exported: Record<string, string>;
  /** The exports that are older than the site, or that come from a device that had not synced. */
  behind: Set<ExportFacts>;
}

/** Takes each entry of a year through steps 1 to 4. */
export function decide(facts: YearFacts): Decision {
  const records = groupBy([...facts.history, ...facts.otherHistory], ({ id }) => id);
  const verdicts: Verdict[] = [];
  const exported = { ...facts.exported };
  const behind = new Set<ExportFacts>();
  const unclaimed = new Set(facts.history);

  for (const from of facts.exports) {
    const own = claimRecords(from, unclaimed, facts);
    const age = ageOf(from, lastSeen(from, facts), records, facts.accept);
    const twins = findTwins(from, own, facts);
    const successors = new Map([...twins].map(([id, twin]) => [twin, from.copies.get(id)]));
    for (const id of new Set([...from.copies.keys(), ...own.keys()])) {
      const [copy, past, twin] = [from.copies.get(id), own.get(id), twins.get(id)];
      const entry = { id, from, age, copy, past, twin, known: records.get(id) ?? (twin ? [twin] : []) };
      const successor = past && !past.state && !age.isBehind && successors.get(past);
      if (successor) {
        const edited = latest(past.edited, successor.edited);
        verdicts.push(takeDown(entry, "replaced", { state: "gone", edited, exported: from.date }));
      } else verdicts.push(isUsed(entry, facts) ? useExport(entry, facts) : keepSite(entry, facts));
    }
    if (age.isBehind) behind.add(from);
    if (!facts.isAsked || !from.categories.every((name) => facts.category(name).isAsked)) continue;
    const date = facts.accept ? from.date : latest(from.date, age.lastSeen);
    if (date && date !== LONG_AGO) exported[from.journal] = date;
    else delete exported[from.journal];
  }
  for (const past of unclaimed) verdicts.push(asRecorded({ id: past.id, past }));

  const unsynced = [...facts.exports, ...facts.otherExports].filter((from) => !isSynced(from, records));
  const factsNow = { ...facts, exported };
  const checked = verdicts
    .map((verdict) => withoutLostPick(verdict, facts))
    .map((verdict) => checkOtherExports(verdict, factsNow, unsynced))
    .map((verdict) => checkHidden(verdict, records.get(verdict.id) ?? [], facts));
  return { verdicts: checked, exported, behind };
}

/** One entry, as one export and the site's manifests have it. */
interface Case {
  id: string;
  from: ExportFacts;
  age: Age;
  copy: Copy | undefined;
  /** Its record for this journal and year. */
  past: PastEntry | undefined;
  /** The record that it had under another uuid. */
  twin: PastEntry | undefined;
  /** Its records for any journal and year. */
  known: PastEntry[];
}

/** Whether the export's word on an entry counts. If not, the entry stays as it is. These are the rules in docs/privacy.md. */
function isUsed(entry: Case, facts: YearFacts): boolean {
  const { from, age, copy, past, known } = entry;
  // A category that the run is not about can only lose entries, which `checkOtherExports` sees to.
  const categories = [past?.category, copy?.leftOut ? undefined : copy?.category];
  if (categories.some((name) => name !== undefined && !facts.category(name).isAsked)) return false;
  if (past && isOnlyNamed(past) && (!copy || copy.leftOut)) return false;

  if (!copy) return past !== undefined && past.state !== "gone" && !age.isBehind && from.covers(past);
  if (facts.accept) return true;
  if (isEarlier(copy, known) || (!age.isNewer && isRetracted(copy, past))) return false;
  return past && !past.state ? replacesPublished(entry, copy, past, facts) : mayArrive(entry, copy, facts);
}

/** Whether a record is of an entry that is published or hidden, and not taken down. */
export const isLive = (past: PastEntry | undefined) => past !== undefined && !past.state;

export const isPublic = (past: PastEntry | undefined) => isLive(past) && !past?.hiddenBy;

export const isTakenDown = ({ kind, past }: Verdict) => kind === "leftOut" && isLive(past);

/** A rule hides it, but the year has never had it. There is nothing to take down. */
const isOnlyNamed = ({ state, hiddenBy, text, digest, edited }: PastEntry) =>
  state && hiddenBy && !text && !digest && !edited;

/** For a published or hidden entry. A later copy is always used, and a different one if the export is not behind. */
function replacesPublished({ age, known }: Case, copy: Copy, past: PastEntry, facts: YearFacts): boolean {
  if (isLaterCopy(copy, known) || !age.isBehind || isSame(copy, past)) return true;
  // The difference may come from a setting or a pick that the author has changed.
  const isPicked = facts.picks.has(copy.id);
  const hasNewChoice = facts.category(past.category).hasNewSettings || isPicked !== Boolean(past.picked);
  return hasNewChoice && (!age.isOlder || copy.leftOut !== undefined || hasSameText(copy, past));
}

/** For an entry that is new to the site, or was taken down. */
function mayArrive({ from, age, past, twin, known }: Case, copy: Copy, facts: YearFacts): boolean {
  const takenDown = past ?? (known.every(({ state }) => state) ? known.toSorted(newestFirst)[0] : undefined);
  // An older export adds nothing.
  if (age.isOlder || isLater(takenDown?.exported, from.date) || (twin && age.isBehind)) return false;
  if (!takenDown || copy.leftOut || isLaterCopy(copy, known)) return true;

  // It was taken down, and has no later edit. It returns if the author has changed a setting or a pick back.
  const { state, leftOutBy, exported } = takenDown;
  const isSameSetting =
    leftOutBy === from.settings.private ||
    (leftOutBy === from.settings.untagged && !facts.picks.has(copy.id)) ||
    (leftOutBy === from.settings.otherYears && !facts.category(copy.category ?? "").takesAllDates);
  if (leftOutBy && !isSameSetting) return true;
  if (age.isBehind) return false;
  if (state === "leftOut" && !leftOutBy) return true;
  // Otherwise it returns only with a newer export. For a journal's first, only the take-down's date can show that.
  return age.isNewer || (!age.lastSeen && isLater(from.date, exported));
}

const newestFirst = (a: PastEntry, b: PastEntry) =>
  compare(b.edited ?? "", a.edited ?? "") || compare(b.exported ?? "", a.exported ?? "");

interface Age {
  /** The latest date that the site has seen of this journal. */
  lastSeen: string | undefined;
  /** If it is neither older nor newer, we can't tell. */
  isOlder: boolean;
  isNewer: boolean;
  /** It is older, or it has an earlier copy of some entry and so may come from a device that had not synced. */
  isBehind: boolean;
}

type Records = Map<string, PastEntry[]>;

function ageOf(from: ExportFacts, lastSeen: string | undefined, records: Records, accept = false): Age {
  const isOlder = !accept && isLater(lastSeen, from.date);
  const hasLaterCopy = () =>
    [...from.copies.values()].some((copy) => isLaterCopy(copy, records.get(copy.id)));
  const isNewer = !isOlder && (isLater(from.date, lastSeen) || hasLaterCopy());
  return { lastSeen, isOlder, isNewer, isBehind: isOlder || !(accept || isSynced(from, records)) };
}

/** A journal that was renamed has its date under the name that its categories were published with. */
const lastSeen = ({ journal, categories }: ExportFacts, facts: YearFacts) =>
  latest(
    ...[journal, ...categories.map((name) => facts.category(name).journal)].map(
      (key) => facts.exported[key ?? ""],
    ),
  );

const isSynced = (from: ExportFacts, records: Records) =>
  ![...from.copies.values()].some((copy) => isEarlier(copy, records.get(copy.id)));

const isEarlier = (copy: Pick<Copy, "edited">, known: PastEntry[] = []) =>
  known.some(({ edited }) => isLater(edited, copy.edited));

const isLaterCopy = (copy: Copy, known: PastEntry[] = []) =>
  isLater(copy.edited, latest(...known.flatMap(({ edited, asOf }) => [edited, asOf])));

/** Version 3 recorded texts that were taken back without a later edit time. */
const isRetracted = (copy: Copy, past: PastEntry | undefined) =>
  !copy.leftOut &&
  !isLater(copy.edited, past?.edited) &&
  past?.earlier?.includes(copy.digests?.().words?.() ?? "");

export const hasSameText = (copy: Copy, { text, digest, edited }: PastEntry) =>
  text
    ? copy.digests?.().text === text
    : copy.edited === edited && digest !== undefined && copy.digests?.().words?.() === digest;

/** Whether a copy would be published exactly as the entry is now. */
export const isSame = (copy: Copy, past: PastEntry) =>
  !copy.leftOut &&
  copy.category === past.category &&
  hasSameText(copy, past) &&
  (!past.details || copy.digests?.().details?.() === past.details);

/** Takes the records that an export answers for: those of its categories, and those whose category has gone. */
function claimRecords(
  from: ExportFacts,
  unclaimed: Set<PastEntry>,
  facts: YearFacts,
): Map<string, PastEntry> {
  const isOrphan = ({ category }: PastEntry) =>
    !facts.category(category).journal &&
    !facts.exports.some(({ categories }) => categories.includes(category));
  const own = new Map<string, PastEntry>();
  for (const past of unclaimed) {
    if (!from.categories.includes(past.category) && !(from.copies.has(past.id) && isOrphan(past))) continue;
    if (!own.has(past.id) || !past.state) own.set(past.id, past);
    unclaimed.delete(past);
  }
  return own;
}

/** For each copy with a new uuid, the record of the entry that it stands for. An adopted entry has a made-up uuid. */
function findTwins(from: ExportFacts, own: Map<string, PastEntry>, facts: YearFacts): Map<string, PastEntry> {
  const gone = new Map<string, PastEntry>();
  for (const past of [...facts.otherHistory, ...facts.history]) {
    const isLacking = (from.copies.get(past.id) ?? { leftOut: "absent" }).leftOut === "absent";
    const hasGone = isLacking && (past.state === "gone" || own.get(past.id) === past);
    for (const key of hasGone ? (past.likenesses ?? [past.fingerprint]) : []) if (key) gone.set(key, past);
  }
  const twins = new Map<string, PastEntry>();
  for (const copy of gone.size > 0 ? from.copies.values() : []) {
    const mayBeTwin = !own.has(copy.id) && (!copy.leftOut || copy.leftOut === "private");
    const [twin] = (mayBeTwin && copy.fingerprints?.().flatMap((key) => gone.get(key) ?? [])) || [];
    if (twin) twins.set(copy.id, twin);
  }
  return twins;
}

function useExport(entry: Case, facts: YearFacts): Verdict {
  const { id, from, age, copy, past, twin, known } = entry;
  // The last export that had it is the one that another journal's export must pass.
  if (!copy)
    return takeDown(entry, "absent", { state: "gone", leftOutBy: undefined, exported: age.lastSeen });
  const edited = facts.accept ? copy.edited : latest(copy.edited, past?.edited);
  const { category, leftOut, leftOutBy } = copy;
  if (leftOut || category === undefined) {
    // A take-down keeps its first date, so that a new export alone doesn't change its record.
    const isKnown = past?.state && (!leftOutBy || leftOutBy === past.leftOutBy);
    const marks = isKnown
      ? {}
      : ({ state: leftOutBy ? "leftOut" : "gone", leftOutBy, exported: from.date } as const);
    return takeDown(entry, leftOut ?? "untagged", { ...marks, edited });
  }
  const { text, details } = copy.digests?.() ?? {};
  const formerIds = [
    ...new Set(twin ? [twin.id, ...(twin.formerIds ?? [])] : known.flatMap((one) => one.formerIds ?? [])),
  ];
  const next: PastEntry = {
    id,
    category,
    edited,
    text,
    details: details?.(),
    fingerprint: past?.fingerprint,
    picked: facts.picks.get(id) === category || undefined,
    formerIds: formerIds.length > 0 ? formerIds : undefined,
    hiddenWith: past?.hiddenWith,
    earlier: past && !age.isNewer && !facts.accept ? past.earlier : undefined,
  };
  return { kind: "published", category, source: "export", id, from, copy, past, next };
}

function keepSite({ id, from, copy, past }: Case, facts: YearFacts): Verdict {
  const live = isLive(past) ? past : undefined;
  const wouldChange = live ? (copy ? !isSame(copy, live) : from.covers(live)) : copy && !copy.leftOut;
  const isAsked = facts.category(live?.category ?? copy?.category ?? "").isAsked;
  const isDoubted = Boolean(wouldChange) && isAsked;
  // A newer export would not help an entry that has nothing public.
  if (isDoubted && !live && copy?.isEmpty?.()) return leaveOut({ id, from, copy, past }, "empty", past);
  return asRecorded({ id, from, copy, past, isDoubted });
}

type Subject = Pick<Verdict, "id" | "from" | "copy" | "past" | "isDoubted" | "contradictedBy">;

function leaveOut(subject: Subject, reason: Reason, next: PastEntry | undefined): Verdict {
  const { id, from, copy, past, isDoubted, contradictedBy } = subject;
  return { kind: "leftOut", reason, id, from, copy, past, next, isDoubted, contradictedBy };
}

/** Leaves an entry as the manifest has it. */
function asRecorded(subject: Subject): Verdict {
  const { past, copy } = subject;
  if (!past || past.state) return leaveOut(subject, copy ? (copy.leftOut ?? "heldBack") : "absent", past);
  const kept = { ...subject, next: past, category: past.category, source: "site" as const };
  return past.hiddenBy ? { ...kept, kind: "hidden", by: past.hiddenBy } : { ...kept, kind: "published" };
}

function takeDown(subject: Subject, reason: Reason, marks: Partial<PastEntry>): Verdict {
  const next = subject.past && { ...subject.past, ...marks };
  if (next?.exported === LONG_AGO) next.exported = undefined;
  return leaveOut({ ...subject, isDoubted: false }, reason, next);
}

/** Taking a pick back needs no export. */
function withoutLostPick(verdict: Verdict, facts: YearFacts): Verdict {
  if (verdict.kind !== "published" || !verdict.next?.picked) return verdict;
  const isLost = facts.category(verdict.category).isAsked && facts.picks.get(verdict.id) !== verdict.category;
  return isLost ? takeDown(verdict, "untagged", { state: "leftOut", leftOutBy: undefined }) : verdict;
}

/**
 * An export speaks for all its years, so any export can take an entry down, unless its copy is older. Such a copy
 * is left out if it is private or has no listed tag, but never for its date.
 */
function checkOtherExports(verdict: Verdict, facts: YearFacts, unsynced: ExportFacts[]): Verdict {
  const { id, copy: own, isDoubted } = verdict;
  // For an entry that only a doubt holds back, another export may know the real reason.
  const isOut = verdict.kind === "leftOut";
  const shown = isOut
    ? isDoubted && own?.category && { id, category: own.category, edited: own.edited }
    : verdict.next;
  if (!shown) return verdict;
  const category = facts.category(shown.category);
  const journal = verdict.from?.journal ?? category.journal ?? "";
  const lastSeen = latest(facts.exported[journal], facts.exported[category.journal ?? ""]);
  const date = latest(lastSeen, category.isAsked ? verdict.from?.date : undefined);
  let contradictedBy: string | undefined;

  for (const from of [...facts.exports, ...facts.otherExports]) {
    const copy = from.copies.get(id);
    if (!copy || isEarlier(copy, [shown]) || (from === verdict.from && category.isAsked)) continue;
    const isNewer = isLater(copy.edited, shown.edited) || isLater(from.date, date);
    if (!isNewer && (isLater(date, from.date) || unsynced.includes(from))) continue;

    // Another journal may hold the same entry without choosing it.
    const isUnchosen = copy.leftOut === "untagged" && from.journal === journal && !verdict.next?.picked;
    const hasMoved =
      (copy.year ?? facts.year) !== facts.year &&
      !category.takesAllDates &&
      (isNewer || isNewsOfMove(verdict, facts));
    const reason =
      copy.leftOut === "private" ? "private" : isUnchosen ? "untagged" : hasMoved && "otherYears";
    if (reason) {
      const edited = latest(copy.edited, shown.edited);
      const marks = {
        state: "leftOut",
        edited,
        leftOutBy: from.settings[reason],
        exported: from.date,
      } as const;
      return takeDown({ ...verdict, contradictedBy: from.file }, reason, verdict.past?.state ? {} : marks);
    }
    if (isNewer && !copy.leftOut && verdict.next?.text && !hasSameText(copy, verdict.next))
      contradictedBy = from.file;
  }
  return { ...verdict, contradictedBy };
}

/**
 * Two exports of the same age may put an entry in different years. It leaves the year that publishes it only for
 * one where it is new, or it could end up in neither.
 */
function isNewsOfMove({ id, past, copy }: Verdict, { otherHistory }: YearFacts): boolean {
  const elsewhere = otherHistory.filter((one) => one.id === id);
  return isLive(past) && (copy ? elsewhere.length === 0 : elsewhere.every(isLive));
}

/**
 * A `remove` rule that matches by uuid or id applies to the whole site, unless another category published the entry
 * first. `facts.hides` has those of every modifier in every year.
 */
function checkHidden(verdict: Verdict, known: PastEntry[], facts: YearFacts): Verdict {
  if (verdict.kind !== "published" || !verdict.next) return verdict;
  const { id, past, next } = verdict;
  const { modifier, isAsked } = facts.category(verdict.category);
  const names = [id, ...(next.formerIds ?? []), lostPartner(verdict) ?? ""];
  const files = names.flatMap((name) => facts.hides.get(name) ?? []);
  const by = files.find((file) => file === modifier?.file) ?? files[0];
  // Some sites split a journal in two with such rules, so an entry stays where it was published first.
  const wasHereFirst = isPublic(past) && past?.category === verdict.category && !isEarlier(next, known);
  if (!by || !isAsked || (by !== modifier?.file && wasHereFirst)) return verdict;
  return { ...verdict, kind: "hidden", by, next: { ...next, hiddenBy: by } };
}

/** For an entry that was hidden as a part of a merged card: the part that the rule names, if that has since gone. */
export function lostPartner({ from, next }: Verdict): string | undefined {
  const partner = from?.copies.get(next?.hiddenWith ?? "");
  return partner && !partner.leftOut ? undefined : next?.hiddenWith;
}

/** What a category's modifier has done to its entries. */
export interface RuleEffects {
  file: string;
  /** The entries that are in a card with some text or a photo. Private notes are never in a card. */
  shown: Set<string>;
  /** The entries that a `remove` rule has matched, each with the ids that the rule names. */
  removed: Map<string, string[]>;
}

/** The last word on an entry, once its category's cards are made. */
export function afterRules(verdict: Verdict, effects: RuleEffects): Verdict {
  if (verdict.kind === "leftOut" || !verdict.next) return verdict;
  const { id, copy, past, source } = verdict;
  const card = source === "export" ? copy?.card?.() : undefined;
  const marks = card?.adopted
    ? { likenesses: adoptedFingerprints(card) }
    : card && { fingerprint: fingerprint(card) };
  const next = { ...verdict.next, ...marks };
  const names = effects.removed.get(id);

  if (effects.shown.has(id))
    return { ...verdict, kind: "published", next: { ...next, hiddenBy: undefined, hiddenWith: undefined } };
  if (names) {
    const [by, hiddenWith] = [effects.file, names.includes(id) ? undefined : names[0]];
    return { ...verdict, kind: "hidden", by, next: { ...next, hiddenBy: by, hiddenWith } };
  }
  if (verdict.kind === "hidden") return { ...verdict, next };
  // It was merged with an entry that has changed, and can't be made again without its copy.
  if (source === "site") return leaveOut(verdict, "heldBack", verdict.next);
  // It has no text and no photo above its private notes, or a rule has removed them.
  return leaveOut(verdict, "empty", past && { ...next, state: "leftOut" });
}
