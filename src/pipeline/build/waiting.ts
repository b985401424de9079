// Warns about entries that stay public although the author may have taken them back, and about those that wait to return.

import { posix } from "node:path";
import { cachedFor, groupBy } from "../../base/collections.js";
import { exportDate, isLater, latest } from "../../base/dates.js";
import type { Warning } from "../../base/report.js";
import { shellWord } from "../../base/words.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import { journalName } from "../../dayone/journals.js";
import { asDate, type RawEntry } from "../../dayone/raw-entry.js";
import { idOf, isPrivate } from "../../dayone/selection.js";
import { isLive } from "../../site/history.js";
import type { ExportAge } from "../decide/rules.js";
import { nameDigest } from "../decide/settings-digest.js";
import type { YearExport, YearInput } from "../decide/types.js";
import type { DecidedYear } from "../decide/years.js";
import { acceptCommandLine } from "./category.js";
import { type Outcome, publishedCards, warnByFile, type YearOutcomes } from "./entry-warnings.js";

/** Names the entries that each export would have changed, and says why it didn't. `before` is a command to run first. */
export function heldBackWarnings(
  year: YearOutcomes,
  ages: Map<YearExport, ExportAge>,
  before?: string,
): Warning[] {
  const { site, year: number } = year.input;
  return warnByFile(
    year,
    ({ from, isHeldBack }) => isHeldBack && from?.file,
    (count, names, list, file) => {
      const from = list[0]?.from as YearExport;
      const age = ages.get(from);
      const isOutdated = age?.isOutdated ?? false;
      const categoryOf = ({ past, copy }: Outcome) => (isLive(past) ? past.category : copy?.category) ?? "";
      // An outdated export is never offered if accepting it would bring back an entry that was taken down.
      const commands = [...groupBy(list, categoryOf)]
        .filter(([, own]) => !isOutdated || own.every(({ past }) => past?.state !== "takenDown"))
        .map(([name]) => acceptCommandLine(site, number, name));
      const run = ["run:", ...(before ? [before] : []), ...commands].join("\n  ");

      const areReturns = !isOutdated && list.every(({ kind }) => kind === "leftOut");
      const message = areReturns
        ? `has ${count} of ${number} that the site took down before, and no later edit. The site still leaves out: ${names}.`
        : `may be out of date for ${count} of ${number}, so the site stays as it is there: ${names}.`;
      const advice = areReturns
        ? "To publish an entry again, edit it in Day One and export again."
        : whyOutdated(from, age);
      const orAccept = areReturns
        ? `Or ${run}`
        : `To use this export as it is, which may publish what you took back, ${run}`;
      const orHide = list.some(({ kind }) => kind !== "leftOut")
        ? `\nTo take an entry down now, hide it in: ${site.command(`curate ${number}`)}`
        : "";
      const hint = advice + (commands.length > 0 ? `\n${orAccept}` : orHide);
      return { message, hint, forPage: { file, message, hint: areReturns ? hint : advice } };
    },
  );
}

function whyOutdated({ date }: YearExport, age: ExportAge | undefined): string {
  const again = "Export the journal from Day One again, once it has synced.";
  if (age?.isOlder && age.lastSeen && date && date.length > 4)
    return `It is dated ${exportDate(date)}, and the site has seen one of ${exportDate(age.lastSeen)}. A wrong clock or another time zone can cause that. ${again}`;
  if (date) return again;
  return "It has no date, like those of Day One's CLI, so only a later edit shows that it is newer. Let Day One sync, edit these entries, and export again.";
}

/** What a run says of any year, whether it was asked about it or not. */
export function waitingWarnings({ input, decisions }: DecidedYear): Warning[] {
  const year = { input, verdicts: decisions };
  const { site, folder, facts } = input;
  const unused = facts.years.flatMap((one) => one.unused.map(({ file }) => file));
  const useExport = (file: string, [first]: Outcome[]) => {
    const own = first?.from?.file;
    const process = site.processCommand(input.year);
    if (!/\.zip$/i.test(file) || unused.includes(file))
      return `Put a zip of this export in the place of ${own ?? `the one for ${input.year}`}, and run: ${process}`;
    if (facts.years.some(({ exports }) => exports.some((one) => one.file === file && one.by)))
      return `Import your diary for ${input.year}, and run: ${process}`;
    const target = own?.endsWith(".zip") ? own : `${site.data.of(input.year)}/${posix.basename(file)}`;
    return `To use it for ${folder.year} too, run:\n  cp ${shellWord(file)} ${shellWord(target)}\n  ${process}`;
  };
  return [
    ...warnByFile(
      year,
      ({ kind, contradictedBy }) => kind === "chosen" && contradictedBy,
      (count, names, list, file) => ({
        message: `has newer text for ${count} of ${input.year}, so the site may still show words that you have removed: ${names}.`,
        hint: useExport(file, list),
      }),
    ),
    ...deletedWarnings(
      year,
      input.otherExports.map(({ source }) => source),
      useExport,
    ),
  ];
}

