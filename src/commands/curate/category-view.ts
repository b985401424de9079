import { posix } from "node:path";
import { cachedFor, groupBy } from "../../base/collections.js";
import type { Problem } from "../../base/problems.js";
import { countReasons, describeCounts, REASONS } from "../../base/reasons.js";
import { compare, foldText } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import { isShown, shownPhotos } from "../../cards/card.js";
import type { Habit, Habits } from "../../cards/habit-names.js";
import { withHabits } from "../../cards/habits.js";
import { detailLines, publicWords } from "../../cards/published-fields.js";
import type { Finding } from "../../cards/second-look.js";
import { findSensitiveText } from "../../cards/second-look.js";
import type { Photo } from "../../dayone/photo-index.js";
import { hasSource, namedId, namedIds } from "../../modifiers/match.js";
import type { Rule } from "../../modifiers/schema.js";
import { holdsText } from "../../modifiers/schema.js";
import { dayOf } from "../../pipeline/build/entry-warnings.js";
import { idlePicks } from "../../pipeline/build/warnings.js";
import type { BuiltYear } from "../../pipeline/build/year.js";
import { leftOutOf } from "../../pipeline/summary.js";
import type { Heading } from "../../site/config-names.js";
import type { CategoryFile } from "../../site/names.js";
import { isSameCategory } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import { entryWarnings, plainView, problemViews, toShown } from "./entry-view.js";
import type { Previews } from "./previews.js";
import type {
  CategoryView,
  EntryName,
  EntryView,
  PhotoChoice,
  ProblemView,
  Shown,
  Suggestion,
} from "./protocol.js";
import { cardIn, ruleKey } from "./requests.js";
import { habitsInPlaceOf } from "./rules/habit-rules.js";
import { ownCorrections, ownHabitRules } from "./rules/locate.js";
import { findUnshown } from "./rules/unshown.js";
import type { Editable } from "./snapshot.js";
import { detailOffers, habitOffers, habitsAtWork, suggestionsFor, versionOf } from "./suggestions.js";

type Before = Map<string, Shown>;

export function categoryView(
  editable: Editable,
  year: BuiltYear,
  before: Before,
  previews: Previews,
  declined: Set<string>,
): CategoryView {
  const { name, label, from, category, draft } = editable;
  const all = entryViews(editable, before, previews, declined);
  const entries = all.filter(({ photo }, at) => isShown(draft.modified.cards[at] as Card, photo));
  const hidden = draft.modified.hidden.map(({ card: { id, title, subtitle, description, day }, others }) => ({
    id,
    title,
    subtitle,
    description,
    day,
    others,
  }));
  // The page lists what its own modifier hides, and counts what follows from its edits.
  const elsewhere = category.decisions.filter(
    ({ copy, next }) => copy && next.hiding && next.hiding.modifier !== category.modifierFile,
  );
  const counts = countReasons(leftOutOf(year, category));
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
    intro: draft.modifier.intro,
    namesakes: from ? namesakes(entries) : [],
    ...offersOf(editable),
    problems: categoryProblems(editable, year, before),
  };
}

/** A category whose modifier can't be applied. Its entries are not shown, because the modifier may hide some. */
export function brokenView(site: Site, { name, file }: CategoryFile, errors: Problem[]): CategoryView {
  const nothing = { entries: [], hidden: [], leftOut: [], intro: "", namesakes: [], hasExport: false };
  return {
    ...nothing,
    habitOffers: [],
    detailOffers: [],
    name,
    label: name,
    modifier: file,
    isBroken: true,
    problems: problemViews(site, errors, []),
  };
}

// The page asks for the year every few seconds, and most cards stay the same. New settings make new cards.
const looks = new WeakMap<
  Card,
  { shown: Card; findings: Finding[]; suggestions: Suggestion[]; habits: Habit[] }
>();

const offersOf = cachedFor((editable: Editable) => ({
  habitOffers: habitOffers(editable),
  detailOffers: detailOffers(editable),
}));

function entryViews(
  editable: Editable,
  before: Before,
  previews: Previews,
  declined: Set<string>,
): EntryView[] {
  const { from, draft, category } = editable;
  const faultOf = (photo: Photo) => previews.faultOf(previews.offer(photo));
  const idOf = (photo: Photo) => (faultOf(photo) ? "" : previews.offer(photo));
  const look = (card: Card) => {
    const shown = withHabits(card, category.habits);
    const findings = findSensitiveText(publicWords(shown));
    return {
      shown,
      findings,
      suggestions: suggestionsFor(card, editable),
      habits: habitsAtWork(card, category.habits),
    };
  };
  return draft.modified.cards.map((card) => {
    const parts = partsOf(card, from);
    const isTouched = card.sources.some((id) => draft.modified.steps.has(id));
    const own = isTouched ? ownCorrections(card, draft) : [];
    const merge = own.find(({ action }) => action === "merge");
    const known = looks.get(card) ?? look(card);
    looks.set(card, known);
    const { shown, findings, suggestions, habits } = known;
    const { title, subtitle, description } = card;
    return {
      ...plainView(card.id, toShown(shown, idOf), before.get(card.id)),
      habits,
      ...((shown !== card || card.details) && {
        beforeHabits: { title, subtitle, description: [description, ...detailLines(card)].join("\n").trim() },
      }),
      warnings: entryWarnings(shown, shownPhotos(card).map(faultOf).find(Boolean), findings),
      sensitive: [...new Set(findings.map(({ text }) => text))],
      wasCut: parts.some((entry) => entry.wasCut),
      parts: card.sources.length,
      photoCount: parts.flatMap(({ photos }) => photos.filter(({ file }) => file)).length,
      canRevert:
        own.some(({ action }) => action === "set") || (isTouched && ownHabitRules(card, draft).length > 0),
      canSplit: merge !== undefined,
      splitLosesEdits: Object.keys(draft.modifier.rules[merge?.rule ?? -1]?.merge ?? {}).length > 0,
      // Version 0.4.0 noted a declined suggestion on this computer, by the singular of its kind.
      suggestions: suggestions.filter(({ kind }) => !declined.has(`${card.id} ${kind.slice(0, -1)}`)),
    };
  });
}

