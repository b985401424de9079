// Warns about a year's verdicts. An entry is named by its date, and by its title only if that is public now.

import { groupBy } from "../../base/collections.js";
import type { Problem } from "../../base/problems.js";
import { countReasons, describeCounts, REASONS } from "../../base/reasons.js";
import type { Warning } from "../../base/report.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { exactDay } from "../../dayone/entries.js";
import { selectionDigest } from "../../dayone/import-record.js";
import type { Journal } from "../../dayone/journals.js";
import type { ClassifiedEntry } from "../../dayone/selection.js";
import type { Verdict } from "../../decide/facts.js";
import { Repository } from "../../git/repository.js";
import type { Modifier } from "../../modifiers/parse.js";
import { entryParts } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { isOurOutput } from "../../site/strays.js";
import { categoryFiles, needsExportHint, unreadableExports } from "./clashes.js";
import type { ReadCopy, ReadExport } from "./copies.js";
import type { DecidedYear, ReadYear, Scope } from "./site-facts.js";
import { looksLikeDiary, notConvertedWarning, wholeJournalWarning } from "./whole-journals.js";
import type { YearFolder } from "./year-folder.js";

type Entry = Verdict<ReadCopy>;

interface Year {
  decided: DecidedYear;
  verdicts: Entry[];
  categories: {
    name: string;
    from?: ReadExport;
    modifier?: Modifier;
    warnings: Problem[];
    modified: { cards: Card[]; warnings: Problem[] };
  }[];
}

const entries = (list: unknown[]) => countNoun(list.length, "entry", "entries");

/** An entry's day, from its copy or else from the manifest. "" if neither has it. */
export const dayOf = ({ id, copy }: Pick<Entry, "id" | "copy">, { previous }: YearFolder) =>
  previous.categories.flatMap((record) => record.entries).find((entry) => entryParts(entry).includes(id))
    ?.day ?? (copy?.entry ? exactDay(copy.entry) : "");

function nameEntries(list: Entry[], folder: YearFolder, cards: Card[] = []): string {
  const names = list.map((verdict) => {
    const title = cards.find(({ sources }) => sources.includes(verdict.id))?.title;
    return [dayOf(verdict, folder), title && quote(title)].filter(Boolean).join(" ");
  });
  return listSome(names.sort(), 10);
}

/** Names the entries that each export would have changed, if it were not in doubt. `accept` says how to use it anyway. */
export function doubtWarnings(
  { year, folder, hides }: ReadYear,
  verdicts: Entry[],
  accept: string,
  cards: Card[] = [],
): Warning[] {
  const doubted = verdicts.filter(
    ({ id, past, isDoubted }) => isDoubted && !past?.hiddenBy && !hides.has(id),
  );
  return [...groupBy(doubted, ({ from }) => from?.file)].map(([file, list]) => {
    const message = `may be out of date for ${entries(list)} of ${year}, so the site stays as it is there: ${nameEntries(list, folder, cards)}.`;
    const hint = "Export the journal from Day One again, once it has synced.";
    return {
      file,
      message,
      hint: `${hint} To use this export as it is, which may publish what you took back, ${accept}`,
      advisory: true,
      forPage: { file, message, hint },
    };
  });
}

