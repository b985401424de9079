import type { Photo } from "../dayone/photo-index.js";
import { LIMITS } from "../limits.js";
import { type Modifier, parseModifier } from "../modifiers/parse.js";
import { isRefusal, type Problem, refuse, refuseIfAny } from "../problems.js";
import { type Previous, readPrevious } from "../site/manifest.js";
import type { CategoryRecord } from "../site/manifest-schema.js";
import { categoryId, categoryName, processedName } from "../site/names.js";
import type { Site } from "../site/site.js";
import { quote } from "../text/words.js";
import { keyClashes, modifierClashes, type Named, renameClashes } from "./clashes.js";
import { convertJournal, type Exported } from "./exported.js";
import { type Kept, runWhereTheExportIs, verifyKept } from "./kept.js";
import { PublishedPhotos } from "./published-photos.js";
import { readSources, type Scope, type Sources } from "./sources.js";

/** A year's entries, read and modified, before any photo is touched. */
export interface Draft {
  site: Site;
  year: number;
  sources: Sources;
  previous: Previous;
  published: PublishedPhotos;
  exported: Exported[];
  kept: Kept[];
  /** Categories outside the run's scope, whose records pass through as they are. */
  untouched: CategoryRecord[];
  errors: Problem[];
  warnings: Problem[];
  /** What in the modifiers would crash Jekyll. */
  hazards: Problem[];
}

export function emptyDraft(site: Site, year: number, sources: Sources): Draft {
  const previous = readPrevious(site, year);
  const published = new PublishedPhotos(site, previous);
  const lists = { exported: [], kept: [], untouched: [], errors: [], warnings: [], hazards: [] };
  return { site, year, sources, previous, published, ...lists };
}

/** Throws for a fault of the whole year. A single category's faults are collected in `errors`. */
export async function draftYear(site: Site, year: number, scope: Scope): Promise<Draft> {
  const sources = await readSources(site, year, scope);
  const draft = emptyDraft(site, year, sources);
  const { previous } = draft;
  refuseIfAny(sources.errors);

  const dir = site.data.of(year);
  const fromExports = sources.journals.map(({ label, file }) => ({ name: categoryName(label), file }));
  const isAmong = (list: { name: string }[], name: string) => list.some((other) => other.name === name);
  const gone = previous.categories.filter(({ name }) => !isAmong(fromExports, name));
  const foreign = sources.processed
    .map(({ category, file }) => ({ name: category, file }))
    .filter(({ name }) => !isAmong([...fromExports, ...gone], name));
  const all = [
    ...fromExports,
    ...gone.map(({ name }) => ({ name, file: `${dir}/${processedName(name)}` })),
    ...foreign,
  ];
  const isInScope = (name: string) =>
    scope.category === undefined || categoryId(name) === categoryId(scope.category);
  requireSomething(draft, all, scope);
  noteSurroundings(draft, foreign);

  const attempt = async (name: string, work: (modifier: Modifier | undefined) => unknown) => {
    try {
      if (isInScope(name)) await work(scope.withoutModifiers ? undefined : readModifier(draft, name));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      draft.errors.push(...error.problems);
    }
  };
  const isPublished = (photo: Photo) => draft.published.find(photo) !== undefined;
  for (const journal of sources.journals) {
    await attempt(journal.label, async (modifier) =>
      draft.exported.push(await convertJournal(site, year, journal, modifier, isPublished)),
    );
  }
  for (const record of gone) {
    await attempt(record.name, (modifier) => draft.kept.push(verifyKept(site, year, record, modifier)));
  }
  const unverified = gone.filter(
    ({ name }) => isInScope(name) && !draft.kept.some(({ record }) => record.name === name),
  );
  requireRebuildable(draft, [...unverified, ...(previous.versions.length < 2 ? foreign : [])]);
  draft.untouched = previous.categories.filter(({ name }) => !isInScope(name));

  // A rename explains all else that is wrong with the two categories.
  const fresh = draft.exported.filter(({ name }) => !isAmong(previous.categories, name));
  refuseIfAny(renameClashes(dir, year, fresh, gone));
  draft.errors.push(
    ...keyClashes(all),
    ...modifierClashes(sources, all, fresh),
    ...draft.exported.flatMap((one) => one.errors),
  );
  draft.warnings.push(...draft.exported.flatMap((one) => one.warnings));
  return draft;
}

function readModifier({ site, sources, hazards }: Draft, name: string): Modifier | undefined {
  const file = sources.modifiers.find(({ category }) => categoryId(category) === categoryId(name))?.file;
  const bytes = file && site.files.read(file, LIMITS.modifier);
  if (!file || !bytes) return undefined;
  const modifier = parseModifier(file, bytes);
  hazards.push(...modifier.hazards);
  return modifier;
}

function requireSomething({ site, year, sources, previous }: Draft, all: Named[], { category }: Scope): void {
  const file = site.data.of(year);
  if (all.length === 0 && !previous.damage && previous.versions.length === 0) {
    refuseIfAny([...modifierClashes(sources, []), ...sources.warnings]);
    const others = site.data.years(site.disk).filter((other) => other !== year);
    refuse({
      file,
      message: `has no exports and no outputs for ${year}.`,
      hint: `Put Day One's JSON export zips in "${sources.folder}".${others.length ? ` Other years here: ${others.join(", ")}.` : ""}`,
    });
  }
  if (category !== undefined && !all.some(({ name }) => categoryId(name) === categoryId(category))) {
    refuse(noSuchCategory(file, category, all));
  }
}

/** `unknown` are the categories that neither an export nor a side of a conflict accounts for. */
function requireRebuildable({ year, previous: { file, damage } }: Draft, unknown: { name: string }[]): void {
  if (!damage || unknown.length === 0) return;
  refuse({
    file,
    message: `${damage}, and can't be rebuilt without the export of ${unknown.map(({ name }) => name).join(", ")}.`,
    hint: `${runWhereTheExportIs(year)} Or restore the year's files from git.`,
  });
}

function noteSurroundings({ site, year, sources, warnings }: Draft, foreign: Named[]): void {
  warnings.push(
    ...sources.warnings,
    ...foreign.map(({ file }) => ({
      file,
      message: "has no export and no record in the manifest, and is left alone.",
      hint: "Add its export to have it made afresh, or delete it.",
    })),
  );
  const dir = site.data.of(year);
  if (sources.raw.length > 0 && site.servesData) {
    warnings.push({
      file: dir,
      message: "holds exports, and Jekyll copies this folder into the built site.",
      hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
    });
  }
}

export function noSuchCategory(file: string, category: string, all: { name: string }[]): Problem {
  const hint = all.length > 0 ? `It has ${all.map(({ name }) => name).join(", ")}.` : "It has none.";
  return { file, message: `has no category ${quote(category)}.`, hint };
}
