import { posix } from "node:path";
import { decode } from "../base/decode.js";
import { lineAt } from "../base/lines.js";
import type { Problem } from "../base/problems.js";
import type { Report, Warning } from "../base/report.js";
import { alsoAffects } from "../base/words.js";
import { carriesLocation } from "../photos/clean.js";
import { type ConvertOptions, convert } from "../pipeline/convert.js";
import type { YearFolder } from "../pipeline/read/facts.js";
import { readSite } from "../pipeline/read/read-site.js";
import { dueWarnings } from "../pipeline/report.js";
import type { StagedYear } from "../pipeline/write/stage.js";
import { changedPaths, type FileChange } from "../pipeline/write/stager.js";
import {
  type CategoryRecord,
  MANIFEST_VERSION,
  type Manifest,
  manifestSchema,
} from "../site/manifest-schema.js";
import { isInPhotoFolder, WORDS_FILE } from "../site/paths.js";
import type { Site } from "../site/site.js";
import { earlierPhotoNames } from "../site/strays.js";
import { parseDocuments } from "../site/yaml.js";

/** Checks the outputs against their schema, and against what `process` would write. */
export async function checkOutputs(site: Site, scope: ConvertOptions): Promise<Report> {
  const facts = await readSite(site, scope);
  const { report, years, shared } = await convert(site, { ...scope, facts });
  const asked = facts.years.filter(({ year }) => scope.years.length === 0 || scope.years.includes(year));
  const all = [...years, shared].flatMap(({ warnings }) => warnings).filter(({ only }) => only !== "once");
  const older = years.filter((one) => differsOnlyByVersion(site, one));
  const stale = years.filter((one) => !older.includes(one) && !differsOnlyByDate(one));
  const errors = [
    ...asked.flatMap((folder) => invalidProcessedFiles(site, folder)),
    ...report.errors,
    ...stale.flatMap(({ manifest, changes }) => staleOutputs(site, changes, manifest.year)),
    ...(older.length > 0 ? [] : staleOutputs(site, shared.changes)),
    ...dueWarnings(
      site.disk.root,
      all.filter(({ failsCheck }) => failsCheck),
    ).map(({ advisory: _, ...error }) => error),
  ];
  // Whether git ignores an export is left to the search for raw exports.
  const isWarning = ({ failsCheck, only }: Warning) =>
    !failsCheck && !(typeof only === "object" && "untilIgnored" in only);
  const warnings = dueWarnings(site.disk.root, [
    ...(report.ok ? all.filter(isWarning) : report.warnings),
    ...older.map((one) => olderVersionWarning(site, one)),
  ]);
  return {
    ok: errors.length === 0,
    dryRun: true,
    years: report.years,
    warnings,
    errors,
  };
}

export function findPhotosWithLocation(site: Site, paths: string[]): Problem[] {
  const isLocated = (path: string) => carriesLocation(site.files.read(path) ?? Buffer.alloc(0));
  const located = paths.filter(
    (path) => isInPhotoFolder(site.classify(path)) && !/\.(mp4|mov|zip)$/i.test(path) && isLocated(path),
  );
  const hint = "Remove its metadata, or move it away. A photo that a modifier names is published clean.";
  const earlier = earlierPhotoNames(site, located.length > 0 ? undefined : []);
  const adopt = `An earlier script's file shows it. To publish it without its metadata, run "${site.command("adopt")}" and then process.`;
  return located.map((file) => ({
    file,
    message: "contains the location where it was taken.",
    hint: earlier.has(posix.basename(file)) ? adopt : hint,
  }));
}

