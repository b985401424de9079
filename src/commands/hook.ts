import type { EntryChange, SiteChanges } from "../base/changes.js";
import { groupBy } from "../base/collections.js";
import type { Problem } from "../base/problems.js";
import { NOTHING_DONE } from "../base/report.js";
import { countNoun } from "../base/words.js";
import { mayBeRaw, SNIFF_BYTES } from "../dayone/sniff.js";
import { filteredBlobs, type GitBlob, readBlobHeads, stagedBlobs } from "../git/blobs.js";
import { Repository } from "../git/repository.js";
import type { HookReport } from "../guard/commit.js";
import { detectFormat } from "../photos/format.js";
import { readCache, unchangedSite } from "../pipeline/cache.js";
import { runOnSite } from "../pipeline/run.js";
import { changeLines } from "../print/summary.js";
import { commandIn, processCommandIn } from "../site/package-manager.js";
import { classifyPath, EXPORTED_MEDIA, escapePattern, type Layout, MANIFEST } from "../site/paths.js";
import type { Command, Progress } from "./command.js";

/** What the pre-commit hook runs: `process` if there is a reason, and then the checks on what is staged. */
export const hookCommand: Command = async (root, _, progress) => {
  const report = await runOnSite({ site: root }, () => hook(root, progress));
  const changes = ("siteChanges" in report && report.siteChanges) || [];
  const advice = "gitAdd" in report && report.gitAdd ? ["To publish this:", report.gitAdd] : [];
  const last = report.ok ? [] : ["", "The commit was stopped.", ...advice];

  const errors = firstProblems(report.errors, 20, "error", commandIn(root, "check --staged"));
  const room = SCREEN - last.length - countLines(errors);
  const warnings = firstProblems(report.warnings, Math.min(14, room - 4), "warning", processCommandIn(root));
  return {
    report,
    lines: fittedChanges(changes, room - countLines(warnings)),
    shown: { errors, warnings },
    last,
  };
};

/** The most lines that the hook prints. */
const SCREEN = 40;

const countLines = (problems: Problem[]) =>
  problems.flatMap(({ message, hint }) =>
    [message, ...(hint ? [hint] : [])].flatMap((text) => text.split("\n")),
  ).length;

/** As many problems as fit in these lines, and a last one that counts the rest. `command` shows them all. */
function firstProblems(problems: Problem[], lines: number, kind: string, command: string): Problem[] {
  if (countLines(problems) <= lines) return problems;
  const shown = problems.filter((_, at) => countLines(problems.slice(0, Math.min(at, lines) + 1)) < lines);
  return [
    ...shown,
    {
      message: `and ${countNoun(problems.length - shown.length, `more ${kind}`)}. To see all, run: ${command}`,
    },
  ];
}

/** The changes, with as many entries as fit in these lines. */
function fittedChanges(changes: SiteChanges, lines: number): string[] {
  for (let shown = lines; shown >= 0; shown--) {
    const fitted = changeLines(changes, shown);
    if (fitted.length <= lines) return fitted;
  }
  const totals = [...groupBy(changes, ({ year }) => year)].map(([year, own]) => {
    const count = (...kinds: EntryChange["kind"][]) => own.filter(({ kind }) => kinds.includes(kind)).length;
    return `${year}  ${count("goesPublic")} new, ${count("updated", "moves")} changed and ${count("takenDown")} removed entries`;
  });
  return totals.length <= lines ? totals : [...totals.slice(0, lines - 1), "and later years"];
}

async function hook(root: string, progress: Progress): Promise<HookReport> {
  const repository = Repository.require(root);
  const staged = stagedBlobs(repository);
  const last = unchangedSite(root, readCache(root));
  const isSettled = last?.isSettled && !hasUnstagedManifest(repository, last.layout);
  if (isSettled && (await holdsOnlyOtherFiles(repository, staged, last.layout))) return NOTHING_DONE;
  const { guardCommit } = await import("../guard/commit.js");
  return guardCommit(root, repository, staged, progress);
}

/** Every take-down changes a manifest. So none waits to be staged while they are all as the index has them. */
function hasUnstagedManifest(repository: Repository, { data }: Layout): boolean {
  const pattern = `${escapePattern(repository.prefix + data).replaceAll(":year", "*")}/${MANIFEST}`;
  return repository.ask("ls-files", "--modified", "--", `:(glob)${pattern}`) !== "";
}

/** Most commits hold only posts and styles. Those pass without loading the settings or the converter. */
async function holdsOnlyOtherFiles(
  repository: Repository,
  staged: GitBlob[],
  layout: Layout,
): Promise<boolean> {
  // The staged settings may give another layout, so each file is also classified by its name alone.
  const isOther = (path: string) =>
    !EXPORTED_MEDIA.test(path) &&
    [layout, undefined].every((one) => classifyPath(path, one).kind === "other");
  if (!staged.every(({ path }) => isOther(repository.inSite(path)))) return false;
  for await (const { bytes } of readBlobHeads(repository, staged, SNIFF_BYTES)) {
    if (detectFormat(bytes) || mayBeRaw(bytes)) return false;
  }
  return filteredBlobs(repository, staged).length === 0;
}
