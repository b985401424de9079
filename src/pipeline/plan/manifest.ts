// The manifest: what a year publishes, and what the next decision must remember.

import { jekyllJson } from "../../base/json.js";
import type { Warning } from "../../base/report.js";
import { compare } from "../../base/words.js";
import { hiddenUnseen, type Past, toRecord } from "../../site/history.js";
import { isBlank } from "../../site/manifest.js";
import {
  type CategoryRecord,
  MANIFEST_VERSION,
  type Manifest,
  manifestSchema,
} from "../../site/manifest-schema.js";
import { findByName } from "../../site/names.js";
import { nameDigests } from "../build/whole-journals.js";
import type { BuiltYear } from "../build/year.js";
import { diaryNames, nameDigest } from "../decide/settings-digest.js";
import type { YearInput } from "../decide/types.js";
import { type Output, yearRecords } from "./output.js";

/** The other outputs then add their own records to it. */
export function newManifest(year: BuiltYear): Manifest {
  const categories = yearRecords(year);
  const history = nextHistory(year, categories);
  const diaries = nextDiaries(year.input);
  const dates = nextDates(year, categories, history);
  return {
    version: MANIFEST_VERSION,
    year: year.input.year,
    removed: year.input.isRemoved || undefined,
    categories,
    history: history.length > 0 ? history.map(toRecord) : undefined,
    diaries: diaries.length > 0 ? diaries : undefined,
    exported: dates.length > 0 ? Object.fromEntries(dates) : undefined,
  };
}

function nextHistory({ input, decided, verdicts }: BuiltYear, categories: CategoryRecord[]): Past[] {
  const isKept = ({ state, category }: Past) =>
    state !== "published" || categories.some(({ name }) => name === category);
  const history = verdicts.flatMap(({ next }) => next ?? []).filter(isKept);
  const recorded = new Set(history.map(({ id }) => id));
  // A rule that hides an entry stays valid after the entry is deleted, even if it was never published here.
  for (const { name, file, hides } of input.folder.modifiers) {
    for (const id of hides) {
      if (decided.rules.existing.has(id) && !recorded.has(id))
        history.push(hiddenUnseen(id, input.nameOf(name), file));
      recorded.add(id);
    }
  }
  return history.sort((a, b) => compare(a.category, b.category) || compare(a.id, b.id));
}

/** A diary is forgotten only when the author has accepted that it is published whole. */
function nextDiaries({ site, folder, exports, category }: YearInput): string[] {
  const used = exports.filter(({ categories }) => categories.some((name) => category(name).isAsked));
  const whole = used.flatMap(({ source }) => (source.route?.tags ? [] : nameDigests(source)));
  const remembered = folder.previous.sides.flatMap(({ manifest }) => diaryNames(site, manifest));
  const diaries = used.flatMap(({ source: { route } }) => (route?.tags ? nameDigest(route.name) : []));
  return [...new Set([...remembered.filter((name) => !whole.includes(name)), ...diaries])].sort();
}

/** A journal's date is forgotten with the category that `remove` unpublishes, unless some entry must stay down. */
function nextDates({ input, decided }: BuiltYear, categories: CategoryRecord[], history: Past[]) {
  const journalOf = (name: string) => input.category(name).journal;
  const removed = input.folder.previous.categories.filter(({ name }) => !findByName(categories, name));
  const isForgotten = (journal: string) =>
    removed.some(({ name }) => journalOf(name) === journal) &&
    !history.some(({ category }) => journalOf(category) === journal) &&
    !input.exports.some((from) => from.journal === journal);
  return Object.entries(decided.exported)
    .filter(([journal]) => !isForgotten(journal))
    .sort(([a], [b]) => compare(a, b));
}

/** `dayone-manifest.json`. A year with nothing to publish or remember has none. */
export const manifestFile: Output = ({ input }, manifest) => {
  const { file, damage } = input.folder.previous;
  const warnings: Warning[] = damage
    ? [
        {
          file,
          message: `${damage}, and is rebuilt.`,
          hint: "Add it and the other changed files with git add, and commit.",
          only: "once",
        },
      ]
    : [];
  if (isBlank(manifest)) return { files: [], warnings };
  // Parsing puts the keys in the schema's order.
  return { files: [{ path: file, text: `${jekyllJson(manifestSchema.parse(manifest))}\n` }], warnings };
};
