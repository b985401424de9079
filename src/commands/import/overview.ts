import { groupBy } from "../../base/collections.js";
import { isRecord } from "../../base/json.js";
import { compare, countNoun, listSome, quote, shellWord } from "../../base/words.js";
import { loadJournal } from "../../dayone/journal-json.js";
import { bareTag, readTags } from "../../dayone/raw-entry.js";
import { type ClassifiedEntry, classifyEntries } from "../../dayone/selection.js";
import { selectionOf } from "../../pipeline/decide/year-input.js";
import { oneLine } from "../../print/terminal.js";
import type { Config } from "../../site/config.js";
import type { Site } from "../../site/site.js";
import type { Source } from "./source.js";

/** A journal as `import` lists it, for an author who has yet to choose. Private entries don't count. */
interface JournalOverview {
  name: string;
  entries: number;
  /** The commonest first. */
  tags: { tag: string; entries: number }[];
}

const MOST_TAGS = 15;

/** Lists the source's journals and tags. This is also an error if the settings name only other journals. */
export async function describeSource(site: Site, source: Source, years: number[], dryRun: boolean) {
  const { config } = site;
  const { file, warnings } = source;
  const journals: JournalOverview[] = [];
  for (const journal of source.journals) {
    const all = classifyEntries((await loadJournal(journal)).raws, journal, selectionOf(site));
    const open = all.filter(({ leftOut, year }) => !leftOut && (years.length === 0 || years.includes(year)));
    journals.push({ name: journal.own, entries: open.length, tags: commonestTags(open) });
  }
  journals.sort((a, b) => b.entries - a.entries || compare(a.name, b.name));

  const curate = site.command(["curate", shellWord(file), ...years.slice(0, 1)].join(" "));
  const names = listSome(config.routes.map(({ name }) => quote(name)));
  const message = `has no journal to read${names && ` of those that "categories" names: ${names}`}.`;
  const hint = `Name a journal in ${config.file} as Day One spells it.`;
  const errors = names || journals.length === 0 ? [{ file, message, hint }] : [];
  const report = { ok: errors.length === 0, years: [], exports: [], journals, dryRun, warnings, errors };
  return { report, lines: journals.length > 0 ? overviewLines(journals, config, curate) : [] };
}

function commonestTags(entries: ClassifiedEntry[]): JournalOverview["tags"] {
  const tags = entries.flatMap(({ raw }) => [...new Set(readTags(raw).map(bareTag))]).filter(Boolean);
  return [...groupBy(tags, (tag) => tag)]
    .map(([tag, uses]) => ({ tag, entries: uses.length }))
    .sort((a, b) => b.entries - a.entries || compare(a.tag, b.tag))
    .slice(0, MOST_TAGS);
}

function overviewLines(journals: JournalOverview[], config: Config, curate: string): string[] {
  const listed = journals.flatMap(({ name, entries, tags }) => [
    `${oneLine(name)}  ${countNoun(entries, "entry", "entries")}${tags.length > 0 ? "" : ", no tags"}`,
    ...tags.map(({ tag, entries }) => `  ${String(entries).padStart(6)}  ${oneLine(tag)}`),
  ]);
  // A key that is pasted a second time would replace the first, and all the settings below it.
  const keys = keysIn(config);
  const place = keys.length > 0 ? `directly below "${keys.at(-1)}:" in` : "to";
  return [
    ...listed,
    "",
    `Nothing was imported. To choose entries in the browser, run: ${curate}`,
    "Or choose the tags to publish, each with its category.",
    `Add lines like these ${place} ${config.file}, and import again:`,
    "",
    ...settingsFor(journals).slice(keys.length),
    "",
    'To publish a whole journal, give it one category in place of tags: "Books Read": Books',
  ];
}

/** Which of the keys `dayone` and `categories` the file already has. */
function keysIn({ jekyll }: Config): string[] {
  if (isRecord(jekyll.dayone) && "categories" in jekyll.dayone) return ["dayone", "categories"];
  return "dayone" in jekyll ? ["dayone"] : [];
}

// Only these tags are suggested. People paste without reading, and a diary's commonest tag may be "therapy".
const REVIEWED = /^(film|movie|book|reading|tv|show|series|music|album|concert|game|podcast|theat(re|er))s?$/;

function settingsFor(journals: JournalOverview[]): string[] {
  const reviewed = ({ tags }: JournalOverview) =>
    tags.map(({ tag }) => tag).filter((tag) => REVIEWED.test(tag));
  const diary = journals.find((journal) => reviewed(journal).length > 0) ?? journals[0];
  const tags = diary ? reviewed(diary) : [];
  const label = (tag: string) => (tag === "tv" ? "TV" : tag.replace(/^./, (first) => first.toUpperCase()));
  const lines = (tags.length > 0 ? tags : ["film"]).map((tag) => `      ${tag}: ${label(tag)}`);
  return ["dayone:", "  categories:", `    ${JSON.stringify(diary?.name ?? "Journal")}:`, ...lines];
}
