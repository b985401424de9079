import type { Problem } from "../../base/problems.js";
import { countNoun, listSome, quote } from "../../base/words.js";
import { showUuid } from "../../dayone/entries.js";
import type { ClassifiedEntry } from "../../dayone/selection.js";
import { entryId } from "../../dayone/selection.js";
import { missingPickWarnings } from "../../pipeline/read/with-export.js";
import { categoryId } from "../../site/names.js";
import { processCommandIn } from "../../site/package-manager.js";
import type { Site } from "../../site/site.js";
import type { ChosenEntries } from "./choose.js";
import type { ExportContent } from "./content.js";
import type { Diary } from "./diary.js";
import type { ImportTarget } from "./target.js";

export const blockingExportProblem = ({ inTheWay: file, year }: ImportTarget): Problem => ({
  file,
  message: `is an export of the same journal that import did not write, so ${year} is not imported.`,
  hint: "Move it out of the site, and import again.",
});

export const sourceTooOld = (
  { categories: [{ file }] }: Diary,
  { target, outdated }: ChosenEntries,
): Problem => ({
  file,
  message: `is too old for ${target.year}: it would bring back ${countNoun(outdated.length, "entry", "entries")} that a newer export has changed or taken away. That year is not imported.`,
  hint: "Export the journal from Day One again. To use this export anyway, give --accept to import and then to process.",
  advisory: true,
});

export const nothingToMergeInto = (
  { categories: [{ file }] }: Diary,
  { target, lacking }: ChosenEntries,
): Problem => ({
  file,
  message: `lacks ${countNoun(lacking, "published entry", "published entries")} of ${target.year}, and this computer has no current export to keep them from. That year is not imported.`,
  hint: "Export the whole journal from Day One, and import it without --merge. To take an entry down now, hide it in curate.",
});

export function importWarnings(
  site: Site,
  diary: Diary,
  choice: ChosenEntries,
  content: ExportContent,
): Problem[] {
  return [
    ...unreadableWarnings(
      diary,
      choice.unreadable.filter(({ creationDate }) => creationDate),
    ),
    ...content.warnings,
    ...unfiledPickWarnings(choice),
    ...secondExportWarnings(site, choice),
  ];
}

function unfiledPickWarnings({ target, fresh, kept }: ChosenEntries): Problem[] {
  const filed = new Set([...fresh, ...kept].map(({ uuid }) => entryId(uuid)));
  // With several diaries, a modifier may pick from another one.
  const own = [...target.modifiers.values()].filter(
    ({ pick = [] }) => target.others.length === 0 || pick.some((id) => target.diary.byId.has(id)),
  );
  return own.flatMap((modifier) => missingPickWarnings(modifier, filed));
}

/** An entry without a date belongs to no year, so it is reported separately. */
export const undatedWarnings = (diary: Diary) =>
  unreadableWarnings(
    diary,
    diary.classified.filter(({ skipReason, creationDate }) => !skipReason && !creationDate),
  );

function unreadableWarnings({ categories: [{ file }] }: Diary, entries: ClassifiedEntry[]): Problem[] {
  if (entries.length === 0) return [];
  const names = entries.map(({ roughDay, uuid }) => `${roughDay || "no date"} ${showUuid(uuid)}`.trim());
  const message = `${countNoun(entries.length, "entry is", "entries are")} left out as unreadable: ${listSome(names)}.`;
  return [{ file, message, hint: "Open each in Day One, save it, and import again." }];
}

/** One warning covers all years, because one download fixes them all. */
export function missingPhotos(
  file: string,
  plans: { choice: ChosenEntries; content: ExportContent }[],
): Problem[] {
  const lacking = plans.filter(({ content }) => content.missing > 0);
  const total = lacking.reduce((sum, { content }) => sum + content.missing, 0);
  if (total === 0) return [];
  const years = [...new Set(lacking.map(({ choice }) => `${choice.target.year}`))].sort();
  const hint = "In Day One choose Settings > Sync > Download All Media. Then import again, with media.";
  return [
    {
      file,
      message: `lacks ${countNoun(total, "photo")} of the chosen entries, in ${listSome(years)}.`,
      hint,
    },
  ];
}

/** `process` takes one export for each category. */
function secondExportWarnings({ disk }: Site, { target, fresh, kept }: ChosenEntries): Problem[] {
  const filled = new Set([...fresh, ...kept].map(({ label = "" }) => categoryId(label)));
  const next = processCommandIn(disk.root, target.year);
  return target.others.flatMap(({ file, by, journals }) => {
    const rival = journals.find(({ label, route }) => !route?.tags && filled.has(categoryId(label)));
    if (!rival) return [];
    const old = by === "adopt" ? "adopted entries" : "entries";
    return {
      file,
      message: `holds the ${old} of ${quote(rival.label)}, which ${target.file} now fills too.`,
      hint:
        `To publish the imported entries in their place, move this file out of the site and run: ${next}\n` +
        `To keep the ${old}, give the imported ones another category in the setting "categories".`,
    };
  });
}

/** Warns about one year or, without `choice`, about the whole diary. */
export function nothingChosen(
  { categories: [{ file }], route, byUuid }: Diary,
  choice?: ChosenEntries,
): Problem {
  const seen = choice?.seen ?? [...byUuid.values()];
  const of = (reason: ClassifiedEntry["skipReason"]) =>
    seen.filter(({ skipReason }) => skipReason === reason).length;
  const where = `${quote(route.name)}${choice ? ` in ${choice.target.year}` : ""}`;
  if (seen.length === 0) {
    const hint =
      "If it should have some, let Day One finish syncing and try again. What you imported before stays.";
    return { file, message: `has no entries of ${where}.`, hint };
  }
  if (route.tags?.length === 0)
    return {
      file,
      message: `has no picked entry of ${where}.`,
      hint: "Choose entries with the curate command, giving it this path.",
    };
  const untagged = route.tags ? `${of("untagged")} without a listed tag, ` : "";
  const tags = route.tags && `The listed tags are ${listSome(route.tags.map(([tag]) => quote(tag)))}. `;
  return {
    file,
    message: `has no entry to import from ${where}: ${untagged}${of("private")} private.`,
    hint: `${tags ?? ""}Change the entries' tags in Day One, or the settings, and import again.`,
  };
}

export const untestedDatabaseWarning = (file: string, list: string): Problem => ({
  file,
  message: "was read with code that has never been tested on a real Day One database.",
  hint: `Look at what it found before you publish: ${list}`,
});

export const sourceInSiteWarning = (file: string): Problem => ({
  file,
  message:
    "is inside the site, so git could commit it and Jekyll could publish it, including everything private.",
  hint: "Move it out of the site. It is not needed there.",
});
