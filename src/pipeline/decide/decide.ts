// Decides which copy of each entry counts. It reads no file and no clock, and decides each entry by itself:
//
// 1. `dayone/selection.ts` has said of each copy whether the settings choose it, or why not.
// 2. The export in the year's folder is used, unless one of `DOUBTS` in `rules.ts` keeps the entry as the site has it.
// 3. An export in another year's folder can take the entry down, and so can the other side of a merge.
// 4. A rule in any modifier that names it by uuid or id can hide it.
//
// `build/verdict.ts` then has the last word on a chosen entry, after its own rules and its photos.

import { groupBy } from "../../base/collections.js";
import { isLater, latest } from "../../base/dates.js";
import type { Reason } from "../../base/reasons.js";
import { isShown } from "../../cards/card.js";
import { type Cause, isLive, type Past, type Published } from "../../site/history.js";
import {
  type Case,
  DOUBTS,
  type ExportAge,
  HIDING,
  hasSameText,
  isEarlierThan,
  isLaterThan,
  isSame,
  LIMITS_OF_A_RUN,
  OUTDATED,
  type Records,
  TAKE_DOWNS,
} from "./rules.js";
import {
  type ChosenCopy,
  type Decision,
  type LeftOutEntry,
  LONG_AGO,
  type SettingReason,
  type Subject,
  type YearExport,
  type YearInput,
} from "./types.js";

export interface YearDecisions {
  decisions: Decision[];
  /** By journal: the latest date seen, for the manifest. */
  exported: Record<string, string>;
  ages: Map<YearExport, ExportAge>;
}

export function decide(input: YearInput): YearDecisions {
  const records = groupBy([...input.history, ...input.otherHistory], ({ id }) => id);
  const decisions: Decision[] = [];
  const exported = { ...input.exported };
  const ages = new Map<YearExport, ExportAge>();
  const unclaimed = new Set(input.history);

  for (const from of input.exports) {
    const age = ageOf(from, records, input);
    decisions.push(...decideExport(from, age, claimRecords(from, unclaimed, input), records, input));
    ages.set(from, age);
    // Accepting one of a diary's categories also accepts its date, or a wrong clock could never be put right.
    const asked = from.categories.map((name) => input.category(name).isAsked);
    if (!input.isAsked || !(asked.every(Boolean) || (input.accept && asked.some(Boolean)))) continue;
    const date = input.accept ? from.date : latest(from.date, age.lastSeen);
    if (date && date !== LONG_AGO) exported[from.journal] = date;
    else delete exported[from.journal];
  }
  for (const past of unclaimed) decisions.push(asRecorded({ id: past.id, past }));

  const unsynced = [...input.exports, ...input.otherExports].filter((from) =>
    OUTDATED.isUnsynced(from, records),
  );
  const withNewDates = { ...input, exported };
  const checked = decisions
    .map((decision) => withoutLostPick(decision, input))
    .map((decision) => checkOtherBranch(decision, input))
    .map((decision) => checkOtherExports(decision, withNewDates, unsynced))
    .map((decision) => checkHidden(decision, records.get(decision.id) ?? [], input));
  return { decisions: checked, exported, ages };
}

function ageOf(from: YearExport, records: Records, input: YearInput): ExportAge {
  // A journal that was renamed has its date under the name that its categories were published with.
  const journals = [from.journal, ...from.categories.map((name) => input.category(name).journal ?? "")];
  const lastSeen = latest(...journals.map((journal) => input.exported[journal]));
  const isOlder = !input.accept && OUTDATED.isOlder(from, lastSeen);
  const hasLaterCopy = () =>
    [...from.copies.values()].some((copy) => isLaterThan(records.get(copy.id), copy));
  const isNewer = !isOlder && (isLater(from.date, lastSeen) || hasLaterCopy());
  return {
    lastSeen,
    isOlder,
    isNewer,
    isOutdated: isOlder || (!input.accept && OUTDATED.isUnsynced(from, records)),
  };
}

