// Warns about a year's exports, modifiers and verdicts.

import { groupBy } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import type { Problem } from "../../base/problems.js";
import { countReasons, describeCounts, REASONS } from "../../base/reasons.js";
import type { Warning } from "../../base/report.js";
import { listSome, quote } from "../../base/words.js";
import { leftOutWarnings } from "../../dayone/entries.js";
import { selectionDigest } from "../../dayone/import-record.js";
import type { Journal } from "../../dayone/journals.js";
import type { ClassifiedEntry } from "../../dayone/selection.js";
import type { Modifier } from "../../modifiers/parse.js";
import { writeProcessed } from "../../site/data-files.js";
import { isLive } from "../../site/history.js";
import type { SiteInfo } from "../../site/site-info.js";
import { chosenCopies } from "../decide/copies.js";
import type { YearExport } from "../decide/types.js";
import { looksLikeDiary } from "../decide/year-input.js";
import type { ProcessedFile, SiteFacts } from "../read/facts.js";
import { needsExportHint } from "./category.js";
import { categoryFiles, unreadableExports } from "./clashes.js";
import { dayOf, type Outcome, warnByFile, type YearOutcomes } from "./entry-warnings.js";
import { heldBackWarnings, misplacedWarnings } from "./waiting.js";
import { diaryUnderOtherName, wholeJournalWarning } from "./whole-journals.js";
import type { BuiltYear } from "./year.js";

export function yearWarnings(built: BuiltYear): Warning[] {
  const { input } = built;
  const { facts, site, scope, year, folder, hides } = input;
  const categories = built.categories.map(({ ruled }) => ruled);
  const processedOf = ({ past }: Outcome) => past && site.processedFile(year, past.category);
  const unmergedIn = (one: Outcome) =>
    one.reason === "heldBack" && isLive(one.next) && dayOf({ id: one.id }, folder) && processedOf(one);
  const unmerged = warnByFile(built, unmergedIn, (count, names) => ({
    message: `loses ${count} for now, because another entry that was merged with them has changed or gone: ${names}.`,
    hint: needsExportHint(site, year),
    only: "once",
  }));
  if (!built.decided.isReported) return unmerged;

  const keptIn = (one: Outcome) =>
    one.kind === "published" &&
    hides.get(one.id)?.every((file) => file !== input.category(one.category).modifier?.file) &&
    processedOf(one);
  const modifiers = new Set(facts.years.flatMap((one) => one.modifiers.map(({ file }) => file)));
  const wasHiddenBy = ({ kind, past }: Outcome) =>
    kind === "published" && past?.hiding && !modifiers.has(past.hiding.modifier) && past.hiding.modifier;
  const names = categories.map(({ name }) => name);
  const dropped = folder.previous.categories.filter(
    ({ name }) => input.category(name).isAsked && !names.includes(name),
  );
  const isUsed = (from: YearExport) =>
    scope.category === undefined || categories.some((one) => one.from === from);
  return [
    ...folder.warnings,
    ...unreadableExports(input, false),
    ...input.exports.filter(isUsed).flatMap((from) => exportWarnings(built, from)),
    ...input.skipped.map(({ file }): Warning => {
      const hint = `If all of it is meant to be public, run: ${site.processCommand(year)}`;
      return { file, message: "looks like a diary, so the hook has left it out.", hint, advisory: true };
    }),
    ...heldBackWarnings(built, built.decided.ages),
    ...misplacedWarnings(built),
    ...unmerged,
    ...categories.flatMap(({ modifier, followed, modified }): Warning[] => [
      ...(modifier?.jekyllWarnings ?? []).map((warning) => ({ ...warning, failsCheck: true as const })),
      ...[...followed, modified].flatMap(({ warnings }) => warnings),
      ...(modifier ? pickWarnings(modifier, built) : []),
    ]),
    ...warnByFile(built, keptIn, (count, named, list) => ({
      message: `still has ${count} that ${listSome([...new Set(list.flatMap(({ id }) => hides.get(id) ?? []))])} hides, since it was published here first: ${named}.`,
      hint: "To hide an entry here too, hide it in curate, or put the same rule in this category's modifier.",
    })),
    ...warnByFile(built, wasHiddenBy, (count) => ({
      message: `is gone, which publishes ${count} that it hid.`,
      hint: "If you did not mean to delete it, restore it from git and run again before you commit.",
      only: "once",
    })),
    ...dropped.map(({ name }) => ({ file: site.processedFile(year, name), ...DROPPED })),
    ...categoryFiles(input, names).foreign.flatMap((file) => foreignWarnings(facts, file)),
    ...unignoredWarnings(site, folder.raw, folder.submodule),
    ...(folder.raw.length > 0 && site.servesData ? [servedExportsWarning(site, year)] : []),
  ];
}

const DROPPED: Warning = {
  message: "is no longer published: its journal is a diary, and no entry of this year goes here.",
  hint: 'If that is not what you want, correct its picks, or the tags in the setting "categories".',
  advisory: true,
  only: "once",
  forPage: null,
};

