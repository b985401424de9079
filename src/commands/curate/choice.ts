import { isDeepStrictEqual } from "node:util";
import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { refuse, unlessRefused } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import type { Entry } from "../../dayone/entries.js";
import { bareTag } from "../../dayone/raw-entry.js";
import type { TagList } from "../../dayone/routes.js";
import { bareName, findRoute } from "../../dayone/routes.js";
import { entryId } from "../../dayone/selection.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import { parseModifier } from "../../modifiers/parse.js";
import type { Rule } from "../../modifiers/schema.js";
import { nameDigest } from "../../pipeline/decide/settings-digest.js";
import { isRenamed, picksOf } from "../../pipeline/decide/year-input.js";
import { readModifiers } from "../../pipeline/read/year-folder.js";
import { readRoutes } from "../../site/config-names.js";
import { readManifest } from "../../site/manifest.js";
import { categoryId, findByName, isSameCategory } from "../../site/names.js";
import { Site } from "../../site/site.js";
import { parseYaml } from "../../site/yaml.js";
import { spliceYaml, withoutYamlItem, yamlText } from "../../site/yaml-edit.js";
import { encodeModifier } from "./edits.js";
import { type FileChanges, PlannedFiles } from "./planned-files.js";
import { type Choice, findCategory, type JournalChoice } from "./protocol.js";
import { modifierName, withPickHeading } from "./renames.js";
import { deleteItems, editRules, withPicked } from "./rules/rule-text.js";

// Reads what a site has chosen from a diary, and works out the settings and modifiers for a new choice.

/** One journal's entries of the year, without the private ones. */
export interface OpenJournal {
  name: string;
  /** The names by which the settings may know it. */
  names: string[];
  entries: Entry[];
  /** The ids of all its entries, of any year. */
  ids: Set<string>;
  private: number;
}

export const routeOf = ({ config }: Site, { names }: OpenJournal) =>
  names.map((name) => findRoute(name, config.routes)).find(Boolean);

export function readChoice(site: Site, year: number, journals: OpenJournal[]): Choice {
  const picks = picksOf(site, readModifiers(site, year));
  const { categories } = readManifest(site, year);
  // A journal that was renamed starts from the choice that was made under its old name.
  const routeFor = (journal: OpenJournal) => {
    const origins = categories
      .filter((record) => isRenamed(site, record, journal.ids))
      .flatMap(({ origin = [] }) => origin);
    return (
      routeOf(site, journal) ?? site.config.routes.find(({ name }) => origins.includes(nameDigest(name)))
    );
  };
  const inDiaries = journals.filter((journal) => routeFor(journal)?.tags);
  const ids = new Set(inDiaries.flatMap(({ entries }) => entries.map(({ uuid }) => entryId(uuid))));
  return {
    journals: journals.map((journal) => {
      const route = routeFor(journal);
      if (!route?.tags) return { whole: route?.label, tags: [] };
      return { tags: route.tags.map(([tag, label]) => [bareTag(tag), label]) };
    }),
    picks: Object.fromEntries([...picks].filter(([id]) => ids.has(id))),
  };
}

/** The new content of each file that a choice changes. Undefined deletes a file. */
export function planChoice(site: Site, year: number, journals: OpenJournal[], choice: Choice): FileChanges {
  const picked = journals.map(({ entries }, at) =>
    choice.journals[at]?.whole === undefined ? entries.filter(({ uuid }) => choice.picks[entryId(uuid)]) : [],
  );
  requireOneJournalEach(site, year, journals, choice, picked);

  const { file } = site.config;
  const old = site.disk.read(file) ?? Buffer.alloc(0);
  if (decode(old).encoding !== "UTF-8")
    refuse({ file, message: "is not saved as UTF-8.", hint: "Save it as UTF-8, which Jekyll needs too." });
  let text = old.toString();
  for (const [at, journal] of journals.entries()) {
    const wanted = choice.journals[at] ?? { tags: [] };
    text = withJournal(site, text, journal, wanted, Boolean(picked[at]?.length));
  }

  const byTag = choice.journals.flatMap(({ tags }) => tags.map(([, label]) => label));
  for (const label of new Set(picked.flat().map(({ uuid }) => choice.picks[entryId(uuid)] ?? ""))) {
    if (byTag.some((other) => isSameCategory(other, label))) continue;
    const fileName = findByName(site.categoryFiles(year, "modifier"), label)?.name ?? modifierName(label);
    const planned = new Site(new PlannedFiles(site.disk.root, new Map([[file, Buffer.from(text)]])));
    text = withPickHeading(planned, text, label, fileName);
  }

  const changes = planModifiers(site, year, journals, picked.flat(), choice);
  return text === old.toString() ? changes : new Map([[file, Buffer.from(text)], ...changes]);
}

