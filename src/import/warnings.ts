import type { Judged } from "../dayone/choice.js";
import { showUuid } from "../dayone/entries.js";
import type { Problem } from "../problems.js";
import { categoryId } from "../site/names.js";
import { processCommandIn } from "../site/package-manager.js";
import type { Site } from "../site/site.js";
import { count, quote, someOf } from "../text/words.js";
import type { Choice } from "./choose.js";
import type { Content } from "./content.js";
import type { Diary } from "./diary.js";
import type { Shelf } from "./shelf.js";

export const inTheWay = ({ inTheWay: file, year }: Shelf): Problem => ({
  file,
  message: `is an export of the same journal that import did not write, so ${year} is not imported.`,
  hint: "Move it out of the site, and import again.",
});

export function warningsOf(site: Site, diary: Diary, choice: Choice, content: Content): Problem[] {
  return [
    ...unreadable(
      diary,
      choice.unreadable.filter(({ creationDate }) => creationDate),
    ),
    ...content.warnings,
    ...rivals(site, choice),
  ];
}

/** An entry without a date is of no year. */
export const undated = (diary: Diary) =>
  unreadable(
    diary,
    diary.judged.filter(({ refused, creationDate }) => !refused && !creationDate),
  );

function unreadable({ categories: [{ file }] }: Diary, entries: Judged[]): Problem[] {
  if (entries.length === 0) return [];
  const names = entries.map(({ roughDay, uuid }) => `${roughDay || "no date"} ${showUuid(uuid)}`.trim());
  const message = `${count(entries.length, "entry is", "entries are")} left out as unreadable: ${someOf(names)}.`;
  return [{ file, message, hint: "Open each in Day One, save it, and import again." }];
}

/** One warning for all years, since one download mends them all. */
export function missingPhotos(file: string, plans: { choice: Choice; content: Content }[]): Problem[] {
  const lacking = plans.filter(({ content }) => content.missing > 0);
  const total = lacking.reduce((sum, { content }) => sum + content.missing, 0);
  if (total === 0) return [];
  const years = [...new Set(lacking.map(({ choice }) => `${choice.shelf.year}`))].sort();
  const hint = "In Day One choose Settings > Sync > Download All Media. Then import again, with media.";
  return [
    { file, message: `lacks ${count(total, "photo")} of the chosen entries, in ${someOf(years)}.`, hint },
  ];
}

/** `process` takes one export for each category. */
function rivals({ disk }: Site, { shelf, fresh, kept }: Choice): Problem[] {
  const filled = new Set([...fresh, ...kept].map(({ label = "" }) => categoryId(label)));
  const next = processCommandIn(disk.root, shelf.year);
  return shelf.others.flatMap(({ file, by, journals }) => {
    const rival = journals.find(({ label, route }) => !route?.tags && filled.has(categoryId(label)));
    if (!rival) return [];
    const old = by === "adopt" ? "adopted entries" : "entries";
    return {
      file,
      message: `holds the ${old} of ${quote(rival.label)}, which ${shelf.file} now fills too.`,
      hint:
        `To publish the imported entries in their place, move this file out of the site and run: ${next}\n` +
        `To keep the ${old}, give the imported ones another category in the setting "categories".`,
    };
  });
}

/** Of one year, or without `choice` of any. */
export function nothingChosen({ categories: [{ file }], route, byUuid }: Diary, choice?: Choice): Problem {
  const seen = choice?.seen ?? [...byUuid.values()];
  const of = (reason: Judged["refused"]) => seen.filter(({ refused }) => refused === reason).length;
  const where = `${quote(route.name)}${choice ? ` in ${choice.shelf.year}` : ""}`;
  if (seen.length === 0) {
    const hint =
      "If it should have some, let Day One finish syncing and try again. What was filed before stays.";
    return { file, message: `has no entries of ${where}.`, hint };
  }
  const untagged = route.tags ? `${of("untagged")} without a listed tag, ` : "";
  const tags = route.tags && `The listed tags are ${someOf(route.tags.map(([tag]) => quote(tag)))}. `;
  return {
    file,
    message: `has no entry to file of ${where}: ${untagged}${of("private")} private.`,
    hint: `${tags ?? ""}Change the entries' tags in Day One, or the settings, and import again.`,
  };
}

export const untried = (file: string, list: string): Problem => ({
  file,
  message: "was read by code that has not yet met a real Day One database.",
  hint: `Look at what it found before you publish: ${list}`,
});

export const inSite = (file: string): Problem => ({
  file,
  message: "lies in the site, where git may commit it and Jekyll may publish it, with all that is private.",
  hint: "Move it out of the site. It is not needed there.",
});
