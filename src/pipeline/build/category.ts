// Applies one category's rules, and checks that what it keeps of its committed outputs is still right.

import type { Problem } from "../../base/problems.js";
import { describeEntry, listSome, quote, shellWord } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import type { Habits } from "../../cards/habit-names.js";
import { withHabits } from "../../cards/habits.js";
import { journalName } from "../../dayone/journals.js";
import type { Modifier } from "../../modifiers/parse.js";
import { publishedEntries } from "../../site/data-files.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { categoryId, findByName } from "../../site/names.js";
import { habitsOf } from "../../site/settings.js";
import type { SiteInfo } from "../../site/site-info.js";
import { acceptanceDigest, fittingDigest } from "../decide/settings-digest.js";
import type { ChosenEntry, HiddenEntry, YearExport, YearInput } from "../decide/types.js";
import type { DecidedYear } from "../decide/years.js";
import { type AppliedRules, applyRules, isFromSite } from "./apply-rules.js";
import { committedCards } from "./committed.js";
import { rulePhotoFinder } from "./rule-photos.js";

/** A category with its modifier applied. Each card comes from the export or from the committed outputs. */
export interface RuledCategory extends AppliedRules {
  name: string;
  label: string;
  /** Its export, if that is here. */
  from: YearExport | undefined;
  /** Its record in the manifest before this run. */
  record: CategoryRecord | undefined;
  modifier: Modifier | undefined;
  modifierFile: string;
  habits: Habits;
  /** Its cards after the rules and the habits. */
  cards: Card[];
  decisions: (ChosenEntry | HiddenEntry)[];
  /** Set if its modifier can't be read, or its committed outputs can't be used. Its cards are then not to be trusted. */
  isBroken: boolean;
  /** False if the run only takes entries down here. */
  isAsked: boolean;
  errors: Problem[];
}

export const removeCommandLine = (site: SiteInfo, year: number, category: string) =>
  site.command(`remove ${year} ${category.startsWith("-") ? "-- " : ""}${shellWord(category)}`);

/** It always names a category, because accepting a whole year would also accept its other journals' old exports. */
export const acceptCommandLine = (site: SiteInfo, year: number, category: string) =>
  site.command(
    `process ${year} --accept --category${category.startsWith("-") ? "=" : " "}${shellWord(category)}`,
  );

export const needsExportHint = (site: SiteInfo, year: number) =>
  `Run "${site.processCommand(year)}" where the export is, and commit the result.`;

export function ruleCategory(decided: DecidedYear, name: string, label: string): RuledCategory {
  const { input, rules } = decided;
  const { facts, site, folder, exports } = input;
  const { isAsked } = input.category(name);
  const own = findByName(folder.modifiers, name);
  const file = own?.file ?? `${site.data.of(input.year)}/${name}-modifier.json`;
  const modifier = isAsked ? own?.modifier : undefined;
  const records = folder.previous.sides.flatMap(
    ({ manifest }) => findByName(manifest.categories, name) ?? [],
  );
  const record = records.find((one) => fittingDigest(site.config, one, own?.modifier)) ?? records[0];
  const diary = record ? undefined : exports.find(({ source }) => source.route?.tags);
  const from = isAsked ? (exports.find(({ categories }) => categories.includes(name)) ?? diary) : undefined;
  const decisions = decided.decisions
    .filter((one) => one.kind !== "leftOut")
    .filter((one) => one.category === name);

  const committed = committedCards(input, name, modifier);
  const photos = { exported: from?.photos, images: facts.ruleImages, published: folder.previous.photos };
  const applied = applyRules({
    modifier,
    file,
    decisions,
    committed: committed.cards,
    recorded: record?.digests.modifier ?? null,
    hasCurrentExport: from !== undefined && !decided.ages.get(from)?.isOutdated,
    recordedIds: new Set(input.history.map(({ id }) => id)),
    followed: rules.byCategory[categoryId(name)] ?? [],
    context: {
      existing: rules.existing,
      elsewhere: rules.elsewhere,
      hasLosses: from?.entries.some(({ leftOut }) => leftOut === "private"),
    },
    findPhoto: (rulesFile) => rulePhotoFinder(rulesFile, photos),
  });

  const habits = habitsOf(site.settings, name);
  const cards = applied.modified.cards.map((card) => withHabits(card, habits));
  const built = {
    ...applied,
    habits,
    cards,
    name,
    label,
    from,
    record,
    modifier,
    modifierFile: file,
    decisions,
    isAsked,
  };
  const isKept = record !== undefined && (!from || decisions.some(isFromSite));
  const fault =
    misfitError(input, built) ?? (isKept ? staleError(input, built, record, committed.fault) : undefined);
  const faults = isAsked && own?.errors.length ? own.errors : fault && [fault];
  return {
    ...built,
    // The rules' errors may only follow from such a fault.
    modified: faults ? { ...applied.modified, errors: [] } : applied.modified,
    errors: faults ?? [...applied.followed, applied.modified].flatMap(({ errors }) => errors),
    isBroken: Boolean(own?.errors.length || (isKept && faults)),
  };
}

