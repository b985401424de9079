import type { Card } from "../cards/card.js";
import { isShown } from "../categories/exported.js";
import type { SkippedEntry } from "../dayone/entries.js";
import type { Photo } from "../dayone/photo-index.js";
import type { Inputs } from "../inputs/inputs.js";
import { hiddenBy } from "../modifiers/hidden.js";
import { ownCorrections } from "../modifiers/places.js";
import { shownPhotos } from "../outputs/category.js";
import type { Kept } from "../published/kept.js";
import { md5Of } from "../published/photos.js";
import { fold } from "../text/words.js";
import { publishedEntries } from "./baseline.js";
import { plainView, shownOf, warningsOf } from "./entry-view.js";
import type { Previews } from "./previews.js";
import { problemViews } from "./problem-view.js";
import type { CategoryView, EntryView, ProblemView, Shown } from "./protocol.js";
import type { Editable } from "./reading.js";

type Before = Map<string, Shown>;

export function editableView(editable: Editable, before: Before, previews: Previews): CategoryView {
  const { exported, draft } = editable;
  const all = entryViews(editable, before, previews);
  const entries = all.filter(({ photo }, at) => isShown(exported.cards[at] as Card, photo));
  const hidden = hiddenBy(draft).map(({ card: { id, title, subtitle, description, day }, rule, others }) => {
    return { id, title, subtitle, description, day, rule: rule + 1, others };
  });
  return {
    name: exported.name,
    label: exported.journal.label,
    modifier: draft.material.file,
    entries,
    hidden,
    leftOut: leftOut(exported.read.skipped, exported.empty.length + all.length - entries.length),
    gone: goneFrom(before, entries),
    namesakes: namesakes(entries),
    problems: problemsOf(editable),
  };
}

export function keptView(inputs: Inputs, kept: Kept, before: Before, previews: Previews): CategoryView {
  for (const photo of kept.record.photos) previews.offer(inputs, { md5: md5Of(photo), recorded: true });
  const entries = [...publishedEntries(kept)].map(([id, shown]) => plainView(id, shown, before.get(id)));
  const { name, label } = kept.record;
  const problems = problemViews(inputs.site, [], kept.modifier?.hazards ?? []);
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

function entryViews({ inputs, exported, draft }: Editable, before: Before, previews: Previews): EntryView[] {
  const byUuid = new Map(exported.read.entries.map((entry) => [entry.uuid, entry]));
  const faultOf = (photo: Photo) => previews.faultOf(previews.offer(inputs, photo));
  const idOf = (photo: Photo) => (faultOf(photo) ? "" : previews.offer(inputs, photo));
  return exported.cards.map((card) => {
    const parts = card.uuids.flatMap((uuid) => byUuid.get(uuid) ?? []);
    const isTouched = card.uuids.some((uuid) => exported.steps.has(uuid));
    const own = isTouched ? ownCorrections(card, draft.modifier.rules).map(({ action }) => action) : [];
    return {
      ...plainView(card.id, shownOf(card, idOf), before.get(card.id)),
      warnings: warningsOf(card, shownPhotos(card).map(faultOf).find(Boolean)),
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

/** Only a count: an entry may be gone because it is private now. */
const goneFrom = (before: Before, entries: EntryView[]) =>
  before.size - entries.filter(({ id }) => before.has(id)).length;

function namesakes(entries: EntryView[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const { id, title } of entries) groups.set(fold(title), [...(groups.get(fold(title)) ?? []), id]);
  groups.delete("");
  return [...groups.values()].filter((ids) => ids.length > 1);
}

function problemsOf({ inputs, exported }: Editable): ProblemView[] {
  const { errors, warnings, modifier } = exported;
  return problemViews(inputs.site, errors, [...(modifier?.hazards ?? []), ...warnings]).map((problem) => {
    const stale = problem.severity === "error" && /^rule (\d+) matches no entry/.exec(problem.message);
    return stale ? { ...problem, rule: Number(stale[1]) } : problem;
  });
}
