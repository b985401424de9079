import type { Problem } from "../problems.js";
import type { Previous } from "../published/manifest.js";
import type { CategoryRecord } from "../published/manifest-schema.js";
import { PublishedPhotos } from "../published/photos.js";
import { categoryName, type Named } from "../site/names.js";
import type { Site } from "../site/site.js";
import { quote } from "../text/words.js";
import { cameFrom } from "./diary.js";
import { readSources, type Scope, type Sources } from "./sources.js";

/** What a year is made from: its folder, and what earlier runs published. */
export interface Inputs {
  site: Site;
  year: number;
  scope: Scope;
  sources: Sources;
  previous: Previous;
  published: PublishedPhotos;
  /** Published categories whose export is not here. */
  gone: CategoryRecord[];
  /** Published categories whose diary is here, and has no entry for them any more. */
  emptied: CategoryRecord[];
  /** Processed files with no export and no record. */
  foreign: Named[];
  /** Every category: exported, gone or foreign. */
  all: Named[];
  /** What to say of a change to the year's categories, on the run that makes it. */
  notices: Problem[];
}

export const isAmong = (list: { name: string }[], name: string) => list.some((other) => other.name === name);

export async function findInputs(site: Site, year: number, scope: Scope): Promise<Inputs> {
  const sources = await readSources(site, year, scope);
  const { previous, diaries } = sources;
  const exported = sources.journals.map(({ label, file }) => ({ name: categoryName(label), file }));
  const unfilled = previous.categories.filter(({ name }) => !isAmong(exported, name));
  const emptied = unfilled.filter((record) => diaries.some((diary) => cameFrom(record, diary)));
  const gone = unfilled.filter((record) => !emptied.includes(record));
  const known = [...exported, ...gone.map(({ name }) => ({ name, file: site.processedFile(year, name) }))];
  const foreign = sources.processed.filter(({ name }) => !isAmong([...known, ...emptied], name));
  const published = new PublishedPhotos(site, previous);
  return {
    site,
    year,
    scope,
    sources,
    previous,
    published,
    gone,
    emptied,
    foreign,
    notices: [],
    all: [...known, ...foreign],
  };
}

export function noSuchCategory(file: string, category: string, all: { name: string }[]): Problem {
  const hint = all.length > 0 ? `It has ${all.map(({ name }) => name).join(", ")}.` : "It has none.";
  return { file, message: `has no category ${quote(category)}.`, hint };
}