export function yearWarnings(site: Site, { decided, verdicts, categories }: Year, scope: Scope): Warning[] {
  const { year, folder, exports, hides, isAsked } = decided;
  const cards = categories.flatMap(({ modified }) => modified.cards);
  const named = (list: Entry[]) => nameEntries(list, folder, cards);
  const about = (
    list: Entry[],
    fileOf: (verdict: Entry) => string | undefined,
    warn: (list: Entry[], file: string) => Warning,
  ) =>
    [...groupBy(list, fileOf)].flatMap(([file, some]): Warning | [] =>
      file ? { file, advisory: true, ...warn(some, file) } : [],
    );
  const processedOf = ({ past }: Entry) => past && site.processedFile(year, past.category);
  const published = verdicts.filter(({ kind }) => kind === "published");
  const unmerged = verdicts.filter(
    (one) =>
      one.kind === "leftOut" &&
      one.reason === "heldBack" &&
      one.next &&
      !one.next.state &&
      dayOf({ id: one.id }, folder),
  );

  const aboutEntries = [
    ...about(unmerged, processedOf, (list) => ({
      message: `loses ${entries(list)} for now, because another entry that was merged with them has changed or gone: ${named(list)}.`,
      hint: needsExportHint(site, year),
      only: "once",
    })),
  ];
  if (!isAsked) return aboutEntries;

  const names = categories.map(({ name }) => name);
  const used = exports.filter(
    (from) => scope.category === undefined || categories.some((category) => category.from === from),
  );
  return [
    ...folder.warnings,
    ...unreadableExports(site, folder, scope, false),
    ...used.flatMap((from) => [...from.warnings(), ...exportWarnings(site, decided, from, categories)]),
    ...decided.skipped.map(({ source }) => notConvertedWarning(site, year, source)),
    ...doubtWarnings(decided, verdicts, `run: ${site.command(`process ${year} --accept`)}`, cards),
    ...aboutEntries,
    ...categories.flatMap(({ modifier, warnings, modified }): Warning[] => [
      ...(modifier?.jekyllWarnings ?? []).map((warning) => ({ ...warning, failsCheck: true as const })),
      ...warnings,
      ...modified.warnings,
      ...(modifier ? pickWarnings(modifier, verdicts, folder) : []),
    ]),
    ...about(
      published.filter(({ id }) => hides.has(id) && hides.get(id)?.every((file) => file !== modifierOf(id))),
      processedOf,
      (list) => ({
        message: `still has ${entries(list)} that ${listSome([...new Set(list.flatMap(({ id }) => hides.get(id) ?? []))])} hides, since it was published here first: ${named(list)}.`,
        hint: "To hide an entry here too, hide it in curate, or put the same rule in this category's modifier.",
      }),
    ),
    ...about(
      published,
      ({ past }) => (past?.hiddenBy && !site.files.has(past.hiddenBy) ? past.hiddenBy : undefined),
      (list) => ({
        message: `is gone, which publishes ${entries(list)} that it hid.`,
        hint: "If you did not mean to delete it, restore it from git and run again before you commit.",
        only: "once",
      }),
    ),
    ...folder.previous.categories.flatMap(({ name }): Warning | [] => {
      if (!decided.category(name).isAsked || names.includes(name)) return [];
      const message = "is no longer published: its journal is a diary, and no entry of this year goes here.";
      const hint =
        'If that is not what you want, correct its picks, or the tags in the setting "categories".';
      return {
        file: site.processedFile(year, name),
        message,
        hint,
        advisory: true,
        only: "once",
        forPage: null,
      };
    }),
    ...categoryFiles(site, decided, names).foreign.flatMap(({ file }) => foreignWarnings(site, file)),
    ...(site.settings.commit_exports ? [] : folder.raw.map((file) => unignoredWarning(site, file))),
    ...(folder.raw.length > 0 && site.servesData ? [servedExportsWarning(site, year)] : []),
  ];

  function modifierOf(id: string) {
    return categories.find(({ modified }) => modified.cards.some(({ sources }) => sources.includes(id)))
      ?.modifier?.file;
  }
}

/** Warns that other exports have newer text for a year's entries, which a run on that year would have to publish. */
export function newerTextWarnings(site: Site, { year, folder, verdicts }: DecidedYear): Warning[] {
  const outdated = verdicts.filter(({ kind, contradictedBy }) => kind === "published" && contradictedBy);
  return [...groupBy(outdated, ({ contradictedBy }) => contradictedBy)].map(([file, list]) => ({
    file,
    message: `has newer text for ${entries(list)} of ${year}, so the site may still show words that you have removed: ${nameEntries(list, folder)}.`,
    hint: `Put a new export in ${site.data.of(year)}, or import one for ${year}, and run: ${site.processCommand(year)}`,
    advisory: true,
  }));
}

