import { oneLine } from "../cli/terminal.js";
import { judge, type Selection } from "../dayone/choice.js";
import { readRawEntries } from "../dayone/journal-json.js";
import { journalName } from "../dayone/journals.js";
import { asEntry, tagsOf } from "../dayone/raw-entry.js";
import type { Config } from "../site/config.js";
import { isRecord } from "../text/json.js";
import { compare, count, fold } from "../text/words.js";
import type { Source } from "./source.js";

/** A journal as `import` lists it, for an author who has yet to choose. Private entries don't count. */
export interface JournalOverview {
  name: string;
  entries: number;
  /** The commonest first. */
  tags: { tag: string; entries: number }[];
}

const MOST_TAGS = 15;

export async function overviewOf({ file, jsons }: Source, selection: Selection): Promise<JournalOverview[]> {
  const journals: JournalOverview[] = [];
  for (const json of jsons) {
    const name = journalName(json);
    const raws = (await readRawEntries({ file, json }, [])).map(asEntry);
    const open = judge(raws, { label: name, route: undefined }, selection).filter(({ refused }) => !refused);
    journals.push({ name, entries: open.length, tags: commonest(open.map(({ raw }) => tagsOf(raw))) });
  }
  return journals.sort((a, b) => b.entries - a.entries || compare(a.name, b.name));
}

function commonest(tagLists: string[][]): JournalOverview["tags"] {
  const counts = new Map<string, number>();
  for (const tags of tagLists) {
    for (const tag of new Set(tags.map((one) => fold(one).replace(/^#/, "")))) {
      if (tag) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    }
  }
  return [...counts]
    .map(([tag, entries]) => ({ tag, entries }))
    .sort((a, b) => b.entries - a.entries || compare(a.tag, b.tag))
    .slice(0, MOST_TAGS);
}

export function overviewLines(journals: JournalOverview[], config: Config): string[] {
  const listed = journals.flatMap(({ name, entries, tags }) => [
    `${oneLine(name)}  ${count(entries, "entry", "entries")}${tags.length > 0 ? "" : ", no tags"}`,
    ...tags.map(({ tag, entries }) => `  ${String(entries).padStart(6)}  ${oneLine(tag)}`),
  ]);
  // A key that is pasted a second time would replace the first, and all the settings below it.
  const keys = keysIn(config);
  const place = keys.length > 0 ? `directly below "${keys.at(-1)}:" in` : "to";
  return [
    ...listed,
    "",
    "Nothing was filed. Choose the tags to publish, each with its category.",
    `Add lines like these ${place} ${config.file}, and import again:`,
    "",
    ...settingsFor(journals).slice(keys.length),
    "",
    'To publish a whole journal, give it one category in place of tags: "Books Read": Books',
  ];
}

/** Those of `dayone` and its `categories` that the file has. */
function keysIn({ jekyll }: Config): string[] {
  if (isRecord(jekyll.dayone) && "categories" in jekyll.dayone) return ["dayone", "categories"];
  return "dayone" in jekyll ? ["dayone"] : [];
}

// What is pasted unread must be harmless, and a diary's commonest tag may well be "therapy".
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
