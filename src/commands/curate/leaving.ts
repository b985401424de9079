// A modifier is public. So when a choice takes entries off the site, what the author typed for them must go too.

import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { holdsContent, namedIds } from "../../modifiers/match.js";
import { imagesNamedBy, type Modifier, parseModifier } from "../../modifiers/parse.js";
import type { Rule } from "../../modifiers/schema.js";
import type { BuiltYear } from "../../pipeline/build/year.js";
import { findByName } from "../../site/names.js";
import type { Site } from "../../site/site.js";
import type { ImportOutcome } from "../import/index.js";
import { savedModifier } from "./choice.js";
import type { FileChanges } from "./planned-files.js";
import type { Deletion } from "./protocol.js";
import { CONTENT_FIELDS } from "./rules/rewrite.js";
import {
  deleteFields,
  deleteRule,
  editRules,
  type RuleEdit,
  setBasedOn,
  withIntro,
} from "./rules/rule-text.js";

type After = NonNullable<ImportOutcome["after"]>;

/** `wasCategory` says whether a category existed before the choice. A modifier that never had one is left alone. */
export function planDeletions(site: Site, after: After, wasCategory: (name: string) => boolean) {
  const fates = entryFates(after);
  const changes: FileChanges = new Map();
  const deletions: Deletion[] = [];
  const images = { before: new Set<string>(), after: new Set<string>() };
  for (const { input } of after.decided) {
    const built = after.built.find((one) => one.input === input);
    for (const { name, file, modifier } of input.folder.modifiers) {
      if (!modifier) continue;
      const bytes = site.disk.read(file, LIMITS.modifier) ?? Buffer.alloc(0);
      const start = decode(bytes).text;
      const isGone = built !== undefined && !hasCategory(built, name) && wasCategory(name);
      const edits = modifier.rules.flatMap((rule, index) => ruleEdits(rule, index, fates, isGone));
      const text = input.isRemoved ? start : editRules(isGone ? withIntro(start, "") : start, edits);
      const rest = text === start ? modifier : parseModifier(file, Buffer.from(text));
      for (const image of imagesNamedBy(modifier)) images.before.add(image);
      for (const image of imagesNamedBy(rest)) images.after.add(image);
      if (text === start) continue;
      changes.set(file, savedModifier(file, text, bytes));
      deletions.push({ year: input.year, category: name, ...countLosses(modifier, rest) });
    }
  }
  for (const image of images.before)
    if (!images.after.has(image) && site.classify(image).kind === "cover") changes.set(image, undefined);
  return {
    changes,
    deletions: deletions.filter(({ edits, added, hasIntro }) => edits + added > 0 || hasIntro),
  };
}

const hasCategory = ({ categories, untouched }: BuiltYear, name: string) =>
  findByName([...categories.map(({ record }) => record), ...untouched], name) !== undefined;

/** An entry is "forgotten" if it leaves before any run has published it, so that the site keeps no record of it. */
function entryFates({ next, knownIds }: After) {
  const outcomes = [...next.outcomes.values()].flat();
  const recorded = new Set(outcomes.flatMap(({ id, next: record }) => (record ? id : [])));
  // An entry that waits for an export, or has moved to a year that is not imported, may yet be published.
  const staying = new Set(
    outcomes.flatMap(({ id, kind, reason, next: record }) =>
      kind === "hidden" || (reason && reason !== "otherYears" && reason !== "heldBack")
        ? []
        : [id, ...(record?.formerIds ?? [])],
    ),
  );
  return (id: string) => {
    if (staying.has(id) || !(recorded.has(id) || knownIds.has(id))) return "stays";
    return recorded.has(id) ? "leaves" : "forgotten";
  };
}

function ruleEdits(
  rule: Rule,
  index: number,
  fateOf: ReturnType<typeof entryFates>,
  isGone: boolean,
): RuleEdit[] {
  const fates = namedIds(rule)?.map(fateOf) ?? [];
  if (rule.remove) return [];
  const isPointless = fates.length > 0 && fates.every((fate) => fate === "forgotten");
  if (isPointless || (isGone && !((rule.set || rule.habits) && fates.length > 0))) return [deleteRule(index)];
  // The text of a merged card may repeat any of its parts, but a `set` rule gives each entry its own.
  const hasLeft = (fate: string) => fate !== "stays";
  if (!holdsContent(rule) || !fates.some(hasLeft) || (rule.set && !fates.every(hasLeft))) return [];
  if (rule.replace) return [deleteRule(index)];
  const action = rule.merge ? "merge" : "set";
  return [setBasedOn(index, undefined), deleteFields({ rule: index, action }, CONTENT_FIELDS)];
}

function countLosses(before: Modifier, after: Modifier): Omit<Deletion, "year" | "category"> {
  const lost = (count: (rules: Rule[]) => number) => count(before.rules) - count(after.rules);
  return {
    edits: lost((rules) => rules.filter(holdsContent).length),
    added: lost((rules) => rules.flatMap(({ add = [] }) => add).length),
    hasIntro: before.intro !== after.intro,
  };
}