/** Takes the records that an export answers for: those of its categories, and those whose category has gone. */
function claimRecords(from: YearExport, unclaimed: Set<Past>, input: YearInput): Map<string, Past> {
  const isOrphan = ({ category }: Past) =>
    !input.category(category).journal &&
    !input.exports.some(({ categories }) => categories.includes(category));
  const claimed = new Map<string, Past>();
  for (const past of unclaimed) {
    if (!from.categories.includes(past.category) && !(from.copies.has(past.id) && isOrphan(past))) continue;
    if (!claimed.has(past.id) || isLive(past)) claimed.set(past.id, past);
    unclaimed.delete(past);
  }
  return claimed;
}

/** Steps 1 and 2, for each entry that an export has or answers for. */
function decideExport(
  from: YearExport,
  age: ExportAge,
  claimed: Map<string, Past>,
  allRecords: Records,
  input: YearInput,
): Decision[] {
  const oldRecords = findOldUuids(from, claimed, input);
  const successors = new Map([...oldRecords].map(([id, old]) => [old, from.copies.get(id)]));
  return [...new Set([...from.copies.keys(), ...claimed.keys()])].map((id) => {
    const [copy, past, underOldUuid] = [from.copies.get(id), claimed.get(id), oldRecords.get(id)];
    const records = allRecords.get(id) ?? (underOldUuid ? [underOldUuid] : []);
    const entry: Case = { id, from, age, copy, past, underOldUuid, records };
    const successor = isLive(past) && !age.isOutdated && successors.get(past);
    if (successor && !input.category(past.category).isAsked) return keepSite(entry, input);
    if (successor)
      return takeDown(
        entry,
        "replaced",
        { kind: "absent" },
        from.date,
        latest(past.edited, successor.edited),
      );
    return isUsed(entry, input) ? useExport(entry, input) : keepSite(entry, input);
  });
}

/** For each copy with a new uuid, the record of the entry that it stands for. An adopted entry has a made-up uuid. */
function findOldUuids(from: YearExport, claimed: Map<string, Past>, input: YearInput): Map<string, Past> {
  const gone = new Map<string, Past>();
  for (const past of [...input.otherHistory, ...input.history]) {
    const isLacking = (from.copies.get(past.id) ?? { reason: "absent" }).reason === "absent";
    if (isLacking && (wasAbsent(past) || claimed.get(past.id) === past))
      for (const key of past.fingerprints) gone.set(key, past);
  }
  const found = new Map<string, Past>();
  for (const copy of gone.size > 0 ? from.copies.values() : []) {
    if (claimed.has(copy.id) || copy.kind === "recorded" || (copy.reason && copy.reason !== "private"))
      continue;
    const [old] = copy.content.likelyFingerprints.flatMap((key) => gone.get(key) ?? []);
    if (old) found.set(copy.id, old);
  }
  return found;
}

const wasAbsent = (past: Past) => past.state === "takenDown" && past.cause.kind === "absent";

/** Whether an export would have an entry if its journal did. */
const covers = ({ isWhole, misfit, picks }: YearExport, { id, isPicked }: Past) =>
  isWhole && !misfit && (!isPicked || !picks || picks.has(id));

/** Whether the export's word on an entry counts. If not, the entry stays as it is. */
function isUsed(entry: Case, input: YearInput): boolean {
  const { from, copy, past } = entry;
  const hasNoNews = copy
    ? past?.state === "hiddenUnseen" && copy.kind !== "chosen"
    : !past || past.state === "hiddenUnseen" || wasAbsent(past) || !covers(from, past);
  if (hasNoNews || LIMITS_OF_A_RUN.isOutsideScope(entry, input)) return false;
  return input.accept || !Object.values(DOUBTS).some((holds) => holds(entry, input));
}

