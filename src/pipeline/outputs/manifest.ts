// The manifest: what a year publishes, and what the next decision must remember.

import { jekyllJson } from "../../base/json.js";
import type { Warning } from "../../base/report.js";
import { compare } from "../../base/words.js";
import { isBlank } from "../../site/manifest.js";
import {
  type CategoryRecord,
  MANIFEST_VERSION,
  type Manifest,
  manifestSchema,
  type PastEntry,
} from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { diaryNames, nameDigest } from "../read/settings-digest.js";
import { nameDigests } from "../read/whole-journals.js";
import type { YearCards } from "../read/year-cards.js";
import { findByName } from "../read/year-folder.js";
import type { OutputPlan, YearToPublish } from "./output.js";

/** The other outputs then add their own records to it. */
export function newManifest(site: Site, cards: YearCards, categories: CategoryRecord[]): Manifest {
  const history = nextHistory(cards, categories);
  const diaries = nextDiaries(site, cards);
  const dates = nextDates(cards, categories, history);
  return {
    version: MANIFEST_VERSION,
    year: cards.year,
    categories,
    history: history.length > 0 ? history : undefined,
    diaries: diaries.length > 0 ? diaries : undefined,
    exported: dates.length > 0 ? Object.fromEntries(dates) : undefined,
  };
}

function nextHistory(year: YearCards, categories: CategoryRecord[]): PastEntry[] {
  const { verdicts, folder, nameOf } = year;
  const { known } = year.surroundings();
  const isKept = ({ state, hiddenBy, category }: PastEntry) =>
    state || hiddenBy || categories.some(({ name }) => name === category);
  const history = verdicts.flatMap(({ next }) => next ?? []).filter(isKept);
  const recorded = new Set(history.map(({ id }) => id));
  // A rule that hides an entry stays valid after the entry is deleted, even if it was never published here.
  for (const { name, file, hides } of folder.modifiers) {
    for (const id of hides.filter((one) => known.includes(one) && !recorded.has(one))) {
      history.push({ id, category: nameOf(name), state: "leftOut", hiddenBy: file });
      recorded.add(id);
    }
  }
  return history.sort((a, b) => compare(a.category, b.category) || compare(a.id, b.id));
}

/** A diary is forgotten only when the author has accepted that it is published whole. */
function nextDiaries(site: Site, { folder, exports, category }: YearCards): string[] {
  const used = exports.filter(({ categories }) => categories.some((name) => category(name).isAsked));
  const whole = used.flatMap(({ source }) => (source.route?.tags ? [] : nameDigests(source)));
  const remembered = folder.previous.sides.flatMap(({ manifest }) => diaryNames(site, manifest));
  const diaries = used.flatMap(({ source: { route } }) => (route?.tags ? nameDigest(route.name) : []));
  return [...new Set([...remembered.filter((name) => !whole.includes(name)), ...diaries])].sort();
}

/** A journal's date is forgotten with the category that `remove` unpublishes, unless some entry must stay down. */
function nextDates(year: YearCards, categories: CategoryRecord[], history: PastEntry[]) {
  const journalOf = (name: string) => year.category(name).journal;
  const removed = year.folder.previous.categories.filter(({ name }) => !findByName(categories, name));
  const isForgotten = (journal: string) =>
    removed.some(({ name }) => journalOf(name) === journal) &&
    !history.some(({ category }) => journalOf(category) === journal) &&
    !year.exports.some((from) => from.journal === journal);
  return Object.entries(year.exported)
    .filter(([journal]) => !isForgotten(journal))
    .sort(([a], [b]) => compare(a, b));
}

/** `dayone-manifest.json` */
export async function manifestFile(
  { site, previous: { file, damage }, stager }: YearToPublish,
  manifest: Manifest,
): Promise<OutputPlan> {
  const warnings: Warning[] = damage
    ? [{ file, message: `${damage}, and is rebuilt.`, hint: "Commit the new one.", only: "once" }]
    : [];
  if (isBlank(manifest))
    return { changes: site.files.has(file) ? [{ path: file, phase: "manifest" }] : [], warnings };
  // Parsing puts the keys in the schema's order.
  const text = `${jekyllJson(manifestSchema.parse(manifest))}\n`;
  return { changes: await stager.put(file, text, "manifest"), warnings };
}
