// Compares the planned files with the site, and stages what differs. Nothing is in place until the run commits.

import { refuse } from "../../base/problems.js";
import type { Warning } from "../../base/report.js";
import { isOurPage, listedFiles, PAGE_MARK } from "../../site/manifest.js";
import type { Manifest } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { findLeftovers, isBackup, leftoverProblem } from "../../site/strays.js";
import type { BuiltYear } from "../build/year.js";
import type { PlannedFile } from "../plan/output.js";
import { indexPage } from "../plan/pages.js";
import type { YearPlan } from "../plan/plan.js";
import type { SiteFacts } from "../read/facts.js";
import { unneededFiles } from "./removals.js";
import type { FileChange, Stager } from "./stager.js";

export interface Staged {
  changes: FileChange[];
  warnings: Warning[];
}

export interface StagedYear extends Staged {
  built: BuiltYear;
  manifest: Manifest;
}

export async function stageYear(
  site: Site,
  { files, manifest }: YearPlan,
  stager: Stager,
): Promise<FileChange[]> {
  const manifestFile = site.manifestFile(manifest.year);
  const changes: FileChange[] = [];
  for (const file of files) changes.push(...(await stageFile(file, file.path === manifestFile, stager)));
  if (!files.some(({ path }) => path === manifestFile) && stager.current(manifestFile))
    changes.push({ path: manifestFile, phase: "manifest" });
  return changes;
}

function stageFile({ path, text }: PlannedFile, isManifest: boolean, stager: Stager): Promise<FileChange[]> {
  const old = stager.current(path);
  if (text.startsWith(`---\n${PAGE_MARK}`)) {
    refuseIfTaken(path, old);
    // A Markdown file of the same name would take the page's address too.
    const rival = asMarkdown(path);
    if (path.endsWith("/index.html")) refuseIfTaken(rival, stager.current(rival));
  }
  return stager.put(path, text, isManifest ? "manifest" : "data", old);
}

const asMarkdown = (page: string) => page.replace(/html$/, "md");

function refuseIfTaken(file: string, content: Buffer | undefined): void {
  if (!content || isOurPage(content)) return;
  const hint = "Move your file, or choose another address with the setting pages_url.";
  refuse({ file, message: "is your own file, but a generated page needs this path.", hint });
}

const removal = (path: string): FileChange => ({ path, phase: "removal" });

/**
 * Years share the index page, and may share photos. So removals and leftovers wait until all years are staged. This adds
 * each year's removals to its changes, and gives what belongs to no one year. `asked` are the years of the run.
 */
export async function stageShared(
  site: Site,
  facts: SiteFacts,
  years: StagedYear[],
  asked: number[],
  stager: Stager,
): Promise<Staged> {
  const stagedOf = (year: number) => years.find(({ manifest }) => manifest.year === year);
  const manifests = facts.years.flatMap(
    ({ year, previous }) => stagedOf(year)?.manifest ?? previous.sides.map(({ manifest }) => manifest),
  );
  const listed = manifests.flatMap((manifest) => listedFiles(site, manifest)).map(({ path }) => path);
  const revisions = years.map(({ built, manifest }) => ({ ...built.input.folder, manifest }));
  const unneeded = unneededFiles(site, revisions, listed);
  for (const [at, year] of years.entries())
    year.changes = year.changes.concat((unneeded[at] ?? []).map(removal));

  const yearOf = (path: string) => site.classify(path).year;
  const unreadable = facts.years.flatMap(({ year, previous, errors }) =>
    !stagedOf(year) && (previous.damage || errors.length > 0) ? year : [],
  );
  const leftovers = findLeftovers(site, [...listed, ...unneeded.flat()]).filter(
    (path) => !unreadable.includes(yearOf(path) ?? 0),
  );
  // A page says that it is ours, so it can be deleted. Any other file may be the author's.
  const pages = leftovers.filter(
    (path) =>
      asked.some((year) => year === (yearOf(path) ?? year)) &&
      site.classify(path).kind === "page" &&
      !isBackup(path) &&
      isOurPage(site.files.read(path) as Buffer),
  );
  const hasIndex = site.settings.pages && asked.length > 0 && manifests.some(({ index }) => index);
  const index = hasIndex ? await stageIndex(indexPage(facts, manifests), stager) : [];
  const planned = new Set(unneeded.flat());
  const others = leftovers.filter((path) => !pages.includes(path));
  return {
    changes: [...index, ...pages.map(removal)].filter(({ path }) => !planned.has(path) && planned.add(path)),
    warnings: [
      ...leftoverProblem(
        others.filter((path) => !isBackup(path)),
        "Delete it.",
      ),
      ...others.filter(isBackup).map((file): Warning => {
        const message =
          "is a leftover: an earlier version of a file, which may hold text that you took back.";
        return { file, message, hint: "Delete it.", only: { untilIgnored: file }, folds: true };
      }),
    ].map((problem) => ({ ...problem, advisory: true, failsCheck: true })),
  };
}

async function stageIndex(page: PlannedFile, stager: Stager): Promise<FileChange[]> {
  const changes = await stageFile(page, false, stager);
  // Version 0.1.0 wrote it as Markdown. That file would keep the address, even while an old manifest lists it.
  const old = asMarkdown(page.path);
  return stager.current(old) ? [...changes, removal(old)] : changes;
}