function exportWarnings(
  site: Site,
  { year, choice, category }: DecidedYear,
  from: ReadExport,
  categories: Year["categories"],
): Warning[] {
  const { file, source } = from;
  const { importRecord: imported, route } = source;
  const warnings: Warning[] = [];
  const lacksYears = from.categories.some(
    (name) =>
      category(name).takesAllDates && !imported?.allDates.some((label) => choice.nameOf(label) === name),
  );
  if (imported && (lacksYears || imported.chosenBy !== selectionDigest(route, choice.selection))) {
    const what = lacksYears ? "all dates were asked for" : "the tags, private_tags or private_notes changed";
    const message = `was imported before ${what}, and holds only what was chosen then.`;
    warnings.push({ file, message, hint: "Import the diary again, without --merge." });
  }
  if (looksLikeDiary(from))
    warnings.push({
      ...wholeJournalWarning(site, source),
      only: { untilCommitted: site.processedFile(year, from.categories[0] ?? "") },
    });
  const isIdle =
    !categories.some((one) => one.from === from) &&
    ![...from.copies.values()].some(({ leftOut }) => !leftOut);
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
  const advice = tags
    ? `The listed tags are ${tags}. Tag entries in Day One and export again, or correct the list.`
    : "Choose entries with the curate command, giving it the path of the diary.";
  return {
    file,
    message: `has no chosen entry${year ? ` of ${year}` : ""} in ${quote(route?.name ?? "")}${counts && ` (${counts})`}.`,
    hint:
      route?.tags && entries.length > 0
        ? advice
        : "If it should have some, let Day One finish syncing and export again.",
  };
}

/** The picks that publish nothing, except those whose entry an earlier run has taken down. */
export function idlePicks({ pickedUuids }: Modifier, verdicts: Entry[], folder: YearFolder) {
  return [...pickedUuids].flatMap(([id, uuid]) => {
    const own = verdicts.filter((verdict) => verdict.id === id);
    const [verdict] = own;
    if (own.some(({ kind, isDoubted }) => kind !== "leftOut" || isDoubted) || verdict?.past?.state) return [];
    const reason = verdict?.kind === "leftOut" ? verdict.reason : "absent";
    return { id, uuid, reason, day: verdict && dayOf(verdict, folder), wasPublished: Boolean(verdict?.past) };
  });
}

/** A pick that was taken down is named once. One that has never been published may be a mistake. */
export const pickWarnings = (modifier: Modifier, verdicts: Entry[], folder: YearFolder): Warning[] =>
  idlePicks(modifier, verdicts, folder).map(({ uuid, reason, day, wasPublished }) => ({
    file: modifier.file,
    message: `picks ${day ? `the entry of ${day}` : "an entry"} (${uuid}), which is left out: ${REASONS[reason].one}.`,
    hint: 'Import the diary again if the entry should be there. Otherwise, remove the pick in curate, or take its uuid out of "pick".',
    ...(wasPublished && { only: "once" }),
    forPage: null,
  }));

/** A file in our own format that was never committed is more likely ours than an earlier script's. */
function foreignWarnings(site: Site, file: string): Warning[] {
  const message = `has no export and is in no manifest, so it is left alone until you run "${site.command("adopt")}".`;
  const foreign: Warning = { file, message, advisory: true, folds: true };
  if (!isOurOutput(site, file) || !Repository.around(site.disk.root)) return [foreign];
  return [
    { ...foreign, only: { ifCommitted: file } },
    {
      file,
      message:
        "is in no manifest, and seems to be left over from a run that was undone. It may hold entries that you took back.",
      hint: `Delete it. If a script of your own wrote it, run: ${site.command("adopt")}`,
      advisory: true,
      only: { untilCommitted: file },
    },
  ];
}

export const unignoredWarning = (site: Site, file: string): Warning => ({
  file,
  message: "is not ignored by git, and contains your locations and private notes.",
  hint: `Ignore zips and "DayOne exports" with: ${site.command("init")}\nMove anything else out of the site. If git already tracks it, use git rm --cached as well.`,
  only: { untilIgnored: file },
  folds: true,
});

const servedExportsWarning = (site: Site, year: number): Problem => ({
  file: site.data.of(year),
  message: "holds exports, and Jekyll copies this folder into the built site.",
  hint: `Add "${site.data.base}" to exclude: in ${site.config.file}, or use a folder that starts with "_".`,
});