function useExport(entry: Case, input: YearInput): Decision {
  const { id, from, age, copy, past } = entry;
  // Record the date of the last export that had the entry. If it has moved, the other journal's export is later than that.
  if (!copy) return takeDown(entry, "absent", { kind: "absent" }, age.lastSeen);
  const edited = input.accept ? copy.edited : latest(copy.edited, past?.edited);
  if (copy.kind === "chosen") {
    const next = recordOf(copy, edited, entry, input);
    return { kind: "chosen", category: copy.category, source: "export", id, from, copy, past, next };
  }
  const reason = copy.reason ?? "absent";
  const setting = from.settings[reason as SettingReason] as string | undefined;
  // A take-down keeps its first date, so that a new export alone doesn't change its record.
  if (
    past?.state === "takenDown" &&
    (!setting || (past.cause.kind === "setting" && past.cause.digest === setting))
  )
    return leaveOut(entry, reason, { ...past, edited });
  const cause: Cause = setting ? { kind: "setting", digest: setting } : { kind: "absent" };
  const left = takeDown(entry, reason, cause, from.date);
  return { ...left, next: left.next && { ...left.next, edited } };
}

function recordOf(copy: ChosenCopy, edited: string | undefined, entry: Case, input: YearInput): Published {
  const { id, age, past, underOldUuid: old, records } = entry;
  return {
    state: "published",
    id,
    category: copy.category,
    edited,
    content: { text: copy.content.textDigest, details: copy.content.detailsDigest },
    // These come from the card, so `build/verdict.ts` renews them.
    fingerprints: past?.fingerprints ?? [],
    isAdopted: past?.isAdopted ?? false,
    formerIds: [...new Set(old ? [old.id, ...old.formerIds] : records.flatMap(({ formerIds }) => formerIds))],
    isPicked: input.picks.get(id) === copy.category,
    // The texts that version 3 recorded as taken back matter only until a newer export arrives.
    version3: { earlier: !age.isNewer && !input.accept ? past?.version3.earlier : undefined },
  };
}

function keepSite({ id, from, copy, past }: Case, input: YearInput): Decision {
  const live = isLive(past) ? past : undefined;
  const wouldChange = live ? (copy ? !isSame(copy, live) : covers(from, live)) : copy?.kind === "chosen";
  const isDoubted = wouldChange && input.category(live?.category ?? copy?.category ?? "").isAsked;
  // A newer export would not help an entry that has nothing public.
  if (isDoubted && !live && copy?.kind === "chosen" && !isShown(copy.content.card))
    return leaveOut({ id, from, copy, past }, "empty", past);
  const isHeldBack = isDoubted && !past?.hiding && !input.hides.has(id);
  return asRecorded({ id, from, copy, past, isDoubted, isHeldBack });
}

export function leaveOut(subject: Subject, reason: Reason, next: Past | undefined): LeftOutEntry {
  const { id, from, copy, past, isDoubted, isHeldBack, contradictedBy } = subject;
  return { kind: "leftOut", reason, id, from, copy, past, next, isDoubted, isHeldBack, contradictedBy };
}

/** Leaves an entry as the manifest has it. */
function asRecorded(subject: Subject): Decision {
  const { past, copy } = subject;
  if (!isLive(past)) return leaveOut(subject, copy ? (copy.reason ?? "heldBack") : "absent", past);
  const kept = { ...subject, category: past.category, source: "site" as const };
  return past.state === "hidden"
    ? { ...kept, kind: "hidden", next: past }
    : { ...kept, kind: "chosen", next: past };
}

/** `date` is that of the export that takes it down. */
function takeDown(
  subject: Subject,
  reason: Reason,
  cause: Cause,
  date: string | undefined,
  edited = subject.past?.edited,
): LeftOutEntry {
  const { past } = subject;
  const exported = date === LONG_AGO ? undefined : date;
  const next: Past | undefined = past && {
    ...past,
    state: "takenDown",
    cause,
    exported,
    edited,
    hiding: past.hiding,
  };
  return leaveOut({ ...subject, isDoubted: false, isHeldBack: false }, reason, next);
}

export const isTakenDown = ({ kind, past }: Pick<Subject, "past"> & { kind: string }) =>
  kind === "leftOut" && isLive(past);

