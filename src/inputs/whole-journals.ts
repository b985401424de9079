import { readRawEntries } from "../dayone/journal-json.js";
import type { Journal } from "../dayone/journals.js";
import { asEntry, hasAnyTag, tagsOf } from "../dayone/raw-entry.js";
import { bareName } from "../dayone/routes.js";
import type { Problem } from "../problems.js";
import { categoryId, categoryName } from "../site/names.js";
import type { Site } from "../site/site.js";
import { quote } from "../text/words.js";

const namedAs = (name: string) => `  dayone:\n    categories:\n      ${JSON.stringify(name)}:`;

const byTag = ({ own }: Journal) => `${namedAs(own)}\n        film: Films`;

/**
 * A journal that is published whole for the first time may be a diary, which a slip in the settings
 * has left without its tag list. What was published before is as its author wants it.
 */
export async function doubtsAbout(site: Site, year: number, journals: Journal[]) {
  const isPublishedIn = (other: number, { label }: Journal) =>
    site.files.has(site.processedFile(other, categoryName(label)));
  const [errors, notices]: [Problem[], Problem[]] = [[], []];
  for (const journal of journals.filter((one) => !one.route?.tags && !isPublishedIn(year, one))) {
    const doubt =
      misreadList(site, journal) ?? unnamed(site, journal) ?? (await tagAsName(site, journal, journals));
    const isKnown = () => site.data.years(site.files).some((other) => isPublishedIn(other, journal));
    if (doubt && !isKnown()) errors.push(doubt);
    else if (categoryId(journal.label) === "journal") notices.push(calledJournal(site, journal));
  }
  return { errors, notices };
}

function misreadList({ config }: Site, journal: Journal): Problem | undefined {
  const names = [journal.own, ...journal.names].map(bareName);
  const slip = config.slips().find(({ name }) => names.includes(bareName(name)));
  if (!slip) return undefined;
  return {
    file: config.file,
    line: slip.line,
    message: `seems to list tags for ${quote(slip.name)}, but is not read that way. All of ${journal.file} would go public.`,
    hint: `Write each block once, with a space after each colon:\n${byTag(journal)}`,
  };
}

function unnamed({ config }: Site, journal: Journal): Problem | undefined {
  if (journal.route || !config.routes.some(({ tags }) => tags)) return undefined;
  const label = JSON.stringify(journal.own);
  return {
    file: journal.file,
    message: `is not named in "categories". On a site that chooses entries by tag, it may be the diary.`,
    hint:
      `To publish all of it, add this line to categories in ${config.file}:\n  ${label}: ${label}\n` +
      `If it is the diary, its tags belong below ${label}.`,
  };
}

/** `film: Films` directly below `categories` names no journal, and chooses nothing. */
async function tagAsName({ config }: Site, journal: Journal, all: Journal[]): Promise<Problem | undefined> {
  const unused = config.routes.filter((route) => !all.some((other) => other.route === route));
  if (journal.route || unused.length === 0) return undefined;
  const raws = await readRawEntries(journal, []).catch(() => []);
  const tags = [...new Set(raws.map(asEntry).flatMap(tagsOf))];
  const tag = unused.find(({ name }) => hasAnyTag(tags, [name]))?.name;
  if (tag === undefined) return undefined;
  const label = JSON.stringify(journal.own);
  return {
    file: config.file,
    message: `has the tag ${quote(tag)} where a journal's name belongs. All of ${journal.file} would go public.`,
    hint: `Put the tags below the journal's name:\n${byTag(journal)}\nOr, to publish all of it, add: ${label}: ${label}`,
  };
}

const calledJournal = ({ config }: Site, journal: Journal): Problem => ({
  file: journal.file,
  message: "is published whole: each of its entries of this year goes public, unless it is tagged private.",
  hint: `If it is your diary, choose entries by tag in ${config.file} before you commit:\n${byTag(journal)}`,
  advisory: true,
});
