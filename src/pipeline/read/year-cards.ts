// Builds a year's categories from its verdicts.

import { groupBy } from "../../base/collections.js";
import { type Problem, refuseIfAny } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { compare, shellWord } from "../../base/words.js";
import { wholeLabel } from "../../dayone/journals.js";
import { routeLabels } from "../../dayone/routes.js";
import { applyRules, isFromSite, type RuledCategory } from "../../decide/categories.js";
import type { Verdict } from "../../decide/facts.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import {
  categoryClashes,
  exportErrors,
  needsExportHint,
  removeCommandLine,
  requireSomethingToDo,
  wrongYearError,
} from "./clashes.js";
import { readCommitted } from "./committed.js";
import type { ReadCopy, ReadExport } from "./copies.js";
import { rulePhotoFinder } from "./rule-photos.js";
import { acceptanceDigest, fittingDigest } from "./settings-digest.js";
import type { DecidedYear, Scope } from "./site-facts.js";
import type { Surroundings } from "./surroundings.js";
import { yearWarnings } from "./warnings.js";
import { checkWholeJournals } from "./whole-journals.js";
import { findByName } from "./year-folder.js";

/** A category with its modifier applied. Each card comes from the export or from the committed outputs. */
export interface Category extends RuledCategory<ReadCopy> {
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
  /** What the manifest is to record of the settings, unless its export is current. */
  settingsDigests?: Pick<CategoryRecord["digests"], "settings" | "accepted">;
  findPhoto: FindPhoto;
}

/** A year as it is to be published. No photo has been opened yet. */
export interface YearCards extends Pick<Surroundings, "known"> {
  decided: DecidedYear;
  /** The final verdicts. */
  verdicts: Verdict<ReadCopy>[];
  categories: Category[];
  /** The categories that this run leaves exactly as they are. */
  untouched: CategoryRecord[];
  errors: Problem[];
  warnings: Warning[];
}

export const isTakenDown = ({ kind, past }: Verdict) =>
  kind === "leftOut" && past !== undefined && !past.state;

/** What belongs to a whole export is shown once, under the first of its categories. */
const isFirstOfExport = ({ categories }: YearCards, category: Category) =>
  category === categories.find(({ from }) => from === category.from);

/** The older copies of entries that a category's export has twice. They have no verdict. */
export function olderCopiesOf(year: YearCards, category: Category) {
  const entries = isFirstOfExport(year, category) ? (category.from?.entries ?? []) : [];
  return entries.filter(({ leftOut }) => leftOut === "olderCopies");
}

/** The verdicts that are shown under a category. A diary's entries that are in none are shown under its first. */
export function verdictsOf(year: YearCards, category: Category): Verdict<ReadCopy>[] {
  const { verdicts, categories } = year;
  const isFirst = isFirstOfExport(year, category);
  return verdicts.filter((verdict) => {
    const name =
      verdict.kind === "leftOut"
        ? verdict.copy
          ? verdict.copy.category
          : verdict.past?.category
        : verdict.category;
    return (
      name === category.name ||
      (isFirst && verdict.from === category.from && !categories.some((one) => one.name === name))
    );
  });
}

/** Throws if the whole year is at fault. An error in one category doesn't hide those of the others. */
export function buildYear(
  site: Site,
  decided: DecidedYear,
  all: DecidedYear[],
  around: Surroundings,
  scope: Scope,
): YearCards {
  const { folder } = decided;
  const isAsked = decided.isAsked && !scope.removes;
  refuseIfAny([...folder.errors, ...(isAsked ? exportErrors(site, decided, scope) : [])]);
  const labels = listCategories(site, decided);
  for (const name of scope.removes ? labels.keys() : [])
    if (decided.category(name).isAsked) labels.delete(name);
  if (isAsked) {
    requireSomethingToDo(site, decided, [...labels.keys()], around, scope);
    checkWholeJournals(
      site,
      decided,
      decided.exports.map(({ source }) => source),
      all,
    );
  }

  const isTouched = (name: string) =>
    decided.category(name).isAsked ||
    decided.verdicts.some((verdict) => isTakenDown(verdict) && verdict.past?.category === name);
  const byCategory = groupBy(decided.verdicts, (verdict) =>
    verdict.kind === "leftOut" ? undefined : verdict.category,
  );
  const categories = [...labels]
    .filter(([name]) => isTouched(name) || folder.previous.damage)
    .map(([name, label]) =>
      buildCategory(site, decided, { name, label }, byCategory.get(name) ?? [], around),
    );

  const final = new Map(
    categories.flatMap(({ name, verdicts }) =>
      verdicts.map((verdict, at) => [byCategory.get(name)?.[at], verdict]),
    ),
  );
  const verdicts = decided.verdicts.map((verdict) => final.get(verdict) ?? verdict);
  const untouched = folder.previous.categories.filter(
    ({ name }) => labels.has(name) && !findByName(categories, name),
  );
  const cards: YearCards = {
    decided,
    verdicts,
    categories,
    untouched,
    known: around.known,
    errors: [],
    warnings: [],
  };
  return {
    ...cards,
    errors: [
      ...(isAsked ? categoryClashes(site, cards, around) : []),
      ...categories.flatMap(({ errors, modified }) => [...errors, ...modified.errors]),
    ],
    warnings: yearWarnings(site, cards, scope),
  };
}

