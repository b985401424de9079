import { posix } from "node:path";
import type { Problem } from "../../base/problems.js";
import { countReasons, describeCounts } from "../../base/reasons.js";
import { compare, foldText } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { isShown, shownPhotos } from "../../cards/card.js";
import type { TextFields } from "../../cards/fields.js";
import type { Finding } from "../../cards/second-look.js";
import { findSensitiveText, publicWords } from "../../cards/second-look.js";
import type { Photo } from "../../dayone/photo-index.js";
import { namedId } from "../../modifiers/match.js";
import type { Rule } from "../../modifiers/schema.js";
import { holdsText } from "../../modifiers/schema.js";
import { leftOutOf } from "../../pipeline/outputs/summary.js";
import type { YearCards } from "../../pipeline/read/year-cards.js";
import type { Heading } from "../../site/config-names.js";
import type { CategoryFile } from "../../site/names.js";
import { categoryId } from "../../site/names.js";
import type { Site } from "../../site/site.js";

import { entryWarnings, plainView, problemViews, toShown } from "./entry-view.js";
import type { Previews } from "./previews.js";
import type { CategoryView, EntryView, PhotoChoice, ProblemView, Shown } from "./protocol.js";
import { cardIn } from "./requests.js";
import { ownCorrections } from "./rules/locate.js";
import type { Editable } from "./snapshot.js";

type Before = Map<string, Shown>;

export function categoryView(
  editable: Editable,
  year: YearCards,
  before: Before,
  previews: Previews,
): CategoryView {
  const { name, label, from, category, draft } = editable;
  const all = entryViews(editable, before, previews);
  const entries = all.filter(({ photo }, at) => isShown(draft.modified.cards[at] as Card, photo));
  const hidden = draft.modified.hidden.map(
    ({ card: { id, title, subtitle, description, day }, rule, others }) => {
      return { id, title, subtitle, description, day, rule: rule + 1, others };
    },
  );
  // The page lists what its own modifier hides, and counts what follows from its edits.
  const elsewhere = category.verdicts.filter(
    (verdict) => verdict.kind === "hidden" && verdict.copy && verdict.by !== category.modifierFile,
  );
  const counts = countReasons(leftOutOf(year, category));
  counts.empty +=
    all.length - entries.length - category.modified.cards.filter((card) => !isShown(card)).length;
  return {
    name,
    label,
    modifier: draft.source.file,
    hasExport: from !== undefined,
    entries,
    hidden,
    leftOut: [
      ...describeCounts({ ...counts, removed: 0 }),
      ...(elsewhere.length > 0 ? [`${elsewhere.length} hidden in another category or year`] : []),
    ],
    gone: goneFrom(before, entries),
    namesakes: from ? namesakes(entries) : [],
    problems: categoryProblems(editable),
  };
}

/** A category whose modifier can't be applied. Its entries are not shown, because the modifier may hide some. */
export function brokenView(site: Site, { name, file }: CategoryFile, errors: Problem[]): CategoryView {
  const nothing = { entries: [], hidden: [], leftOut: [], gone: 0, namesakes: [], hasExport: false };
  return {
    ...nothing,
    name,
    label: name,
    modifier: file,
    isBroken: true,
    problems: problemViews(site, errors, []),
  };
}

/** The page asks for the year every few seconds, and most cards stay the same. */
const secondLooks = new WeakMap<Card, Finding[]>();

function entryViews({ from, draft }: Editable, before: Before, previews: Previews): EntryView[] {
  const faultOf = (photo: Photo) => previews.faultOf(previews.offer(photo));
  const idOf = (photo: Photo) => (faultOf(photo) ? "" : previews.offer(photo));
  return draft.modified.cards.map((card) => {
    const parts = partsOf(card, from);
    const isTouched = card.sources.some((id) => draft.modified.steps.has(id));
    const own = isTouched ? ownCorrections(card, draft).map(({ action }) => action) : [];
    const findings = secondLooks.get(card) ?? findSensitiveText(publicWords(card, card.body));
    secondLooks.set(card, findings);
    return {
      ...plainView(card.id, toShown(card, idOf), before.get(card.id)),
      warnings: entryWarnings(card, shownPhotos(card).map(faultOf).find(Boolean), findings),
      sensitive: [...new Set(findings.map(({ text }) => text))],
      wasCut: parts.some((entry) => entry.wasCut),
      parts: card.sources.length,
      photoCount: parts.flatMap(({ photos }) => photos.filter(({ file }) => file)).length,
      canRevert: own.includes("set"),
      canSplit: own.includes("merge"),
    };
  });
}

/** The export's entries that a card was made of. */
const partsOf = ({ sources, committed }: Card, from: Editable["from"]) =>
  committed ? [] : sources.flatMap((id) => from?.copies.get(id)?.publicPart?.() ?? []);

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

function categoryProblems({ site, draft }: Editable): ProblemView[] {
  const { modifier, modified } = draft;
  const { errors } = modified;
  const warnings = [...modifier.jekyllWarnings, ...modified.warnings];
  return problemViews(site, errors, warnings).map((view, at) => {
    const faulty = modified.faultyRules.get(errors[at] as Problem);
    const rule = faulty && modifier.rules[faulty.rule - 1];
    if (!faulty || !rule) return view;
    // The rule may hold a copy of an entry that is now private.
    const isCopy = holdsText(rule) && (faulty.source || rule.match?.some(namedId));
    const versions = faulty.source && bothVersions(faulty.source, rule);
    return { ...view, rule: faulty.rule, excerpt: isCopy ? undefined : view.excerpt, versions };
  });
}

function bothVersions(source: Card, { set, merge, replace }: Rule): ProblemView["versions"] {
  const textOf = ({ title, subtitle, description }: TextFields) => ({ title, subtitle, description });
  return { mine: textOf({ ...source, ...(set ?? merge ?? replace?.[0]) }), theirs: textOf(source) };
}

/** The photos of an entry, or of all its parts, that a rule may name. */
export function photoChoices({ from, draft }: Editable, id: string, previews: Previews): PhotoChoice[] {
  const own = partsOf(cardIn(draft, id), from).flatMap(({ photos }) => photos);
  const names = new Set(own.flatMap(({ file }) => (file ? posix.basename(file.name) : [])));
  return [...names].flatMap((name) => {
    const found = from?.photos().named(name);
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