/** The span of a journal's entries, their ids, and its latest edit. */
const extentOf = cachedFor((raws: RawEntry[]) => {
  const sorted = (key: "creationDate" | "modifiedDate") =>
    raws.flatMap((raw) => asDate(raw[key]) ?? []).sort();
  const dates = sorted("creationDate");
  return {
    first: dates[0],
    last: dates.at(-1),
    ids: new Set(raws.map(idOf)),
    edited: sorted("modifiedDate").at(-1),
  };
});

/** Finds published entries that a newer export of their journal lacks, although it has entries from before and after. */
export function deletedWarnings(
  year: YearOutcomes,
  journals: LoadedJournal[],
  hintFor: (file: string, list: Outcome[]) => string,
): Warning[] {
  const { input } = year;
  const cards = publishedCards(input.folder.previous);
  const whole = journals.filter(({ importRecord, raws }) => !importRecord && !raws[0]?.adopted);
  const byJournal = groupBy(
    whole.flatMap((journal) =>
      [...journal.names, journalName(journal.json)].map((name) => ({ name, journal })),
    ),
    ({ name }) => nameDigest(name),
  );
  const lackedBy = ({ id, kind, next, from }: Outcome) => {
    const date = cards.get(id)?.creationDate;
    if (kind !== "chosen" || !date || next.isAdopted) return undefined;
    const origin = from?.journal ?? input.category(next.category).journal ?? "";
    const lastSeen = latest(input.exported[origin], from?.date);
    const found = byJournal.get(origin)?.find(({ journal }) => {
      const { first, last, ids, edited } = extentOf(journal.raws);
      return (
        !ids.has(id) &&
        isLater(date, first) &&
        isLater(last, date) &&
        isLater(journal.json.date ?? edited, lastSeen ?? next.edited)
      );
    });
    return found?.journal.file;
  };
  return warnByFile(year, lackedBy, (count, names, list, file) => ({
    message: `is newer, and lacks ${count} of ${input.year} that the site still publishes: ${names}.`,
    hint: `They may have been deleted, or moved to another journal. ${hintFor(file, list)}`,
  }));
}

/** Warns about published entries that the author probably doesn't want where they are. */
export function misplacedWarnings(year: YearOutcomes): Warning[] {
  const { site, year: number } = year.input;
  const published = year.verdicts.filter(({ kind }) => kind === "published");
  const places = groupBy(published, ({ id }) => id);
  const isSecond = (one: Outcome) => places.get(one.id)?.[0] !== one;
  const isTaggedPrivate = ({ copy }: Outcome) =>
    copy?.kind === "chosen" &&
    !site.settings.private_tags.includes("private") &&
    hasPrivateTag(copy.content.entry.raw, year.input);
  const own = { ...year, verdicts: published };
  return [
    ...warnByFile(
      own,
      (one) => isSecond(one) && site.processedFile(number, one.category ?? ""),
      (count, names, [first]) => ({
        message: `has ${count} that ${places.get(first?.id ?? "")?.[0]?.category} publishes too, from another export: ${names}.`,
        hint: `If you have moved them, export their old journal again. Or hide them there, in: ${site.command(`curate ${number}`)}`,
      }),
    ),
    ...warnByFile(
      own,
      (one) => isTaggedPrivate(one) && site.config.file,
      (count, names) => ({
        message: `doesn't list "private" in private_tags, so ${count} of ${number} with that tag can be published: ${names}.`,
        hint: `Add private to that list, and run: ${site.processCommand(number)}`,
      }),
    ),
  ];
}

const hasPrivateTag = (raw: RawEntry, { selection }: YearInput) =>
  isPrivate(raw, { ...selection, privateTags: ["private"] });
