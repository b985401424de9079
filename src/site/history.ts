// What a site remembers of the entries that it publishes or hides, or once did, and how the manifest stores that.

import { groupBy } from "../base/collections.js";
import { latest } from "../base/dates.js";
import { compare } from "../base/words.js";
import { idsMadeBy } from "../modifiers/actions.js";
import { hiddenIds } from "../modifiers/match.js";
import type { Modifier } from "../modifiers/parse.js";
import { countRecordedRules } from "../modifiers/recorded.js";
import { type CategoryRecord, entryParts, type HistoryRecord, type Manifest } from "./manifest-schema.js";

interface Remembered {
  id: string;
  category: string;
  /** The latest edit time that a run has seen. Old exports have none. */
  edited: string | undefined;
  /** Digests of its public text, and of its date, photos and star. Manifests before version 4 have none. */
  content: { text: string; details: string | undefined } | undefined;
  /** Digests by which it is known again under a new uuid. */
  fingerprints: string[];
  isAdopted: boolean;
  /** The ids that it had under earlier uuids. */
  formerIds: string[];
  isPicked: boolean;
  /** Version 3's digests can't be converted without the entry's text. `decide/version-3.ts` uses them. */
  version3: Pick<HistoryRecord, "digest" | "earlier" | "asOf">;
}

export interface Hiding {
  modifier: string;
  /** The id that the rule names, if the entry is hidden as a part of another's merged card. */
  partner: string | undefined;
}

/** Why an entry was taken down. */
export type Cause =
  /** An export lacked it. */
  | { kind: "absent" }
  /** A setting left it out. This is a digest of that setting. */
  | { kind: "setting"; digest: string }
  /** Its pick was taken back, or it had nothing left to show. */
  | { kind: "withdrawn" };

export type Published = Remembered & { state: "published"; hiding?: undefined };
export type Hidden = Remembered & { state: "hidden"; hiding: Hiding };
/** A rule names it, but the year has never had it. There is nothing to take down. */
export type HiddenUnseen = Remembered & { state: "hiddenUnseen"; hiding: Hiding };
export type TakenDown = Remembered & {
  state: "takenDown";
  cause: Cause;
  /** The date of the export that took it down, or of the last one that had it. */
  exported: string | undefined;
  /** Set if it was hidden until then. */
  hiding: Hiding | undefined;
};

export type Past = Published | Hidden | HiddenUnseen | TakenDown;

/** Whether an entry is in a category now, published or hidden. */
export const isLive = (past: Past | undefined): past is Published | Hidden =>
  past?.state === "published" || past?.state === "hidden";

export const hiddenUnseen = (id: string, category: string, modifier: string) =>
  fromRecord({ id, category, state: "leftOut", hiddenBy: modifier });

function fromRecord(record: HistoryRecord): Past {
  const { id, category, edited, text, details, fingerprint, likenesses, digest, earlier, asOf } = record;
  const { state, leftOutBy, exported, hiddenBy, hiddenWith } = record;
  const remembered: Remembered = {
    id,
    category,
    edited,
    content: text === undefined ? undefined : { text, details },
    fingerprints: likenesses ?? (fingerprint ? [fingerprint] : []),
    isAdopted: likenesses !== undefined,
    formerIds: record.formerIds ?? [],
    isPicked: record.picked ?? false,
    version3: { digest, earlier, asOf },
  };
  const hiding = hiddenBy ? { modifier: hiddenBy, partner: hiddenWith } : undefined;
  if (!state)
    return hiding ? { ...remembered, state: "hidden", hiding } : { ...remembered, state: "published" };
  if (hiding && state === "leftOut" && !(text || digest || edited || leftOutBy || exported))
    return { ...remembered, state: "hiddenUnseen", hiding };
  const cause: Cause = leftOutBy
    ? { kind: "setting", digest: leftOutBy }
    : { kind: state === "gone" ? "absent" : "withdrawn" };
  return { ...remembered, state: "takenDown", cause, exported, hiding };
}

export function toRecord(past: Past): HistoryRecord {
  const { id, category, edited, content, fingerprints, isAdopted, formerIds, isPicked, version3, hiding } =
    past;
  const down = past.state === "takenDown" ? past : undefined;
  return {
    id,
    category,
    edited,
    ...content,
    ...(isAdopted ? { likenesses: fingerprints } : { fingerprint: fingerprints[0] }),
    formerIds: formerIds.length > 0 ? formerIds : undefined,
    picked: isPicked || undefined,
    state: isLive(past) ? undefined : down?.cause.kind === "absent" ? "gone" : "leftOut",
    leftOutBy: down?.cause.kind === "setting" ? down.cause.digest : undefined,
    exported: down?.exported,
    hiddenBy: hiding?.modifier,
    hiddenWith: hiding?.partner,
    ...version3,
  };
}

/** What a manifest remembers. */
export interface Memory {
  history: Past[];
  /** By journal: the latest date of its exports that a run has seen. */
  exported: Record<string, string>;
}

/** Before version 3 a manifest had no history, so it is made from the entries and rules. */
export function readMemory(
  manifest: Manifest,
  modifierOf: (category: string) => Modifier | undefined,
): Memory {
  const { version, history = [], exported = {}, categories } = manifest;
  const fromCategory = ({ name: category, entries, digests }: CategoryRecord): HistoryRecord[] => {
    const modifier = modifierOf(category);
    const rules = modifier?.rules ?? [];
    const ids = new Set(entries.flatMap(entryParts));
    const made = new Set(idsMadeBy(rules, [...ids]));
    const hidden = new Set(hiddenIds(rules.slice(0, countRecordedRules(modifier, digests.modifier) ?? 0)));
    return [
      ...[...ids].flatMap((id) => (made.has(id) ? [] : { id, category })),
      ...[...hidden].flatMap((id) => (ids.has(id) ? [] : { id, category, hiddenBy: modifier?.file })),
    ];
  };
  const withPick = (record: HistoryRecord): HistoryRecord =>
    modifierOf(record.category)?.pickedUuids.has(record.id) ? { ...record, picked: true } : record;
  const records =
    version < 3 ? categories.flatMap(fromCategory) : version === 3 ? history.map(withPick) : history;
  return { history: records.map(fromRecord), exported };
}

/** Joins the sides of a merge conflict. An entry that either took down stays down, unless the other has a later edit. */
export function mergeMemories(sides: Memory[]): Memory {
  const exported: Memory["exported"] = {};
  for (const [journal, date] of sides.flatMap((side) => Object.entries(side.exported)))
    exported[journal] = latest(exported[journal], date) ?? date;

  const best = new Map<string, { rank: string; records: Past[] }>();
  for (const side of sides) {
    const date = latest(...Object.values(side.exported));
    for (const [id, records] of groupBy(side.history, (entry) => entry.id)) {
      const howFarDown = records.some(isLive)
        ? Number(records.every(({ state }) => state !== "published"))
        : 2;
      const rank = [latest(...records.map(({ edited }) => edited)) ?? "", howFarDown, date ?? ""].join(" ");
      if (compare(rank, best.get(id)?.rank ?? "") > 0) best.set(id, { rank, records });
    }
  }
  return { history: [...best.values()].flatMap(({ records }) => records), exported };
}
