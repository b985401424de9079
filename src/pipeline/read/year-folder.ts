import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { isRefusal, type Problem, refuseIfAny, toProblems, unlessRefused } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { type Memory, mergeMemories, readMemory } from "../../decide/history.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import { type Modifier, parseModifier } from "../../modifiers/parse.js";
import { readManifest, type StoredManifest } from "../../site/manifest.js";
import { type CategoryFile, isSameCategory } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { EVICTED, type FoundExports, findExports, type OpenExport, openInSite } from "./exports.js";

/** What a year's folder holds. Its exports, modifiers and manifest are read here, and nowhere else in a run. */
export interface YearFolder extends Omit<FoundExports, "exports">, Memory {
  year: number;
  exports: OpenExport[];
  previous: StoredManifest;
  modifiers: ModifierFile[];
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

const listYears = (site: Site, more: number[] = []) =>
  [...new Set([...more, ...site.data.years(site.disk), ...site.data.years(site.files)])].sort();

/** The years that have exports, outputs or a modifier. */
export function findYears(site: Site): number[] {
  const isOurs = (path: string) => ["manifest", "processed", "modifier"].includes(site.classify(path).kind);
  const isInUse = (year: number) =>
    site.files.list(site.data.of(year)).some((name) => isOurs(`${site.data.of(year)}/${name}`)) ||
    unlessRefused(() => findExports(site, year).raw.length) !== 0;
  return listYears(site).filter(isInUse);
}

export async function readFolders(site: Site, more: number[], withExports: boolean): Promise<YearFolder[]> {
  const folders: YearFolder[] = [];
  for (const year of listYears(site, more)) folders.push(await readFolder(site, year, withExports));
  return folders;
}

async function readFolder(site: Site, year: number, withExports: boolean): Promise<YearFolder> {
  const dir = site.data.of(year);
  const isNeeded = (file: string) => ["modifier", "manifest"].includes(site.classify(file).kind);
  refuseIfAny(site.disk.evicted(dir).flatMap((file) => (isNeeded(file) ? { file, ...EVICTED } : [])));

  // A fault in one year doesn't stop a run on another.
  const errors: Problem[] = [];
  const attempt = <T>(read: (site: Site, year: number) => T, blank: T) => {
    try {
      return read(site, year);
    } catch (error) {
      errors.push(...toProblems(error, site.disk.root));
      return blank;
    }
  };
  const found = attempt(findExports, { exports: [], raw: [], exportsFolder: dir, warnings: [] });
  const previous = attempt(readManifest, { file: site.manifestFile(year), sides: [], categories: [] });
  const modifiers = readModifiers(site, year);
  const modifierOf = (name: string) => findByName(modifiers, name)?.modifier;
  const memory = mergeMemories(previous.sides.map(({ manifest }) => readMemory(manifest, modifierOf)));
  const exports: OpenExport[] = [];
  for (const from of withExports ? found.exports : [])
    exports.push(withPublishedName(await openInSite(site, from), previous));
  const processed = site.categoryFiles(year, "processed");
  return { ...found, ...memory, year, exports, previous, modifiers, processed, errors };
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

export const readModifiers = (site: Site, year: number) =>
  site.categoryFiles(year, "modifier").map((file) => readModifier(site, file));

function readModifier(site: Site, { name, file }: CategoryFile): ModifierFile {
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
  list.find(({ name }) => isSameCategory(name, label));