type Unchecked = Omit<RuledCategory, "errors" | "isBroken">;

/** What is committed must still be right, if some of it is kept. `fault` says that its files are not. */
function staleError(
  { site, year, accept }: YearInput,
  built: Unchecked,
  record: CategoryRecord,
  fault?: Problem,
) {
  const { name, from, modifier, isAsked } = built;
  const stale = (file: string | undefined, what: string, more = ""): Problem => ({
    file,
    message: `${what}, and the export of ${name} is ${from ? "out of date for some entries" : "not here"}.`,
    hint: from
      ? `Replace ${from.file} with a new export. Or use it as it is: ${acceptCommandLine(site, year, name)}`
      : needsExportHint(site, year) + more,
  });
  const unpublish = ` To unpublish it: ${removeCommandLine(site, year, name)}`;
  if (fault) return stale(fault.file, fault.message, fault.message === "is gone" ? unpublish : fault.hint);
  if (isAsked && built.modified.needsExport)
    return stale(
      built.modifierFile,
      `${modifier ? "has changed" : "is gone"} since the last run`,
      WITHOUT_EXPORT,
    );
  if (!isAsked || accept || fittingDigest(site.config, record, modifier)) return undefined;
  if (acceptanceDigest(site.config, record) === record.digests.accepted) return undefined;
  const command = acceptCommandLine(site, year, name);
  const keep = `\nIf the export is lost, keep ${name} as it is published now with: ${command}`;
  return stale(site.config.file, "has settings for entries that changed since the last run", keep);
}

const WITHOUT_EXPORT =
  "\nWithout the export, you can only add rules at the end. They may add or remove an entry, or set its title, " +
  'subtitle, description, rating, favourite or "photo": "", and may not match by tag or star.';

function misfitError({ site, year, folder }: YearInput, { name, from }: Unchecked): Problem | undefined {
  if (!from?.misfit) return undefined;
  const { file, entries, source } = from;
  const published = folder.previous.published
    .filter(({ record }) => record.name === name)
    .flatMap(publishedEntries);
  const names = listSome(published.map(describeEntry));
  if (from.misfit === "otherJournal") {
    return {
      file,
      message: `holds the journal ${quote(journalName(source.json))}, which has none of the entries that ${name} publishes: ${names}.`,
      hint: `If it is the wrong file, replace it. To publish it in their place, run: ${acceptCommandLine(site, year, name)}`,
    };
  }

  // It is misplaced or broken, unless the author has deleted the year's last entry.
  const unpublish = names
    ? `\nIf you have deleted ${names}, move this file out of the site and run: ${removeCommandLine(site, year, name)}`
    : "";
  const years = new Set(entries.flatMap((entry) => (entry.leftOut === "otherYears" ? `${entry.year}` : [])));
  if (years.size === 0) {
    const message = entries.length > 0 ? "holds no entry that can be read." : "holds no entries.";
    return { file, message, hint: `Export the journal from Day One again, with its entries.${unpublish}` };
  }
  const message = `has no entry from ${year}, only from ${listSome([...years].sort(), 30)}.`;
  const hint = `Move it to that year's folder. To publish them here anyway, put "allDates": true in ${name}-modifier.json, or set all_dates: true in _config.yml.${unpublish}`;
  return { file, message, hint };
}
