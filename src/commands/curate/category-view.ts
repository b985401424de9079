import { posix } from "node:path";
import { compare, foldText } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import type { SkippedEntry } from "../../dayone/entries.js";
import type { Photo } from "../../dayone/photo-index.js";
import { shownPhotos } from "../../pipeline/outputs/category.js";
import { isShown } from "../../pipeline/read/with-export.js";
import type { CategoryWithoutExport } from "../../pipeline/read/without-export.js";
import type { Heading } from "../../site/config-names.js";
import { categoryId } from "../../site/names.js";
import { originalMd5 } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { publishedEntries } from "./baseline.js";
import { entryWarnings, plainView, problemViews, toShown } from "./entry-view.js";
import type { Previews } from "./previews.js";
import type { CategoryView, EntryView, PhotoChoice, ProblemView, Shown } from "./protocol.js";
import { cardIn } from "./requests.js";
import { findHidden } from "./rules/draft.js";
import { ownCorrections } from "./rules/locate.js";
import type { Editable } from "./snapshot.js";

type Before = Map<string, Shown>;

export function editableView(editable: Editable, before: Before, previews: Previews): CategoryView {
  const { category: exported, draft } = editable;
  const all = entryViews(editable, before, previews);
  const entries = all.filter(({ photo }, at) => isShown(draft.modified.cards[at] as Card, photo));
  const hidden = findHidden(draft).map(
    ({ card: { id, title, subtitle, description, day }, rule, others }) => {
      return { id, title, subtitle, description, day, rule: rule + 1, others };
    },
  );
  return {
    name: exported.name,
    label: exported.journal.label,
    modifier: draft.source.file,
    entries,
    hidden,
    leftOut: leftOut(exported.read.skipped, exported.empty.length + all.length - entries.length),
    gone: goneFrom(before, entries),
    namesakes: namesakes(entries),
    problems: categoryProblems(editable),
  };
}

export function keptView(
  site: Site,
  kept: CategoryWithoutExport,
  before: Before,
  previews: Previews,
): CategoryView {
  for (const photo of kept.record.photos) previews.offer({ md5: originalMd5(photo), recorded: true });
  const entries = [...publishedEntries(kept)].map(([id, shown]) => plainView(id, shown, before.get(id)));
  const { name, label } = kept.record;
  const problems = problemViews(site, [], kept.modifier?.jekyllWarnings ?? []);
  return {
    name,
    label,
    entries,
    hidden: [],
    leftOut: [],
    gone: goneFrom(before, entries),
    namesakes: [],
    problems,
  };
}

function entryViews(
  { category: exported, draft }: Editable,
  before: Before,
  previews: Previews,
): EntryView[] {
  const byUuid = new Map(exported.read.entries.map((entry) => [entry.uuid, entry]));
  const faultOf = (photo: Photo) => previews.faultOf(previews.offer(photo));
  const idOf = (photo: Photo) => (faultOf(photo) ? "" : previews.offer(photo));
  return draft.modified.cards.map((card) => {
    const parts = card.uuids.flatMap((uuid) => byUuid.get(uuid) ?? []);
    const isTouched = card.uuids.some((uuid) => draft.modified.steps.has(uuid));
    const own = isTouched ? ownCorrections(card, draft.modifier.rules).map(({ action }) => action) : [];
    return {
      ...plainView(card.id, toShown(card, idOf), before.get(card.id)),
      warnings: entryWarnings(card, shownPhotos(card).map(faultOf).find(Boolean)),
      wasCut: parts.some((entry) => entry.wasCut),
      parts: parts.length,
      photoCount: parts.flatMap(({ photos }) => photos.filter(({ file }) => file)).length,
      canRevert: own.includes("set"),
      canSplit: own.includes("merge"),
    };
  });
}

const REASONS: Record<SkippedEntry["reason"], string> = {
  otherYears: "from other years",
  untagged: "without a listed tag",
  private: "private",
  olderCopies: "replaced by a newer copy",
  unreadable: "unreadable",
};

function leftOut(skipped: SkippedEntry[], empty: number): string[] {
  const some = (n: number, words: string) => (n > 0 ? [`${n} ${words}`] : []);
  const counts = Object.entries(REASONS).flatMap(([reason, words]) =>
    some(skipped.filter((entry) => entry.reason === reason).length, words),
  );
  return [...counts, ...some(empty, "with nothing public")];
}

/** This is only a count, because an entry may have gone by becoming private. */
const goneFrom = (before: Before, entries: EntryView[]) =>
  before.size - entries.filter(({ id }) => before.has(id)).length;

function namesakes(entries: EntryView[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const { id, title } of entries)
    groups.set(foldText(title), [...(groups.get(foldText(title)) ?? []), id]);
  groups.delete("");
  return [...groups.values()].filter((ids) => ids.length > 1);
}

function categoryProblems({ site, category, draft: { modifier, modified } }: Editable): ProblemView[] {
  const errors = category.wrongYear ? [category.wrongYear] : modified.errors;
  return problemViews(
    site,
    errors.map((error) => ({ ...error, rule: modified.staleRules.get(error) })),
    [...modifier.jekyllWarnings, ...category.read.warnings, ...modified.warnings],
  );
}

/** The photos of an entry, or of all its parts, that a rule may name. */
export function photoChoices(
  { category: exported, draft }: Editable,
  id: string,
  previews: Previews,
): PhotoChoice[] {
  const { entries, photos } = exported.read;
  const own = cardIn(draft, id).uuids.flatMap(
    (uuid) => entries.find((entry) => entry.uuid === uuid)?.photos ?? [],
  );
  const names = new Set(own.flatMap(({ file }) => (file ? posix.basename(file.name) : [])));
  return [...names].flatMap((name) => {
    const found = photos.named(name);
    return found && !found.isPrivate ? { name, photo: previews.offer(found.photo) } : [];
  });
}

/** The categories in the order of the review, and under its headings. */
export function inSections(categories: CategoryView[], named: Heading[] = []): CategoryView[] {
  return categories
    .map((category) => {
      const at = named.findIndex(([name]) => categoryId(name) === categoryId(category.name));
      return { ...category, heading: named[at]?.[1] ?? undefined, rank: at < 0 ? named.length : at };
    })
    .sort((a, b) => a.rank - b.rank || compare(a.name, b.name))
    .map(({ rank: _, ...category }) => category);
}