/** A category has one export, so it can't take entries from two journals. */
function requireOneJournalEach(
  site: Site,
  year: number,
  journals: OpenJournal[],
  choice: Choice,
  picked: Entry[][],
): void {
  const owners = new Map<string, string>();
  const names = journals
    .flatMap((journal) => [...journal.names, routeOf(site, journal)?.name ?? ""])
    .map(nameDigest);
  for (const record of readManifest(site, year).categories) {
    const isHere =
      record.origin?.some((known) => names.includes(known)) ||
      journals.some(({ ids }) => isRenamed(site, record, ids));
    if (!isHere) owners.set(categoryId(record.name), "another export");
  }
  for (const [at, { name }] of journals.entries()) {
    const { whole, tags = [] } = choice.journals[at] ?? {};
    const byPick = (picked[at] ?? []).map(({ uuid }) => choice.picks[entryId(uuid)] ?? "");
    for (const label of whole === undefined
      ? [...tags.map(([, category]) => category), ...byPick]
      : [whole]) {
      const owner = owners.get(categoryId(label)) ?? quote(name);
      if (owner !== quote(name)) {
        const message = `the category ${quote(label)} would take entries from ${quote(name)} and from ${owner}.`;
        refuse({ message, hint: "Give each journal categories of its own." });
      }
      owners.set(categoryId(label), owner);
    }
  }
}

/** The settings with one journal's choice. Only the lines that differ are changed. */
function withJournal(
  site: Site,
  start: string,
  journal: OpenJournal,
  wanted: JournalChoice,
  hasPicks: boolean,
): string {
  const route = routeOf(site, journal);
  const { whole } = wanted;
  const tags = whole === undefined ? wanted.tags : [];
  if (!route && whole === undefined && tags.length === 0 && !hasPicks) return start;
  const name = route?.name ?? journal.name;
  const path = ["dayone", "categories", name];
  let text = start;
  const add = (keys: string[], line: string) => {
    text =
      spliceYaml(text, parseYaml(site.config.file, text).document?.contents ?? null, keys, [line]) ?? text;
  };

  const isWanted = ([tag, label]: [string, string]) =>
    tags.some((one) => one[0] === bareTag(tag) && one[1] === label);
  const kept = route?.tags?.filter(isWanted) ?? [];
  const isSameWhole = route && !route.tags && route.label === whole;
  if (kept.length === 0 && !isSameWhole) text = withoutYamlItem(text, path);
  for (const line of kept.length > 0 ? (route?.tags ?? []) : [])
    if (!isWanted(line)) text = withoutYamlItem(text, [...path, line[0]]);
  for (const [tag, label] of tags) {
    if (!kept.some(([other]) => bareTag(other) === tag)) add(path, `${yamlText(tag)}: ${yamlText(label)}`);
  }
  if (whole !== undefined && !isSameWhole) add(path.slice(0, 2), `${yamlText(name)}: ${yamlText(whole)}`);

  // A journal stays a diary even if it later loses its last tag.
  const isListed = site.settings.diaries.some((other) => bareName(other) === bareName(name));
  if (whole === undefined && !isListed && kept.length === 0)
    add(["dayone", "diaries"], `- ${yamlText(name)}`);
  requireRoute(site, start, text, name, whole, tags);
  return text;
}

