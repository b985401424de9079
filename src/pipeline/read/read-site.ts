import { posix } from "node:path";
import { md5 } from "../../base/digest.js";
import { relativePath } from "../../base/files.js";
import { isRefusal, refuse } from "../../base/problems.js";
import { Repository } from "../../git/repository.js";
import { imagesNamedBy } from "../../modifiers/parse.js";
import { detectFormat } from "../../photos/format.js";
import type { Site } from "../../site/site.js";
import type { RuleImage, SiteFacts, YearFolder } from "./facts.js";
import { readTemplates } from "./templates.js";
import { listYears, readFolder } from "./year-folder.js";

export interface ReadOptions {
  /** Years to read even if they have no folder yet. */
  years: number[];
  /** Reads the site as a clone without exports would see it. */
  withoutExports?: boolean;
}

/** Reads every year of the site, because an export or a rule of one year can affect the others. */
export async function readSite(site: Site, options: ReadOptions): Promise<SiteFacts> {
  const contents: SiteFacts["contents"] = new Map();
  const parsed = options.withoutExports ? undefined : new Map();
  const years: YearFolder[] = [];
  for (const year of listYears(site, options.years))
    years.push(await readFolder(site, year, contents, parsed));
  const named = years.flatMap(({ modifiers }) =>
    modifiers.flatMap(({ modifier }) => (modifier ? imagesNamedBy(modifier) : [])),
  );
  return {
    site: site.info,
    years,
    ruleImages: new Map([...new Set(named)].map((path) => [path, readRuleImage(site, path)])),
    templates: readTemplates(site),
    isInGit: Repository.around(site.disk.root) !== undefined,
    contents,
  };
}

export function readRuleImage(site: Site, path: string): RuleImage {
  const unusable = (message: string, hint?: string) => ({ fault: { message, hint }, isAbsent: false });
  let bytes: Buffer | undefined;
  try {
    // A name with a zero byte is no path.
    if (!path.includes("\0")) bytes = site.files.read(path);
  } catch (error) {
    return unusable(isRefusal(error) ? error.message : "can't be read.");
  }
  if (!bytes) return { fault: { message: "is neither in the export nor in the site." }, isAbsent: true };
  if (!detectFormat(bytes)) return unusable("is not an image.");

  const { kind } = site.classify(relativePath(site.disk.root, site.disk.resolve(path)));
  if (kind === "export")
    return unusable("is inside an export, so it may be private.", "Name it by its file name alone.");
  if (kind === "photo") {
    const hint = "Name it by its file name alone, or keep a copy elsewhere.";
    return unusable("is a generated file, which a later run may delete.", hint);
  }
  const read = async () =>
    site.files.read(path) ??
    refuse({ file: path, message: "went missing during the run.", hint: "Run again." });
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read };
  return { photo: { md5: md5(bytes), recorded: true, file } };
}