/** The year's categories after this run, by name, each with its label. */
export function listCategories(
  site: Site,
  { exports, verdicts, folder, choice, category }: DecidedYear,
): Map<string, string> {
  const spelled = [...site.config.routes.flatMap(routeLabels), ...folder.modifiers.map(({ name }) => name)];
  const labels = new Map<string, string>();
  const addFromDiary = (name: string) =>
    labels.set(name, spelled.find((one) => categoryId(one) === categoryId(name)) ?? name);
  for (const { name, label } of folder.previous.categories)
    if (!category(name).isAsked || !exports.some(({ categories }) => categories.includes(name)))
      labels.set(name, label);

  for (const from of exports) {
    const label = wholeLabel(from.source);
    const chosen = verdicts.flatMap((verdict) =>
      verdict.from === from && verdict.kind !== "leftOut" ? verdict.category : [],
    );
    // A diary's category needs no entries if it has a modifier, because rules can add some.
    const ruled = folder.modifiers
      .map(({ name }) => choice.nameOf(name))
      .filter((name) => isOffered(from, name));
    if (label === undefined) for (const name of new Set([...chosen, ...ruled])) addFromDiary(name);
    else labels.set(choice.nameOf(label), label);
  }
  const exists = (name: string) => category(name).isAsked || category(name).journal;
  return new Map([...labels].filter(([name]) => exists(name)).sort(([a], [b]) => compare(a, b)));

  function isOffered(from: ReadExport, name: string): boolean {
    const { route } = from.source;
    const isListed = route && routeLabels(route).some((one) => categoryId(one) === categoryId(name));
    const isFree = !category(name).journal && !exports.some(({ categories }) => categories.includes(name));
    return Boolean(isListed || category(name).modifier?.pick) && (isFree || from.categories.includes(name));
  }
}

function buildCategory(
  site: Site,
  decided: DecidedYear,
  { name, label }: Pick<Category, "name" | "label">,
  verdicts: Verdict<ReadCopy>[],
  around: Surroundings,
): Category {
  const { year, folder, exports, behind, history, choice } = decided;
  const { isAsked } = decided.category(name);
  const {
    file = `${site.data.of(year)}/${name}-modifier.json`,
    errors = [],
    ...read
  } = findByName(folder.modifiers, name) ?? { modifier: undefined };
  const records = folder.previous.sides.flatMap(({ manifest }) =>
    manifest.categories.filter((one) => one.name === name),
  );
  const record = records.find((one) => fittingDigest(site.config, one, read.modifier)) ?? records[0];
  const from = !isAsked
    ? undefined
    : (exports.find(({ categories }) => categories.includes(name)) ??
      (record ? undefined : exports.find(({ source }) => source.route?.tags)));
  const modifier = isAsked ? read.modifier : undefined;

  const committed = readCommitted(site, folder, name, modifier);
  const findPhoto = (rules: string) => rulePhotoFinder(site, rules, from?.photos, choice.isPublished);
  const ruled = applyRules({
    modifier,
    file,
    verdicts,
    committed: committed.cards,
    recorded: record?.digests.modifier ?? null,
    hasCurrentExport: from !== undefined && !behind.has(from),
    recordedIds: new Set(history.map(({ id }) => id)),
    followed: around.followed[categoryId(name)] ?? [],
    context: {
      known: new Set(around.known),
      elsewhere: new Set(around.elsewhere),
      hasLosses: from?.entries.some(({ leftOut }) => leftOut === "private"),
    },
    findPhoto,
  });

  // What is committed must still be right, if some of it is kept.
  const isKept = record !== undefined && (!from || verdicts.some(isFromSite));
  const fits = record && fittingDigest(site.config, record, modifier);
  const accepted = record && !fits ? acceptanceDigest(site.config, record) : undefined;
  const stale = ({ file, message, hint = "" }: Problem): Problem => ({
    file,
    message: `${message}, and the export of ${name} is ${from ? "out of date for some entries" : "not here"}.`,
    hint: from
      ? `Replace ${from.file} with a new export. Or use it as it is: ${site.command(`process ${year} --accept`)}`
      : needsExportHint(site, year) + hint,
  });
  const findFault = (): Problem | undefined => {
    if (!isKept) return from && wrongYearError(decided, from, record);
    const { fault } = committed;
    const unpublish = ` To unpublish it: ${removeCommandLine(site, year, name)}`;
    if (fault) return stale(fault.message === "is gone" ? { ...fault, hint: unpublish } : fault);
    if (isAsked && ruled.modified.needsExport)
      return stale({
        file,
        message: `${modifier ? "has changed" : "is gone"} since the last run`,
        hint: `\n${WITHOUT_EXPORT}`,
      });
    if (!isAsked || !accepted || accepted === record.digests.accepted || decided.accept) return undefined;
    const command = site.command(`process ${year} --accept --category ${shellWord(name)}`);
    const hint = `\nIf the export is lost, keep ${name} as it is published now with: ${command}`;
    return stale({
      file: site.config.file,
      message: "has settings for entries that changed since the last run",
      hint,
    });
  };
  const faults = isAsked && errors.length > 0 ? errors : [findFault() ?? []].flat();
  return {
    ...ruled,
    ...(faults.length > 0 && { errors: faults, modified: { ...ruled.modified, errors: [] } }),
    name,
    label,
    from,
    record,
    modifier,
    modifierFile: file,
    isBroken: errors.length > 0 || (isKept && faults.length > 0),
    isAsked,
    settingsDigests:
      record && isAsked ? { settings: fits || record.digests.settings, accepted } : record?.digests,
    findPhoto: findPhoto(file),
  };
}

const WITHOUT_EXPORT =
  "Without the export, you can only add rules at the end. They may add or remove an entry, or set its text, " +
  'its rating, its favourite or "photo": "", and may not match by tag or star.';