function exportWarnings(built: BuiltYear, from: YearExport): Warning[] {
  const { site, year, selection, nameOf, category } = built.input;
  const { file, source } = from;
  const { importRecord: imported, route } = source;
  const warnings: Warning[] = [...source.warnings, ...leftOutWarnings(file, from.entries, selection)];
  const lacksYears = from.categories.some(
    (name) => category(name).takesAllDates && !imported?.allDates.map(nameOf).includes(name),
  );
  if (imported && (lacksYears || imported.chosenBy !== selectionDigest(route, selection))) {
    const what = lacksYears ? "all dates were asked for" : "the tags, private_tags or private_notes changed";
    const message = `was imported before ${what}, and holds only what was chosen then.`;
    warnings.push({ file, message, hint: "Import the diary again, without --merge." });
  }
  const diary = diaryUnderOtherName(built.input, source);
  if (diary) warnings.push({ ...diary.problem, advisory: true });
  const untilCommitted = site.processedFile(year, from.categories[0] ?? "");
  if (looksLikeDiary(from)) warnings.push({ ...wholeJournalWarning(site, source), only: { untilCommitted } });
  const isIdle =
    !built.categories.some(({ ruled }) => ruled.from === from) && chosenCopies(from).length === 0;
  if (route?.tags && isIdle && !imported?.leftOut)
    warnings.push(nothingChosenWarning(source, from.entries, year));
  return warnings;
}

/** Without `year`, it is about all years. */
export function nothingChosenWarning(
  { file, route }: Journal,
  entries: ClassifiedEntry[],
  year?: number,
): Problem {
  const tags = listSome(route?.tags?.map(([tag]) => quote(tag)) ?? []);
  const counts = describeCounts(countReasons(entries.flatMap(({ leftOut }) => leftOut ?? []))).join(", ");
  const message = `has no chosen entry${year ? ` of ${year}` : ""} in ${quote(route?.name ?? "")}${counts && ` (${counts})`}.`;
  if (!route?.tags || entries.length === 0)
    return { file, message, hint: "If it should have some, let Day One finish syncing and export again." };
  const hint = tags
    ? `The listed tags are ${tags}. Tag entries in Day One and export again, or correct the list.`
    : "Choose entries with the curate command, giving it the path of the diary.";
  return { file, message, hint };
}

/** The picks that publish nothing, except those whose entry an earlier run has taken down. */
export function idlePicks({ pickedUuids }: Modifier, { verdicts, input }: YearOutcomes) {
  const byId = groupBy(pickedUuids.size > 0 ? verdicts : [], ({ id }) => id);
  return [...pickedUuids].flatMap(([id, uuid]) => {
    const own = byId.get(id) ?? [];
    const [verdict] = own;
    const past = verdict?.past;
    if (own.some(({ reason, isDoubted }) => !reason || isDoubted) || (past && !isLive(past))) return [];
    const reason = verdict?.reason ?? "absent";
    return {
      id,
      uuid,
      reason,
      day: verdict && dayOf(verdict, input.folder),
      wasPublished: past !== undefined,
    };
  });
}

/** A pick that was taken down is named once. One that has never been published may be a mistake. */
export const pickWarnings = (modifier: Modifier, year: YearOutcomes): Warning[] =>
  idlePicks(modifier, year).map(({ uuid, reason, day, wasPublished }) => ({
    file: modifier.file,
    message: `picks ${day ? `the entry of ${day}` : "an entry"} (${uuid}), which is left out: ${REASONS[reason].one}.`,
    hint: 'Import the diary again if the entry should be there. Otherwise, remove the pick in curate, or take its uuid out of "pick".',
    ...(wasPublished && { only: "once" }),
    forPage: null,
  }));

/** A file in our own format that was never committed is more likely ours than an earlier script's. */
function foreignWarnings(
  { site, isInGit }: SiteFacts,
  { file, entries, digest: actual }: ProcessedFile,
): Warning[] {
  const adopt = site.command("adopt");
  const message = `has no export and is in no manifest, so it is left alone until you run "${adopt}".`;
  const foreign: Warning = { file, message, advisory: true, folds: true };
  const isAsWeWrite = entries && digest(writeProcessed(entries)) === actual;
  if (!isAsWeWrite || !isInGit) return [foreign];
  const undone =
    "is in no manifest, and seems to be left over from a run that was undone. It may hold entries that you took back.";
  const hint = `Delete it. If a script of your own wrote it, run: ${adopt}`;
  return [
    { ...foreign, only: { ifCommitted: file } },
    { file, message: undone, hint, advisory: true, only: { untilCommitted: file } },
  ];
}

/** `submodule` is the git submodule that the exports lie in, if any. */
export const unignoredWarnings = (site: SiteInfo, exports: string[], submodule?: string): Warning[] =>
  (site.settings.commit_exports ? [] : exports).map((file) => ({
    file,
    message: submodule
      ? `lies in the git submodule ${submodule}, where the site's .gitignore and hook don't protect it.`
      : "is not ignored by git, and contains your locations and private notes.",
    hint: submodule
      ? "It contains your locations and private notes. Set dayone.data_dir to a folder outside the submodule, and move it there."
      : `Ignore zips and "DayOne exports" with: ${site.command("init")}\nMove anything else out of the site. If git already tracks it, use git rm --cached as well.`,
    only: { untilIgnored: file },
    folds: true,
  }));

const servedExportsWarning = (site: SiteInfo, year: number): Problem => ({
  file: site.data.of(year),
  message: "holds exports, and Jekyll copies this folder into the built site.",
  hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
});