/** Refuses an edit that did not come out as planned, as it may with anchors or another unusual layout. */
function requireRoute(
  site: Site,
  before: string,
  after: string,
  name: string,
  whole: string | undefined,
  tags: TagList,
): void {
  const { file } = site.config;
  const rest = (text: string) => {
    const { dayone, ...jekyll } = parseYaml(file, text).value;
    return { jekyll, ...Object(dayone), categories: undefined, diaries: undefined };
  };
  const isRight = () => {
    const { document, value } = parseYaml(file, after);
    const route = findRoute(
      name,
      readRoutes(document, [Object(value.dayone).diaries ?? []].flat().map(String)),
    );
    const sorted = (list: TagList) =>
      list
        .map(([tag, label]) => `${bareTag(tag)}: ${categoryId(label)}`)
        .sort()
        .join();
    const fits = route?.tags
      ? whole === undefined && sorted(route.tags) === sorted(tags)
      : route && route.label === whole;
    return fits && isDeepStrictEqual(rest(before), rest(after));
  };
  if (unlessRefused(isRight)) return;
  const hint = 'Write "categories" and "diaries" as plain lines and lists, without anchors, and save again.';
  refuse({ file, message: "is laid out in a way that can't be edited safely. Nothing was written.", hint });
}

/** The picks, and the rules that hide entries. Picks of entries that the chooser doesn't show stay as they are. */
function planModifiers(site: Site, year: number, journals: OpenJournal[], picked: Entry[], choice: Choice) {
  const shown = new Set(journals.flatMap(({ entries }) => entries.map(({ uuid }) => entryId(uuid))));
  const modifiers = site.categoryFiles(year, "modifier");
  const labelOf = ({ uuid }: Entry) => choice.picks[entryId(uuid)] ?? "";
  const toHide = journals.flatMap(({ entries }, journal) =>
    entries.flatMap(({ uuid, tags }) => {
      const id = entryId(uuid);
      const label =
        choice.hides?.[id] && findCategory({ id, journal, tags: tags.map(bareTag) }, choice)?.category;
      return label ? { uuid, label } : [];
    }),
  );
  for (const label of [...picked.map(labelOf), ...toHide.map((one) => one.label)]) {
    if (modifiers.some(({ name }) => isSameCategory(name, label))) continue;
    modifiers.push({ name: label, file: `${site.data.of(year)}/${modifierName(label)}-modifier.json` });
  }

  const changes: FileChanges = new Map();
  for (const { name, file } of modifiers) {
    const bytes = site.disk.read(file, LIMITS.modifier);
    const old = bytes && parseModifier(file, bytes);
    const wanted = picked.filter((entry) => isSameCategory(labelOf(entry), name));
    const wantedIds = new Set(wanted.map(({ uuid }) => entryId(uuid)));
    const isDropped = (id: string) => shown.has(id) && !wantedIds.has(id);
    const added = wanted.filter(({ uuid }) => !old?.pick?.includes(entryId(uuid))).map(({ uuid }) => uuid);
    const start = bytes ? decode(bytes).text : "";
    const hasOtherPicks = added.length > 0 || old?.pick?.some(isDropped);
    let text = hasOtherPicks ? withPicked(start, added, (uuid) => isDropped(entryId(uuid))) : start;
    const hidden = new Set(hiddenIds(old?.rules ?? []));
    const hiding = toHide.flatMap(({ label, uuid }) =>
      isSameCategory(label, name) && !hidden.has(entryId(uuid)) ? uuid : [],
    );
    text = editRules(text, [
      ...bringingBack(old?.rules ?? [], (id) => choice.hides?.[id] === false),
      ...hiding.map((uuid) => ({ append: { match: { uuid }, remove: true } })),
    ]);
    if (text !== start) changes.set(file, savedModifier(file, text, bytes));
  }
  return changes;
}

/** A modifier's new content, or undefined to delete one that no longer says anything. */
export function savedModifier(file: string, text: string, old: Buffer | undefined): Buffer | undefined {
  const { pick, rules, allDates, intro } = parseModifier(file, Buffer.from(text));
  const isEmpty = !pick?.length && rules.length === 0 && allDates === undefined && !intro;
  return isEmpty ? undefined : encodeModifier(text, old);
}

const bringingBack = (rules: Rule[], isBack: (id: string) => boolean) =>
  rules.flatMap(({ remove, match = [] }, rule) => {
    const items = match.flatMap((item, at) => (remove && isBack(namedId(item) ?? "") ? at : []));
    return items.length > 0 ? deleteItems(rule, "match", items) : [];
  });
