import { posix } from "node:path";
import { planYears } from "../convert.js";
import { type Change, changedPaths } from "../outputs/changes.js";
import { type Plan, resultOf } from "../outputs/year.js";
import { carriesLocation } from "../photos/clean.js";
import type { Problem } from "../problems.js";
import type { Report } from "../report.js";
import { PHOTO, PROCESSED } from "../site/names.js";
import { parseProcessed } from "../site/processed.js";
import type { Site } from "../site/site.js";
import { sameFor } from "../text/words.js";
import { unrecordedFiles } from "./foreign.js";
import { distinctWarnings } from "./foreign-notice.js";
import { MANIFEST_VERSION } from "./manifest-schema.js";

/** Holds the outputs against their schema, and against what `process` would write. */
export async function checkOutputs(site: Site, years: number[], withoutExports = false): Promise<Report> {
  const { plans, errors: faults } = await planYears(site, years, { withoutExports });
  const invalid = years.flatMap((year) => invalidProcessedFiles(site, year));
  const stale = plans.flatMap((plan) => [...plan.hazards, ...(isOnlyOlder(plan) ? [] : staleOutputs(plan))]);
  const errors = [...invalid, ...faults, ...stale];
  const warnings = plans.flatMap((plan) => [...plan.warnings, ...(isOnlyOlder(plan) ? [older(plan)] : [])]);
  const reports = plans.map((plan) => resultOf(plan).report);
  return {
    ok: errors.length === 0,
    dryRun: true,
    years: reports,
    warnings: distinctWarnings(site.disk.root, warnings),
    errors,
  };
}

export function locatedPhotos(site: Site, paths: string[]): Problem[] {
  const isLocated = (path: string) => carriesLocation(site.files.read(path) ?? Buffer.alloc(0));
  const located = paths.filter((path) => !/\.(mp4|mov|zip)$/i.test(path) && isLocated(path));
  const hint = "Remove its metadata, or move it away. A photo that a modifier names is published clean.";
  return located.map((file) => ({ file, message: "carries the location where it was taken.", hint }));
}

function invalidProcessedFiles(site: Site, year: number): Problem[] {
  const dir = site.data.of(year);
  // One that no manifest lists is someone else's, or is about to be written afresh.
  const foreign = unrecordedFiles(site, year);
  return site.files.list(dir).flatMap((name) => {
    const bytes =
      PROCESSED.test(name) && !foreign.includes(`${dir}/${name}`)
        ? site.files.read(`${dir}/${name}`)
        : undefined;
    const issue = bytes && parseProcessed(bytes).error?.issues[0];
    if (!issue) return [];
    const at = issue.path.length > 0 ? `, at ${issue.path.join(".")}` : "";
    const hint = `Run "${site.processCommand(year)}" with its export in place, or restore it from git.`;
    return { file: `${dir}/${name}`, message: `does not fit the schema of a processed file${at}.`, hint };
  });
}

/** An earlier release wrote this year, and today's would publish the same entries and photos. */
function isOnlyOlder({ site, previous, changes }: Plan): boolean {
  const isOlder = previous.versions.some(({ version }) => version < MANIFEST_VERSION) && !previous.damage;
  const isOurPhoto = (path: string) => site.photos.split(path) && PHOTO.test(posix.basename(path));
  const isContent = ({ path, isNew, turn }: Change) =>
    PROCESSED.test(path) || (isOurPhoto(path) && (isNew || turn === "removal"));
  return isOlder && !changes.some(isContent);
}

const older = ({ site, year, previous }: Plan): Problem => ({
  file: previous.file,
  message: "was written by an earlier version of dayone-jekyll.",
  hint: `Run "${site.processCommand(year)}", and commit the result. It needs no export.`,
  advisory: true,
});

function staleOutputs({ site, year, previous, changes }: Plan): Problem[] {
  const isStaged = site.files !== site.disk;
  const hint = `Run "${site.processCommand(year)}", then ${isStaged ? "stage its inputs and outputs together" : "commit the result"}.`;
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