/** The export's entries that a card was made of. */
const partsOf = ({ sources, committed }: Card, from: Editable["from"]) =>
  (committed ? [] : sources).flatMap((id) => {
    const copy = from?.copies.get(id);
    return copy?.kind === "chosen" ? copy.content.publicPart : [];
  });

function namesakes(entries: EntryView[]): string[][] {
  const groups = groupBy(entries, ({ title }) => foldText(title));
  groups.delete("");
  return [...groups.values()].filter((same) => same.length > 1).map((same) => same.map(({ id }) => id));
}

function categoryProblems(
  { site, from, draft, category }: Editable,
  year: BuiltYear,
  before: Before,
): ProblemView[] {
  const { modifier, modified } = draft;
  const { errors } = modified;
  const warnings = [...modifier.jekyllWarnings, ...modified.warnings];
  const { folder } = year.input;
  const nameOf = (id = ""): EntryName => {
    const verdict = year.verdicts.find((one) => one.id === id);
    const old = before.get(id) ?? modified.cards.find((card) => hasSource(card, id));
    return {
      day: old?.day ?? dayOf(verdict ?? { id }, folder),
      title: verdict?.reason === "private" ? "" : (old?.title ?? ""),
    };
  };
  const ofRules = problemViews(site, errors, warnings).map((view, at): ProblemView => {
    const faulty = modified.faultyRules.get([...errors, ...warnings][at] as Problem);
    const rule = faulty && modifier.rules[faulty.rule - 1];
    if (!faulty || !rule) return view;
    const { kind, source, hasLostPart } = faulty;
    // The rule may hold a copy of an entry that is now private.
    const isCopy = holdsText(rule) && (source || rule.match?.some(namedId));
    const name = source ? { day: source.day, title: source.title } : nameOf(namedIds(rule)?.[0]);
    return {
      ...view,
      rule:
        kind === "unmatched" && view.severity === "warning"
          ? undefined
          : { number: faulty.rule, key: ruleKey(rule) },
      excerpt: isCopy ? undefined : view.excerpt,
      about: kind === "unmatched" ? undefined : { kind, ...name },
      versions: source && bothVersions(source, rule, category.habits, hasLostPart),
    };
  });
  const ofPicks = idlePicks(modifier, year).map(
    ({ id, reason }): ProblemView => ({
      severity: "warning",
      message: id,
      about: { kind: "pick", id, why: REASONS[reason].one, ...nameOf(id) },
    }),
  );
  // Without the export, the rules that the committed cards reflect can't be changed.
  const faulty = new Set([...modified.faultyRules.values()].map(({ rule }) => rule - 1));
  const isHere = (number: number) =>
    namedIds(modifier.rules[number] as Rule)?.some((id) => draft.index.withId(id).length > 0) ?? true;
  const reflected = from
    ? []
    : [...modifier.rules.keys()].filter((number) => !faulty.has(number) && isHere(number));
  const stuck = new Set(findUnshown(draft, reflected).map(({ place }) => place.rule));
  const ofStuck = [...stuck].map(
    (number): ProblemView => ({
      severity: "warning",
      message: `rule ${number + 1}`,
      about: { kind: "needsExport", ...nameOf(namedIds(modifier.rules[number] as Rule)?.[0]) },
    }),
  );
  return [...ofRules, ...ofPicks, ...ofStuck];
}

function bothVersions(
  source: Card,
  rule: Rule,
  habits: Habits,
  hasLostPart = false,
): ProblemView["versions"] {
  const fields = rule.set ?? rule.merge ?? rule.replace?.[0] ?? {};
  const mine = withHabits({ ...source, ...versionOf({ ...source, ...fields }) }, habits);
  const theirs = withHabits(
    { ...source, habits: { ...source.habits, ...habitsInPlaceOf(fields, source) } },
    habits,
  );
  return {
    mine: hasLostPart ? undefined : versionOf(mine),
    theirs: versionOf({ ...theirs, rating: theirs.rating ?? fields.rating ?? null }),
  };
}

/** The photos of an entry, or of all its parts, that a rule may name. */
export function photoChoices({ from, draft }: Editable, id: string, previews: Previews): PhotoChoice[] {
  const own = partsOf(cardIn(draft, id), from).flatMap(({ photos }) => photos);
  const names = new Set(own.flatMap(({ file }) => (file ? posix.basename(file.name) : [])));
  return [...names].flatMap((name) => {
    const found = from?.photos.named(name);
    return found && !found.isPrivate ? { name, photo: previews.offer(found.photo) } : [];
  });
}

/** The categories in the order of the review, and under its headings. */
export function inSections(categories: CategoryView[], named: Heading[] = []): CategoryView[] {
  return categories
    .map((category) => {
      const at = named.findIndex(([name]) => isSameCategory(name, category.name));
      return { ...category, heading: named[at]?.[1] ?? undefined, rank: at < 0 ? named.length : at };
    })
    .sort((a, b) => a.rank - b.rank || compare(a.name, b.name))
    .map(({ rank: _, ...category }) => category);
}