/** Jekyll loads the words of the views itself, and its whole build fails if it can't. */
export function unreadableWords(site: Site): Problem[] {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const { text, encoding } = decode(site.files.read(file) ?? Buffer.alloc(0));
  const crash = (what: string, hint: string, at = -1) => [
    {
      file,
      ...(at >= 0 && { line: lineAt(text, at) }),
      message: `${what}, which will crash Jekyll's build.`,
      hint,
    },
  ];
  if (encoding !== "UTF-8") return crash(`is saved as ${encoding}`, "Save it as UTF-8.");
  const odd = text.search(/[^\P{Cc}\t\n\r\x85]|[\ufffe\uffff]|^\t|\\ud[89a-f]/imu);
  if (odd >= 0)
    return crash(
      "has a control character, an indenting tab or an escape such as \\uD83D",
      "Type this line again.",
      odd,
    );
  const [error] = parseDocuments(text)[0]?.errors ?? [];
  return error ? crash("is not valid YAML", "Put the text of this line in double quotes.", error.pos[0]) : [];
}

function invalidProcessedFiles(site: Site, { year, previous }: YearFolder): Problem[] {
  // A file that no manifest lists is someone else's, or is about to be rewritten.
  return previous.categories.flatMap(({ name }) => {
    const { file, misfit } = previous.processed.find((one) => one.name === name) ?? {};
    if (previous.damage || misfit === undefined) return [];
    const at = misfit && `, at ${misfit}`;
    const hint = `Run "${site.processCommand(year)}" with its export in place.`;
    return { file, message: `does not fit the schema of a processed file${at}.`, hint };
  });
}

/** Whether an earlier release wrote this year, and this one would publish the same entries and photos. */
function differsOnlyByVersion(site: Site, { built, manifest, changes }: StagedYear): boolean {
  const { previous } = built.input.folder;
  const rulesOf = (categories: CategoryRecord[]) =>
    JSON.stringify(categories.map(({ digests, intro }) => [digests.modifier, intro]));
  if (rulesOf(previous.categories) !== rulesOf(manifest.categories)) return false;
  const isOlder = previous.sides.some((side) => side.manifest.version < MANIFEST_VERSION) && !previous.damage;
  const isContent = ({ path, isNew, phase }: FileChange) => {
    const { kind } = site.classify(path);
    return kind === "processed" || (kind === "photo" && (isNew || phase === "removal"));
  };
  return isOlder && !changes.some(isContent);
}

/** Whether the only news is the date of an export that publishes the same as the last. */
function differsOnlyByDate({ built, manifest, changes }: StagedYear): boolean {
  const { previous } = built.input.folder;
  const undated = ({ categories = [], history = [] }: Partial<Manifest> = {}) =>
    JSON.stringify(manifestSchema.parse({ ...manifest, categories, history, exported: undefined }));
  return (
    !previous.damage &&
    changes.every(({ path }) => path === previous.file) &&
    undated(previous.sides[0]?.manifest) === undated(manifest)
  );
}

const olderVersionWarning = (site: Site, { manifest: { year } }: StagedYear): Problem => ({
  file: site.manifestFile(year),
  message: "was written by an earlier version of dayone-jekyll.",
  hint: `Run "${site.processCommand(year)}", and commit the result. It needs no export.`,
  advisory: true,
});

function staleOutputs(site: Site, changes: FileChange[], year?: number): Problem[] {
  const isStaged = site.files !== site.disk;
  const hint = `Run "${site.processCommand(year)}", then ${isStaged ? "stage its inputs and outputs together" : "commit the result"}.`;
  const { added, changed, removed } = changedPaths(changes);
  const about = (paths: string[], fault: string): Problem[] => {
    // The manifest follows from the other files, so it is named only if nothing else differs.
    const isAlone = added.length + changed.length + removed.length === 1;
    const [file, ...others] = paths.filter((path) => isAlone || site.classify(path).kind !== "manifest");
    const names = others.map((path) => posix.basename(path));
    return file ? [{ file, message: `${fault}.${alsoAffects(names)}`, hint }] : [];
  };
  const asStaged = isStaged ? " as staged" : "";
  return [
    ...about(added, isStaged ? "is not staged, and should be" : "is missing"),
    ...about(changed, `is out of date${asStaged}: it differs from what process would write`),
    ...about(removed, "is no longer published, and should be gone"),
  ];
}
