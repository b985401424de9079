import { type Inputs, isAmong, noSuchCategory } from "../inputs/inputs.js";
import { isInScope } from "../inputs/sources.js";
import { doubtsAbout } from "../inputs/whole-journals.js";
import { LIMITS } from "../limits.js";
import { type Modifier, parseModifier } from "../modifiers/parse.js";
import { isRefusal, type Problem, refuse, refuseIfAny } from "../problems.js";
import { FOREIGN } from "../published/foreign-notice.js";
import { type Kept, runWhereTheExportIs } from "../published/kept.js";
import type { CategoryRecord } from "../published/manifest-schema.js";
import { categoryId } from "../site/names.js";
import { keyClashes, modifierClashes, renameClashes } from "./clashes.js";
import type { Exported } from "./exported.js";

/** A year's categories, read and modified. With `errors`, some are missing. */
export interface Converted {
  inputs: Inputs;
  exported: Exported[];
  kept: Kept[];
  /** Categories outside the run's scope, whose records pass through as they are. */
  untouched: CategoryRecord[];
  errors: Problem[];
  warnings: Problem[];
}

interface Attempts<T> {
  done: T[];
  errors: Problem[];
}

/** Works on each category in scope, with its modifier. One category's fault doesn't hide another's. */
export async function eachCategory<C extends { label: string }, T>(
  inputs: Inputs,
  categories: C[],
  work: (category: C, modifier: Modifier | undefined) => T | Promise<T>,
): Promise<Attempts<T>> {
  const { done, errors }: Attempts<T> = { done: [], errors: [] };
  for (const category of categories.filter(({ label }) => isInScope(inputs.scope, label))) {
    try {
      done.push(await work(category, readModifier(inputs, category.label)));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      errors.push(...error.problems);
    }
  }
  return { done, errors };
}

function readModifier({ site, scope, sources }: Inputs, label: string): Modifier | undefined {
  const file = sources.modifiers.find(({ name }) => categoryId(name) === categoryId(label))?.file;
  const bytes = file && !scope.withoutModifiers && site.files.read(file, LIMITS.modifier);
  return bytes ? parseModifier(file, bytes) : undefined;
}

/** Refuses a year whose exports don't open, or that has nothing of what is asked for. */
export async function requireInputs(inputs: Inputs): Promise<Inputs> {
  const { site, year, scope, sources, previous, all } = inputs;
  const file = site.data.of(year);
  refuseIfAny(sources.errors);
  if (
    all.length === 0 &&
    sources.diaries.length === 0 &&
    !previous.damage &&
    previous.versions.length === 0
  ) {
    refuseIfAny([...modifierClashes(sources, []), ...sources.warnings]);
    const others = site.data.years(site.disk).filter((other) => other !== year);
    const elsewhere = others.length > 0 ? ` Other years here: ${others.join(", ")}.` : "";
    const hint = `Put Day One's JSON export zips in "${sources.folder}".${elsewhere}`;
    refuse({ file, message: `has no exports and no outputs for ${year}.`, hint });
  }
  if (scope.category !== undefined && !all.some(({ name }) => isInScope(scope, name))) {
    refuse(noSuchCategory(file, scope.category, all));
  }
  const doubts = await doubtsAbout(site, year, sources.journals);
  refuseIfAny(doubts.errors);
  const emptied = inputs.emptied
    .filter(({ name }) => isInScope(scope, name))
    .map(({ name }) => ({
      file: site.processedFile(year, name),
      message: "is no longer published: its journal is read by tag, and no entry of this year goes here.",
      hint: 'If that is not what you want, correct the tags in the setting "categories".',
      advisory: true as const,
    }));
  return { ...inputs, notices: [...doubts.notices, ...emptied] };
}

/** Puts a year's categories together, and holds them against each other. */
export function convertedOf(inputs: Inputs, exported: Attempts<Exported>, kept: Attempts<Kept>): Converted {
  const { scope, sources, previous, all } = inputs;
  requireRebuildable(inputs, kept.done);
  // A rename explains all else that is wrong with the two categories.
  const fresh = exported.done.filter(({ name }) => !isAmong(previous.categories, name));
  refuseIfAny(renameClashes(inputs, fresh));
  const clashes = [...keyClashes(all), ...modifierClashes(sources, all, fresh)];
  return {
    inputs,
    exported: exported.done,
    kept: kept.done,
    untouched: previous.categories.filter(({ name }) => !isInScope(scope, name)),
    errors: [...exported.errors, ...kept.errors, ...clashes, ...exported.done.flatMap((one) => one.errors)],
    warnings: [...surroundings(inputs), ...exported.done.flatMap((one) => one.warnings)],
  };
}

/** A damaged manifest is rebuilt only if an export, or a side of a conflict, accounts for each category. */
function requireRebuildable({ site, year, scope, previous, gone, foreign }: Inputs, kept: Kept[]): void {
  const unverified = gone.filter(
    (old) => isInScope(scope, old.name) && !kept.some((one) => one.record.name === old.name),
  );
  const unknown = [...unverified, ...(previous.versions.length < 2 ? foreign : [])].map(({ name }) => name);
  if (!previous.damage || unknown.length === 0) return;
  const message = `${previous.damage}, and can't be rebuilt without the export of ${unknown.join(", ")}.`;
  const hint = `${runWhereTheExportIs(site, year)} Or restore the year's files from git.`;
  refuse({ file: previous.file, message, hint });
}

function surroundings({ site, year, sources, foreign }: Inputs): Problem[] {
  const leftAlone = foreign.map(({ file }) => ({ file, message: FOREIGN }));
  const served = {
    file: site.data.of(year),
    message: "holds exports, and Jekyll copies this folder into the built site.",
    hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
  };
  return [...sources.warnings, ...leftAlone, ...(sources.raw.length > 0 && site.servesData ? [served] : [])];
}
