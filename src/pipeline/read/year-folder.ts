import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { isRefusal, type Problem, refuseIfAny, toProblems } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { type Memory, mergeMemories, readHistory } from "../../decide/history.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import { type Modifier, parseModifier } from "../../modifiers/parse.js";
import { readManifest, type StoredManifest } from "../../site/manifest.js";
import { type CategoryFile, categoryId, categoryName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { EVICTED, type FoundExports, findExports, type OpenExport, openExports } from "./exports.js";

/** What a year's folder holds. Its exports, modifiers and manifest are read here, and nowhere else in a run. */
export interface YearFolder extends Omit<FoundExports, "exports">, Memory {
  year: number;
  exports: OpenExport[];
  previous: StoredManifest;
  modifiers: ModifierFile[];
  misnamedModifiers: CategoryFile[];
  processed: CategoryFile[];
  /** Faults that stop any run on this year. */
  errors: Problem[];
}

export interface ModifierFile extends CategoryFile {
  /** Undefined if there are `errors`. */
  modifier?: Modifier;
  errors: Problem[];
  /** The entries that it hides by uuid or id. */
  hides: string[];
}

/** Reads every year of the site, and any others that are named. An export or a rule of one year can affect the rest. */
export async function readFolders(
  site: Site,
  named: number[] = [],
  withExports = true,
): Promise<YearFolder[]> {
  const folders: YearFolder[] = [];
  for (const year of [
    ...new Set([...named, ...site.data.years(site.disk), ...site.data.years(site.files)]),
  ].sort()) {
    const dir = site.data.of(year);
    const needed = site.disk
      .evicted(dir)
      .filter((file) => ["modifier", "manifest"].includes(site.classify(file).kind));
    refuseIfAny(needed.map((file) => ({ file, ...EVICTED })));

    // A fault in one year doesn't stop a run on another.
    const errors: Problem[] = [];
    const attempt = <T>(read: () => T, blank: T) => {
      try {
        return read();
      } catch (error) {
        errors.push(...toProblems(error, site.disk.root));
        return blank;
      }
    };
    const found = attempt(() => findExports(site, year), {
      exports: [],
      raw: [],
      exportsFolder: dir,
      warnings: [],
    });
    const previous = attempt(() => readManifest(site, year), {
      file: site.manifestFile(year),
      sides: [],
      categories: [],
    });
    const modifiers = site.categoryFiles(year, "modifier").map((file) => readModifierFile(site, file));
    const memories = previous.sides.map(({ manifest }) => ({
      history: readHistory(manifest, (name) => findByName(modifiers, name)?.modifier),
      exported: manifest.exported ?? {},
    }));
    const exports = await openExports(site, withExports ? found.exports : []);
    folders.push({
      ...found,
      ...mergeMemories(memories),
      year,
      exports: exports.map((one) => withPublishedName(one, previous)),
      previous,
      modifiers,
      misnamedModifiers: [...new Set([dir, found.exportsFolder])].flatMap((one) =>
        site.categoryFiles(year, "misnamedModifier", one),
      ),
      processed: site.categoryFiles(year, "processed"),
      errors,
    });
  }
  return folders;
}

/** Before version 0.4.0, more zips gave their own name to their category. It keeps that name, and so its modifier. */
function withPublishedName(from: OpenExport, { categories }: StoredManifest): OpenExport {
  const { file, name, journals } = from;
  const [journal, another] = journals;
  if (!journal || another || journal.route || journal.own === name || !findByName(categories, name))
    return from;
  const warning: Problem = {
    file,
    message: `is published whole, as a category with the zip's name. A new site would call it ${quote(journal.own)}.`,
    hint: `If it is your diary, unpublish it with the remove command. To keep it, add ${quote(name)}: ${quote(name)} to categories.`,
    advisory: true,
  };
  const warnings = [...journal.warnings, warning];
  return { ...from, journals: [{ ...journal, own: name, names: [name, journal.own], warnings }] };
}

export function readModifierFile(site: Site, { name, file }: CategoryFile): ModifierFile {
  let bytes: Buffer = Buffer.alloc(0);
  try {
    bytes = site.files.read(file, LIMITS.modifier) ?? bytes;
    const modifier = parseModifier(file, bytes);
    return { name, file, modifier, errors: [], hides: hiddenIds(modifier.rules) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // Until it is fixed, any entry that it names may be one that it hides.
    const named = [...decode(bytes).text.matchAll(/\b(uuid|id)\W{1,9}([\w-]+)/g)];
    const hides = named.flatMap(([, key = "", value]) => namedId({ [key]: value }) ?? []);
    return { name, file, errors: error.problems, hides };
  }
}

export const findByName = <T extends { name: string }>(list: T[], label: string) =>
  list.find(({ name }) => categoryId(name) === categoryId(label));

/**
 * A category's name in file names. It keeps the letter case that it was published with, because many disks and
 * git can't tell the two spellings apart. Only its heading follows the new spelling.
 */
export const publishedName = ({ categories }: StoredManifest, label: string) =>
  findByName(categories, label)?.name ?? categoryName(label);

/** Whether a year has exports, outputs or a modifier. */
export const isInUse = ({ raw, previous, modifiers, processed, errors }: YearFolder) =>
  raw.length + previous.sides.length + modifiers.length + processed.length + errors.length > 0 ||
  Boolean(previous.damage);

/** The same for every year, without reading what it has. */
export function findYears(site: Site): number[] {
  const years = new Set([...site.data.years(site.disk), ...site.data.years(site.files)]);
  const isOurs = (path: string) => ["manifest", "processed", "modifier"].includes(site.classify(path).kind);
  const hasFiles = (year: number) =>
    site.files.list(site.data.of(year)).some((name) => isOurs(`${site.data.of(year)}/${name}`)) ||
    findExports(site, year).raw.length > 0;
  return [...years].filter(hasFiles).sort();
}