/** Takes down an entry whose pick has left the modifier. This works without the export. */
function withoutLostPick(decision: Decision, input: YearInput): Decision {
  if (decision.kind !== "chosen" || !decision.next.isPicked) return decision;
  const isLost =
    input.category(decision.category).isAsked && input.picks.get(decision.id) !== decision.category;
  return isLost ? takeDown(decision, "untagged", { kind: "withdrawn" }, undefined) : decision;
}

/** Takes down what the other side of a merge took down, if the conflict was resolved without that. */
function checkOtherBranch(decision: Decision, { folder, accept }: YearInput): Decision {
  const down = folder.previous.lostTakeDowns.get(decision.id);
  if (!down || accept || decision.kind === "leftOut" || isLater(decision.next.edited, down.edited))
    return decision;
  return leaveOut({ ...decision, isDoubted: false, isHeldBack: false }, "otherBranch", down);
}

/** Step 3. The other export's copy is left out if it is private or has no listed tag, but never for its date. */
function checkOtherExports(decision: Decision, input: YearInput, unsynced: YearExport[]): Decision {
  const { id, past, isDoubted } = decision;
  // For an entry that only a doubt holds back, another export may know the real reason.
  const current =
    decision.kind === "leftOut"
      ? isDoubted && decision.copy?.kind === "chosen" && decision.copy
      : decision.next;
  if (!current) return decision;
  const category = input.category(current.category);
  const journal = decision.from?.journal ?? category.journal ?? "";
  const lastSeen = latest(input.exported[journal], input.exported[category.journal ?? ""]);
  const yearDate = latest(lastSeen, category.isAsked ? decision.from?.date : undefined);
  let contradictedBy: string | undefined;

  for (const from of [...input.exports, ...input.otherExports]) {
    const copy = from.copies.get(id);
    if (!copy || isEarlierThan([current], copy) || (from === decision.from && category.isAsked)) continue;
    const isNewer = isLater(copy.edited, current.edited) || isLater(from.date, yearDate);
    const other = {
      decision,
      category: current.category,
      from,
      copy,
      isNewer,
      isSameJournal: from.journal === journal,
    };
    if (LIMITS_OF_A_RUN.ignoresOtherExport(other, yearDate, unsynced)) continue;

    const reason = (Object.keys(TAKE_DOWNS) as SettingReason[]).find((name) =>
      TAKE_DOWNS[name](other, input),
    );
    if (reason) {
      const subject = { ...decision, isDoubted: false, isHeldBack: false, contradictedBy: from.file };
      const cause: Cause = { kind: "setting", digest: from.settings[reason] };
      if (!isLive(past)) return leaveOut(subject, reason, past);
      return takeDown(subject, reason, cause, from.date, latest(copy.edited, current.edited));
    }
    if (isNewer && !copy.reason && decision.next?.content && !hasSameText(copy, decision.next))
      contradictedBy = from.file;
  }
  return { ...decision, contradictedBy };
}

/** Step 4. */
function checkHidden(decision: Decision, records: Past[], input: YearInput): Decision {
  if (decision.kind !== "chosen") return decision;
  const { id, past, next } = decision;
  const files = [id, ...next.formerIds, goneMergePartner(decision) ?? ""].flatMap(
    (name) => input.hides.get(name) ?? [],
  );
  const modifier =
    files.find((file) => file === input.category(decision.category).modifier?.file) ?? files[0];
  if (!modifier || !HIDING.isHiddenBy(modifier, decision, records, input)) return decision;
  const hiding = { modifier, partner: past?.hiding?.partner };
  return { ...decision, kind: "hidden", next: { ...next, state: "hidden", hiding } };
}

/** For an entry that was hidden as a part of a merged card: the part that the rule names, if that has since gone. */
export function goneMergePartner({ from, past }: Subject): string | undefined {
  const partner = past?.hiding?.partner;
  return from?.copies.get(partner ?? "")?.kind === "chosen" ? undefined : partner;
}
