import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { isRefusal, type Problem, refuseIfAny, toProblems, unlessRefused } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import type { LoadedJournal, ParsedJournals } from "../../dayone/journal-json.js";
import { Repository } from "../../git/repository.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import { parseModifier } from "../../modifiers/parse.js";
import { mergeMemories, readMemory } from "../../site/history.js";
import { type CategoryFile, findByName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { EVICTED, findExports, openInSite } from "./exports.js";
import type { ModifierFile, OpenExport, PublishedYear, SiteFacts, YearFolder } from "./facts.js";
import { nothingPublished, readPublished } from "./published.js";

export const listYears = (site: Site, more: number[] = []) =>
  [...new Set([...more, ...site.data.years(site.disk), ...site.data.years(site.files)])].sort();

const hasOurFiles = (site: Site, year: number) =>
  site.files
    .list(site.data.of(year))
    .some((name) =>
      ["manifest", "processed", "modifier"].includes(site.classify(`${site.data.of(year)}/${name}`).kind),
    );

/** The years that have exports, outputs or a modifier. */
export const findYears = (site: Site) =>
  listYears(site).filter(
    (year) => hasOurFiles(site, year) || unlessRefused(() => findExports(site, year).raw.length) !== 0,
  );

export async function readFolder(
  site: Site,
  year: number,
  contents: SiteFacts["contents"],
  /** Undefined leaves the exports unread. */
  parsed: ParsedJournals | undefined,
): Promise<YearFolder> {
  const dir = site.data.of(year);
  const isNeeded = (file: string) => ["modifier", "manifest"].includes(site.classify(file).kind);
  refuseIfAny(site.disk.evicted(dir).flatMap((file) => (isNeeded(file) ? { file, ...EVICTED } : [])));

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
    unused: [],
    raw: [],
    exportsFolder: dir,
    warnings: [],
  });
  const previous = attempt(
    () => readPublished(site, year, contents, found.exports.length > 0),
    nothingPublished(site.manifestFile(year)),
  );
  const modifiers = readModifiers(site, year);
  const modifierOf = (name: string) => findByName(modifiers, name)?.modifier;
  const exports: OpenExport[] = [];
  const unused: LoadedJournal[] = [];
  if (parsed) {
    for (const from of found.exports)
      exports.push(withPublishedName(await openInSite(site, from, parsed), previous));
    for (const from of found.unused) unused.push(...(await openInSite(site, from, parsed)).journals);
  }
  const memory = mergeMemories(previous.sides.map(({ manifest }) => readMemory(manifest, modifierOf)));
  const recorded = new Set(memory.history.map(({ id }) => id));
  return {
    ...found,
    exported: memory.exported,
    history: [
      ...memory.history,
      ...[...previous.lostTakeDowns.values()].filter(({ id }) => !recorded.has(id)),
    ],
    unused,
    year,
    isInUse: hasOurFiles(site, year) || found.raw.length > 0 || errors.length > 0,
    exports,
    previous,
    modifiers,
    misnamedModifiers: [...new Set([dir, found.exportsFolder])].flatMap((folder) =>
      attempt(() => site.categoryFiles(year, "misnamedModifier", folder), []),
    ),
    submodule: Repository.around(site.disk.root)?.submoduleAround(dir),
    errors,
  };
}

/** Before version 0.4.0, more zips gave their own name to their category. It keeps that name, and so its modifier. */
function withPublishedName(from: OpenExport, { categories }: PublishedYear): OpenExport {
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
    return { name, file, modifier: undefined, errors: error.problems, hides };
  }
}
