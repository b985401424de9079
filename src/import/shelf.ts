import { type Export, type Journal, openExport } from "../dayone/journals.js";
import { routeOf } from "../dayone/routes.js";
import { type Writer, writtenBy } from "../dayone/written-by.js";
import { cameFrom } from "../inputs/diary.js";
import { findExports } from "../inputs/find.js";
import { LIMITS } from "../limits.js";
import { type Modifier, parseModifier } from "../modifiers/parse.js";
import { isRefusal } from "../problems.js";
import { readPrevious } from "../published/manifest.js";
import { categoryId, MODIFIER } from "../site/names.js";
import type { Site } from "../site/site.js";
import type { Diary } from "./diary.js";
import { type Earlier, readEarlier } from "./earlier.js";

/** What a year's folder has that bears on filing one diary there. */
export interface Shelf {
  year: number;
  /** Where the filed export goes. */
  file: string;
  earlier?: Earlier;
  /** An export of the same journal that is not ours to replace. */
  inTheWay?: string;
  /** Exports of other journals. */
  others: Found[];
  /** By the category's label. */
  modifiers: Map<string, Modifier>;
  /** Whether `process` needs an export even without entries: to unpublish, or for a modifier's own. */
  needsExport: boolean;
}

interface Found extends Export {
  by: Writer | undefined;
  /** None if it doesn't open, which is for `process` to say. */
  journals: Journal[];
}

export async function readShelf(site: Site, diary: Diary, year: number): Promise<Shelf> {
  const { exports, folder } = findExports(site.disk, site.data.of(year));
  const found = await Promise.all(exports.map((one) => look(site, one)));
  const isSame = ({ name, journals }: Found) =>
    journals.some(({ route }) => route === diary.route) || routeOf(name, site.config.routes) === diary.route;
  const same = found.filter(isSame);
  const ours = same.find(({ by, journals }) => by && journals.length > 0);
  const [journal] = ours?.journals ?? [];

  const modifiers = modifiersOf(site, diary, year);
  const published = readPrevious(site, year).categories;
  const isPublished = published.some((record) => cameFrom(record, diary.categories[0]));
  const isAnothers = (label: string) => published.some(({ name }) => categoryId(name) === categoryId(label));
  const addsEntries = ([label, { rules }]: [string, Modifier]) =>
    !isAnothers(label) && rules.some(({ add }) => add);
  return {
    year,
    file: ours?.file ?? `${folder}/${diary.name}.zip`,
    earlier: journal && ours?.by && (await readEarlier(journal, ours.by)),
    inTheWay: same.find((one) => one !== ours)?.file,
    others: found.filter((one) => !isSame(one)),
    modifiers,
    needsExport: isPublished || [...modifiers].some(addsEntries),
  };
}

async function look({ disk, config }: Site, from: Export): Promise<Found> {
  const by = from.kind === "zip" ? writtenBy(disk.locate(from.file)) : undefined;
  try {
    return { ...from, by, journals: await openExport(disk, from, config.routes) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { ...from, by, journals: [] };
  }
}

function modifiersOf(site: Site, { categories }: Diary, year: number): Map<string, Modifier> {
  const dir = site.data.of(year);
  const modifiers = new Map<string, Modifier>();
  for (const name of site.files.list(dir)) {
    const category = MODIFIER.exec(name)?.[1];
    const journal = category && categories.find(({ label }) => categoryId(label) === categoryId(category));
    const bytes = journal && site.files.read(`${dir}/${name}`, LIMITS.modifier);
    if (journal && bytes) modifiers.set(journal.label, parseModifier(`${dir}/${name}`, bytes));
  }
  return modifiers;
}
