import type { Problem } from "../../base/problems.js";
import { unlessRefused } from "../../base/problems.js";
import { countNoun, listSome } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { likenesses } from "../../dayone/versions.js";
import type { Modified } from "../../modifiers/apply.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { StoredManifest } from "../../site/manifest.js";
import type { PastEntry } from "../../site/manifest-schema.js";
import { entryParts } from "../../site/manifest-schema.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { readModifier } from "../../site/site.js";
import { findInJournals } from "./diaries.js";
import type { EntryHistory, ExportedEntries } from "./history.js";
import type { Hides, SiteMemory } from "./site-memory.js";
import type { YearFolder } from "./year-folder.js";

// A rule that hides an entry by its uuid or id applies to the whole site, wherever the entry goes.

/** What a category needs to know of its year and site. */
export interface YearContext {
  site: Site;
  year: number;
  previous: StoredManifest;
  published: PublishedPhotos;
  hides: Hides;
  history: EntryHistory;
  /** The ids of entries that the site has or had, among those that the year's rules may name. */
  known: Set<string>;
}

/**
 * Finds out which of the entries that a year's rules name are real. A hidden one is added to the history, so
 * that its rule stays valid after the entry is deleted.
 */
export async function findKnownEntries(
  site: Site,
  { year, modifiers, journals, diaries }: YearFolder,
  history: EntryHistory,
  memory: SiteMemory,
  categoryOf: (name: string) => string,
): Promise<Set<string>> {
  const known = history.ids;
  const rules = modifiers.flatMap(
    ({ name }) => unlessRefused(() => readModifier(site.files, modifiers, name))?.rules ?? [],
  );
  const named = rules.flatMap(({ match = [] }) => match.flatMap((item) => namedId(item) ?? []));
  const unknown = new Set(named.filter((id) => !known.has(id)));
  const here = new Set(await findInJournals(site, [...journals, ...diaries], unknown));
  const rest = hiddenIds(rules).filter((id) => unknown.has(id) && !here.has(id));
  for (const id of [...here, ...(await memory.findElsewhere(rest, year))]) {
    known.add(id);
    const modifier = modifiers.find(({ file }) => memory.hides.get(id)?.includes(file));
    if (modifier) history.add({ id, category: categoryOf(modifier.name), hiddenBy: modifier.file });
  }
  return known;
}

/** The cards that are hidden by something other than their own category's rules, by `entryId`. */
export function findHiddenElsewhere(
  { previous, hides, history }: YearContext,
  category: string,
  modifier: Modifier | undefined,
  cards: Card[],
): ExportedEntries["hidden"] {
  const hidden: ExportedEntries["hidden"] = new Map();
  if (hides.size === 0) return hidden;
  const present = new Set(cards.flatMap(({ sources }) => sources));
  const published = new Set(
    previous.categories.find(({ name }) => name === category)?.entries.flatMap(entryParts),
  );
  const adopted = history.entries.filter((entry) => entry.likenesses && hides.has(entry.id));

  for (const card of cards) {
    const [id = ""] = card.sources;
    if (published.has(id) || hides.get(id)?.includes(modifier?.file ?? "")) continue;
    // The rule may name an entry that has gone: another part of a merged card, or an adopted copy.
    const isTwin = (entry: PastEntry) => likenesses(card).some((one) => entry.likenesses?.includes(one));
    const other =
      history.find(id, category)?.hiddenWith ?? (card.adopted ? undefined : adopted.find(isTwin)?.id);
    const hiddenWith = other !== undefined && !present.has(other) ? other : undefined;
    const [hiddenBy] = hides.get(id) ?? hides.get(hiddenWith ?? "") ?? [];
    if (hiddenBy) hidden.set(id, { hiddenBy, hiddenWith });
  }
  return hidden;
}

/** The entries that a category's own rules have taken out, by `entryId`. */
export function findHiddenHere(
  given: Card[],
  { cards, hiddenWith }: Modified,
  modifier: Modifier | undefined,
): ExportedEntries["hidden"] {
  const left = new Set(cards.flatMap(({ sources }) => sources));
  const ids = given.flatMap(({ sources }) => sources).filter((id) => !left.has(id));
  return new Map(ids.map((id) => [id, { hiddenBy: modifier?.file, hiddenWith: hiddenWith.get(id) }]));
}

/** Warns of published entries that another category hides. Some sites split one journal in two this way. */
export function stillPublishedWarnings(
  { site, year, hides }: YearContext,
  category: string,
  modifier: Modifier | undefined,
  cards: Card[],
): Problem[] {
  const hiders = ({ sources }: Card) =>
    sources.flatMap((id) => hides.get(id) ?? []).filter((file) => file !== modifier?.file);
  const found = cards.filter((card) => hiders(card).length > 0);
  if (found.length === 0) return [];
  const files = listSome([...new Set(found.flatMap(hiders))]);
  return [
    {
      file: site.processedFile(year, category),
      message: `still has ${countNoun(found.length, "entry", "entries")} that ${files} hides, since it was published here first: ${listSome(found.map(({ day }) => day))}.`,
      hint: `To hide an entry here too, put the same rule in ${category}-modifier.json, or hide it in curate.`,
      advisory: true,
    },
  ];
}

/** Warns if entries that were hidden are published because their modifier has disappeared. */
export function returnedWarnings(
  { site, history }: YearContext,
  { category, published }: ExportedEntries,
): Problem[] {
  const files = [...published].flatMap((id) => history.find(id, category)?.hiddenBy ?? []);
  return [...new Set(files)]
    .filter((file) => !site.files.has(file))
    .map((file) => ({
      file,
      message: `is gone, which publishes ${countNoun(files.filter((one) => one === file).length, "entry", "entries")} that it hid.`,
      hint: "If you did not mean to delete it, restore it from git and run again before you commit.",
      advisory: true,
    }));
}
