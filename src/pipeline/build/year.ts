// Builds a year in two steps: first the rules, and then, once the photos are known, the verdicts.

import { type Problem, refuseIfAny } from "../../base/problems.js";
import { compare } from "../../base/words.js";
import { wholeLabel } from "../../dayone/journals.js";
import type { Photo } from "../../dayone/photo-index.js";
import { routeLabels } from "../../dayone/routes.js";
import type { CategoryRecord, PhotoRecord } from "../../site/manifest-schema.js";
import { isSameCategory } from "../../site/names.js";
import { originalMd5 } from "../../site/published-photos.js";
import { isTakenDown } from "../decide/decide.js";
import type { YearExport, YearInput } from "../decide/types.js";
import { categoriesOf, headingsOf } from "../decide/year-input.js";
import type { DecidedYear } from "../decide/years.js";
import { type RuledCategory, ruleCategory } from "./category.js";
import { categoryClashes, exportErrors, requireSomethingToDo } from "./clashes.js";
import { type BuiltCategory, resultOf, toPublished, type YearPhotos } from "./records.js";
import { asVerdict, giveVerdicts, type Verdict } from "./verdict.js";
import { wholeJournalErrors } from "./whole-journals.js";

/** A year's cards after the rules. No photo has been opened yet. */
export interface RuledYear {
  decided: DecidedYear;
  categories: RuledCategory[];
  /** The categories that this run leaves as they are. */
  untouched: CategoryRecord[];
  errors: Problem[];
}

/** A year as it is to be published. */
export interface BuiltYear {
  input: YearInput;
  decided: DecidedYear;
  /** In order of name. */
  categories: BuiltCategory[];
  untouched: CategoryRecord[];
  /** One for each entry that the year's exports or its manifest have. */
  verdicts: Verdict[];
  photos: YearPhotos;
  errors: Problem[];
}

/** Throws if the whole year is at fault. An error in one category doesn't hide those of the others. */
export function ruleYear(decided: DecidedYear): RuledYear {
  const { input } = decided;
  const { folder, scope, category } = input;
  const isChecked = decided.isReported && !scope.removes && !input.isRemoved;
  refuseIfAny([...folder.errors, ...(isChecked ? exportErrors(input) : [])]);
  const labels = listCategories(decided);
  for (const name of labels.keys()) if (scope.removes && category(name).isAsked) labels.delete(name);
  if (isChecked) {
    requireSomethingToDo(decided, [...labels.keys()]);
    refuseIfAny(
      wholeJournalErrors(
        input,
        input.exports.map(({ source }) => source),
      ),
    );
  }

  const losing = new Set(decided.decisions.filter(isTakenDown).map(({ past }) => past?.category));
  const categories = [...labels]
    .filter(([name]) => category(name).isAsked || losing.has(name) || folder.previous.damage)
    .map(([name, label]) => ruleCategory(decided, name, label));
  const untouched = folder.previous.categories.filter(
    ({ name }) => labels.has(name) && !categories.some((one) => one.name === name),
  );
  const errors = [
    ...(isChecked ? categoryClashes(decided, categories, untouched) : []),
    ...categories.flatMap((one) => one.errors),
  ];
  return { decided, categories, untouched, errors };
}

/** Gives each entry its verdict, and each category its records. */
export function buildYear(ruled: RuledYear, photos: YearPhotos): BuiltYear {
  const { decided, errors } = ruled;
  const { input } = decided;
  const recordOf = (photo: Photo | undefined) => resultOf(photos, photo)?.record;
  const verdicts: Verdict[] = [];
  const categories = ruled.categories.map((category) => {
    const final = giveVerdicts(category, (photo) => recordOf(photo) !== undefined);
    for (const verdict of final.verdicts) verdicts.push(verdict);
    return toPublished(input, category, final.cards, recordOf);
  });
  const names = new Set(ruled.categories.map(({ name }) => name));
  for (const decision of decided.decisions)
    if (decision.kind === "leftOut" || !names.has(decision.category)) verdicts.push(asVerdict(decision));

  // A category that the run is not about may share a photo that the run has made again.
  const current = (old: PhotoRecord) => ({
    ...(photos.results.get(originalMd5(old))?.record ?? old),
    moments: old.moments,
  });
  const untouched = ruled.untouched.map((record) =>
    record.photosDir === input.site.photosDir(input.year)
      ? { ...record, photos: record.photos.map(current) }
      : record,
  );
  return { input, decided, categories, untouched, verdicts, photos, errors };
}

/** The year's categories after this run, by name, each with its label. */
export function listCategories({ input, decisions }: DecidedYear): Map<string, string> {
  const { site, exports, folder, nameOf, category } = input;
  const filled = categoriesOf(exports);
  const labels = new Map<string, string>();
  for (const { name, label } of folder.previous.categories)
    if (!category(name).isAsked || !filled.includes(name)) labels.set(name, label);

  // A diary's category needs no entries if it has a modifier, because rules can add some.
  const isOffered = ({ source: { route }, categories }: YearExport, name: string) =>
    (category(name).modifier?.pick ||
      (route && routeLabels(route).some((one) => isSameCategory(one, name)))) &&
    (categories.includes(name) || !(category(name).journal || filled.includes(name)));
  const spelled = [
    ...site.config.routes.flatMap(routeLabels),
    ...headingsOf(site),
    ...folder.modifiers.map(({ name }) => name),
  ];
  for (const from of exports) {
    const label = wholeLabel(from.source);
    const chosen = decisions.flatMap((decision) => (decision.from === from && decision.category) || []);
    const ruled = folder.modifiers.map(({ name }) => nameOf(name)).filter((name) => isOffered(from, name));
    for (const name of label === undefined ? new Set([...chosen, ...ruled]) : [nameOf(label)])
      labels.set(name, label ?? spelled.find((one) => isSameCategory(one, name)) ?? name);
  }
  const exists = (name: string) => category(name).isAsked || category(name).journal;
  return new Map([...labels].filter(([name]) => exists(name)).sort(([a], [b]) => compare(a, b)));
}

/** The verdicts to show under a category. An export's first category also gets its entries that are in none. */
export function verdictsOf({ verdicts, categories }: BuiltYear, { name, from }: RuledCategory): Verdict[] {
  const isFirst = name === categories.find(({ ruled }) => ruled.from === from)?.ruled.name;
  const names = new Set<string | undefined>(categories.map(({ ruled }) => ruled.name));
  return verdicts.filter((verdict) => {
    const place = verdict.category ?? (verdict.copy ?? verdict.past)?.category;
    return place === name || (isFirst && verdict.from === from && !names.has(place));
  });
}

/** The copies that get no verdict, because their export has a newer copy of the entry. Its first category shows them. */
export const olderCopiesOf = ({ categories }: BuiltYear, { name, from }: RuledCategory) =>
  name === categories.find(({ ruled }) => ruled.from === from)?.ruled.name
    ? (from?.entries.filter(({ leftOut }) => leftOut === "olderCopies") ?? [])
    : [];
