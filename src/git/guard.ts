import { posix } from "node:path";
import { isExportPath } from "../inputs/find.js";
import { findYears } from "../inputs/years.js";
import { isRefusal, type Problem } from "../problems.js";
import { checkOutputs, locatedPhotos } from "../published/verify.js";
import { changedFiles, failed, type Report } from "../report.js";
import { CONFIG_FILES } from "../site/config.js";
import { COVERS_DIR, MANIFEST, MODIFIER, PROCESSED } from "../site/names.js";
import type { Site } from "../site/site.js";
import { count, shellWord } from "../text/words.js";
import type { Blob } from "./blobs.js";
import { fromCaller, rawExportsAmong } from "./raw-exports.js";
import type { Repository } from "./repository.js";
import { stagedSite } from "./staged-files.js";
import { straysInCommit } from "./strays.js";

export interface HookReport extends Report {
  /** The command that stages what is missing. */
  gitAdd?: string;
}

const isDataFile = (name: string) =>
  /^dayone-[\w-]+\.json$|^[^/]+-full\.json$/.test(name) || PROCESSED.test(name) || MODIFIER.test(name);
const isConfig = (path: string) => CONFIG_FILES.some((name) => name === path);

/** The hook's verdict on a commit, given the result of `process`. */
export async function guard(
  root: string,
  repository: Repository,
  staged: Blob[],
  processed: Report,
): Promise<HookReport> {
  const paths = staged.map(({ path }) => repository.inSite(path));
  let site: Site;
  try {
    site = stagedSite(root, repository);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return withoutSettings(repository, staged, error.problems);
  }

  const all = findYears(site);
  const touched = all.filter((year) => paths.some((path) => belongsTo(site, path, year)));
  const errors = [
    ...(await rawExportsAmong(repository, staged, site)),
    ...locatedPhotos(
      site,
      paths.filter((path) => site.photos.split(path)),
    ),
  ];
  let { years, warnings } = processed;
  if (touched.length === 0) warnings = [...processed.errors, ...warnings];
  else errors.push(...processed.errors);

  const written = years.flatMap(changedFiles);
  let misfits: Problem[] = [];
  if (written.length > 0) {
    const message = `process changed ${count(written.length, "file")}, which this commit does not hold.`;
    misfits = [{ message, hint: "Look at what goes public, stage it, and commit again." }];
  } else if (processed.ok) {
    const checked = await checkOutputs(site, touched);
    // New settings must fit the other years too, as a clone without exports will see them.
    const others = all.filter(
      (year) => !touched.includes(year) && site.files.has(`${site.data.of(year)}/${MANIFEST}`),
    );
    const rest = await checkOutputs(site, paths.some(isConfig) ? others : [], true);
    misfits = [...checked.errors, ...rest.errors, ...unstagedExports(site, repository, touched)];
    if (misfits.length > 0) years = checked.years;
  }
  errors.push(...misfits);
  if (errors.length === 0) {
    const left = straysInCommit(site, repository, staged);
    errors.push(...left.errors);
    warnings = [...warnings, ...left.warnings];
  }
  const gitAdd = misfits.length > 0 ? addLine(site, repository, all, written) : undefined;
  return { ok: errors.length === 0, dryRun: false, years, warnings, errors, ...(gitAdd && { gitAdd }) };
}

/** With settings that can't be read, our files are known by their names alone. */
async function withoutSettings(repository: Repository, staged: Blob[], faults: Problem[]): Promise<Report> {
  const isOurs = (path: string) =>
    isConfig(path) || /(^|\/)[0-9a-f]{32}\.\w+$/.test(path) || isDataFile(posix.basename(path));
  const stagesOurs = staged.some(({ path }) => isOurs(repository.inSite(path)));
  const errors = [...(await rawExportsAmong(repository, staged)), ...(stagesOurs ? faults : [])];
  return { ...failed(errors, stagesOurs ? [] : faults), ok: errors.length === 0 };
}

function belongsTo(site: Site, path: string, year: number): boolean {
  const rest = site.data.split(path)?.year === year ? site.data.split(path)?.rest : undefined;
  if (rest !== undefined && (isDataFile(rest) || isExportPath(rest))) return true;
  const folders = [site.photos.of(year), `${site.pagesDir}/${year}`, site.inSource(COVERS_DIR, `${year}`)];
  return folders.some((dir) => path.startsWith(`${dir}/`));
}

/** The site's files that differ from the index, new ones included. */
function unstaged(repository: Repository, ...kinds: string[]): string[] {
  const output = repository.run(["ls-files", "-z", "--modified", ...kinds, "--exclude-standard"]);
  return [...new Set(output.toString().split("\0").filter(Boolean))].map((path) => repository.inSite(path));
}

/** Exports are read from the work tree, so a committed one must be staged as it stands there. */
function unstagedExports(site: Site, repository: Repository, years: number[]): Problem[] {
  if (!site.settings.commit_exports) return [];
  const isExport = (path: string) => {
    const place = site.data.split(path);
    return place && years.includes(place.year) && isExportPath(place.rest);
  };
  const fault = { message: "has changed, and is not staged with its outputs.", hint: "Stage it too." };
  return unstaged(repository).flatMap((file) => (isExport(file) ? { file, ...fault } : []));
}

/** Files in the data folder are named one by one: adding that folder could add an export. */
export function addLine(
  site: Site,
  repository: Repository,
  years: number[],
  written: string[],
): string | undefined {
  const isWanted = (path: string) => {
    if (isExportPath(site.data.split(path)?.rest ?? "")) return site.settings.commit_exports;
    const isShared = isConfig(path) || path === `${site.pagesDir}/index.md`;
    return isShared || written.includes(path) || years.some((year) => belongsTo(site, path, year));
  };
  const folders = years.flatMap((year) => [site.photos.of(year), `${site.pagesDir}/${year}`]);
  const folderOf = (path: string) => folders.find((dir) => path.startsWith(`${dir}/`)) ?? path;
  const wanted = unstaged(repository, "--others").filter(isWanted);
  const paths = wanted.map((path) => (site.data.split(path) ? path : folderOf(path)));
  const words = [...new Set(paths)].sort().map((path) => shellWord(fromCaller(repository.prefix + path)));
  return words.length > 0 ? `git add -- ${words.join(" ")}` : undefined;
}
