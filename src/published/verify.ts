import { posix } from "node:path";
import { planYears } from "../convert.js";
import { changedPaths } from "../outputs/changes.js";
import { type Plan, resultOf } from "../outputs/year.js";
import { carriesLocation } from "../photos/clean.js";
import type { Problem } from "../problems.js";
import type { Report } from "../report.js";
import { PROCESSED } from "../site/names.js";
import { parseProcessed } from "../site/processed.js";
import type { Site } from "../site/site.js";
import { sameFor } from "../text/words.js";

/** Holds the outputs against their schema, and against what `process` would write. */
export async function checkOutputs(site: Site, years: number[], withoutExports = false): Promise<Report> {
  const { plans, errors: faults } = await planYears(site, years, { withoutExports });
  const invalid = years.flatMap((year) => invalidProcessedFiles(site, year));
  const errors = [
    ...invalid,
    ...faults,
    ...plans.flatMap((plan) => [...plan.hazards, ...staleOutputs(plan)]),
  ];
  const warnings = plans.flatMap((plan) => plan.warnings);
  const reports = plans.map((plan) => resultOf(plan).report);
  return { ok: errors.length === 0, dryRun: true, years: reports, warnings, errors };
}

export function locatedPhotos(site: Site, paths: string[]): Problem[] {
  const isLocated = (path: string) => carriesLocation(site.files.read(path) ?? Buffer.alloc(0));
  const located = paths.filter((path) => !/\.(mp4|mov|zip)$/i.test(path) && isLocated(path));
  const hint = "Remove its metadata, or move it away. A photo that a modifier names is published clean.";
  return located.map((file) => ({ file, message: "carries the location where it was taken.", hint }));
}

function invalidProcessedFiles(site: Site, year: number): Problem[] {
  const dir = site.data.of(year);
  return site.files.list(dir).flatMap((name) => {
    const bytes = PROCESSED.test(name) ? site.files.read(`${dir}/${name}`) : undefined;
    const issue = bytes && parseProcessed(bytes).error?.issues[0];
    if (!issue) return [];
    const at = issue.path.length > 0 ? `, at ${issue.path.join(".")}` : "";
    const hint = `Run "npm run dayone:process ${year}" with its export in place, or restore it from git.`;
    return { file: `${dir}/${name}`, message: `does not fit the schema of a processed file${at}.`, hint };
  });
}

function staleOutputs({ site, year, previous, changes }: Plan): Problem[] {
  const isStaged = site.files !== site.disk;
  const hint = `Run "npm run dayone:process ${year}", then ${isStaged ? "stage its inputs and outputs together" : "commit the result"}.`;
  const { added, changed, removed } = changedPaths(changes);
  const about = (paths: string[], fault: string): Problem[] => {
    // The manifest follows from the rest, so it is named only where it is the one difference.
    const isAlone = added.length + changed.length + removed.length === 1;
    const [file, ...others] = paths.filter((path) => isAlone || path !== previous.file);
    const names = others.map((path) => posix.basename(path));
    return file ? [{ file, message: `${fault}.${sameFor(names)}`, hint }] : [];
  };
  const asStaged = isStaged ? " as staged" : "";
  return [
    ...about(added, isStaged ? "is not staged, and should be" : "is missing"),
    ...about(changed, `is out of date${asStaged}: it differs from what process would write`),
    ...about(removed, "is no longer published, and should be gone"),
  ];
}
