// Builds one category from its verdicts, its modifier and its committed outputs.

import type { Problem } from "../../base/problems.js";
import { listSome, shellWord } from "../../base/words.js";
import { applyRules, isFromSite, type RuledCategory } from "../../decide/categories.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { readCommitted } from "./committed.js";
import type { ReadExport } from "./copies.js";
import { rulePhotoFinder } from "./rule-photos.js";
import { acceptanceDigest, fittingDigest } from "./settings-digest.js";
import type { DecidedYear } from "./site-facts.js";
import { findByName } from "./year-folder.js";

/** A category with its modifier applied. Each card comes from the export or from the committed outputs. */
export interface Category extends RuledCategory {
  name: string;
  label: string;
  /** Its export, if that is here. */
  from: ReadExport | undefined;
  /** Its record in the manifest before this run. */
  record: CategoryRecord | undefined;
  modifier: Modifier | undefined;
  modifierFile: string;
  /** Set if its modifier can't be read. Its cards then show no rule. */
  isBroken: boolean;
  /** False if the run only takes entries down here. */
  isAsked: boolean;
  errors: Problem[];
  findPhoto: FindPhoto;
}

/** A year whose `verdicts` are final. No photo has been opened yet. */
export interface BuiltYear extends DecidedYear {
  categories: Category[];
  /** The categories that this run leaves exactly as they are. */
  untouched: CategoryRecord[];
}

export const removeCommandLine = (site: Site, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

export const needsExportHint = (site: Site, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

export function buildCategory(year: DecidedYear, name: string, label: string): Category {
  const { site, folder, exports } = year;
  const { isAsked } = year.category(name);
  const own = findByName(folder.modifiers, name);
  const file = own?.file ?? `${site.data.of(year.year)}/${name}-modifier.json`;
  const modifier = isAsked ? own?.modifier : undefined;
  const records = folder.previous.sides.flatMap(
    ({ manifest }) => findByName(manifest.categories, name) ?? [],
  );
  const record = records.find((one) => fittingDigest(site.config, one, own?.modifier)) ?? records[0];
  const diary = record ? undefined : exports.find(({ source }) => source.route?.tags);
  const from = isAsked ? (exports.find(({ categories }) => categories.includes(name)) ?? diary) : undefined;
  const verdicts = year.verdicts.filter(({ category }) => category === name);

  const { known, elsewhere, followed } = year.surroundings();
  const hasLosses = from?.entries.some(({ leftOut }) => leftOut === "private");
  const committed = readCommitted(site, folder, name, modifier);
  const findPhoto = (rules: string) => rulePhotoFinder(year, rules, from?.photos);
  const ruled = applyRules({
    modifier,
    file,
    verdicts,
    committed: committed.cards,
    recorded: record?.digests.modifier ?? null,
    hasCurrentExport: from !== undefined && !year.behind.has(from),
    recordedIds: new Set(year.history.map(({ id }) => id)),
    followed: followed[categoryId(name)] ?? [],
    context: { known: new Set(known), elsewhere: new Set(elsewhere), hasLosses },
    findPhoto,
  });

  const built = { ...ruled, name, label, from, record, modifier, modifierFile: file, isAsked };
  const isKept = record !== undefined && (!from || verdicts.some(isFromSite));
  const fault = isKept ? staleError(year, built, record, committed.fault) : wrongYearError(year, built);
  const faults = isAsked && own?.errors.length ? own.errors : fault && [fault];
  return {
    ...built,
    // The rules' errors may only follow from such a fault.
    modified: faults ? { ...ruled.modified, errors: [] } : ruled.modified,
    errors: faults ?? [...ruled.followed, ruled.modified].flatMap(({ errors }) => errors),
    isBroken: Boolean(own?.errors.length || (isKept && faults)),
    findPhoto: findPhoto(file),
  };
}

type Unchecked = Omit<Category, "errors" | "isBroken" | "findPhoto">;

/** What is committed must still be right, if some of it is kept. `fault` says that its files are not. */
function staleError(
  { site, year, accept }: DecidedYear,
  built: Unchecked,
  record: CategoryRecord,
  fault?: Problem,
) {
  const { name, from, modifier, isAsked } = built;
  const stale = (file: string | undefined, what: string, more = ""): Problem => ({
    file,
    message: `${what}, and the export of ${name} is ${from ? "out of date for some entries" : "not here"}.`,
    hint: from
      ? `Replace ${from.file} with a new export. Or use it as it is: ${site.command(`process ${year} --accept`)}`
      : needsExportHint(site, year) + more,
  });
  const unpublish = ` To unpublish it: ${removeCommandLine(site, year, name)}`;
  if (fault) return stale(fault.file, fault.message, fault.message === "is gone" ? unpublish : fault.hint);
  if (isAsked && built.modified.needsExport)
    return stale(
      built.modifierFile,
      `${modifier ? "has changed" : "is gone"} since the last run`,
      WITHOUT_EXPORT,
    );
  if (!isAsked || accept || fittingDigest(site.config, record, modifier)) return undefined;
  if (acceptanceDigest(site.config, record) === record.digests.accepted) return undefined;
  const command = site.command(`process ${year} --accept --category ${shellWord(name)}`);
  const keep = `\nIf the export is lost, keep ${name} as it is published now with: ${command}`;
  return stale(site.config.file, "has settings for entries that changed since the last run", keep);
}

const WITHOUT_EXPORT =
  "\nWithout the export, you can only add rules at the end. They may add or remove an entry, or set its title, " +
  'subtitle, description, rating, favourite or "photo": "", and may not match by tag or star.';

/** An export with no entry of the year is misplaced or broken, unless its entries are private or have moved. */
function wrongYearError(
  { year, verdicts }: DecidedYear,
  { name, from, record }: Unchecked,
): Problem | undefined {
  if (!from || from.source.route?.tags || from.source.importRecord || record?.entries.length === 0)
    return undefined;
  const { file, entries } = from;
  const own = verdicts.filter((verdict) => verdict.from === from);
  if (own.some(({ copy, past }) => copy && (past || !copy.leftOut || copy.leftOut === "private")))
    return undefined;
  const years = new Set(entries.flatMap((entry) => (entry.leftOut === "otherYears" ? `${entry.year}` : [])));
  if (years.size === 0) {
    const message = entries.length > 0 ? "holds no entry that can be read." : "holds no entries.";
    return { file, message, hint: "Export the journal from Day One again, with its entries." };
  }
  const message = `has no entry from ${year}, only from ${listSome([...years].sort(), 30)}.`;
  const hint = `Move it to that year's folder. To publish them here anyway, put "allDates": true in ${name}-modifier.json, or set all_dates: true in _config.yml.`;
  return { file, message, hint };
}
