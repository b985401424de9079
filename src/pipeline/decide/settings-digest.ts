import { digest } from "../../base/digest.js";
import { foldText } from "../../base/words.js";
import { RECORDED_SETTINGS } from "../../cards/published-fields.js";
import type { Journal } from "../../dayone/journals.js";
import { bareName, type Route } from "../../dayone/routes.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { Config } from "../../site/config.js";
import type { CategoryRecord, Manifest } from "../../site/manifest-schema.js";
import { isSameCategory } from "../../site/names.js";
import { type Settings, settingsSchema } from "../../site/settings.js";
import type { SiteInfo } from "../../site/site-info.js";

export const nameDigest = (name: string) => digest(bareName(name));

/** Whether a published category was made from this journal, either by tag or as a whole. */
export const isFromJournal = ({ name, origin }: CategoryRecord, { own, names }: Journal) =>
  [own, ...names].some((known) => (origin ? origin[0] === nameDigest(known) : isSameCategory(known, name)));

/**
 * The part of `categories` that affects one category: nothing, its label, or its tags with the tags that
 * outrank them.
 */
export function routeForCategory(route: Route | undefined, category: string): unknown {
  if (!route?.tags) return route?.label ?? null;
  const tags = route.tags.map(([tag, label]) => ({ tag: foldText(tag).replace(/^#/, ""), label }));
  const isOwn = ({ label }: { label: string }) => isSameCategory(label, category);
  const rivals = (at: number) => tags.slice(0, at).flatMap((other) => (isOwn(other) ? [] : other.tag));
  return tags.flatMap((one, at) => (isOwn(one) ? JSON.stringify([one, rivals(at).sort()]) : [])).sort();
}

/** A digest of the settings that decide which entries a category has, and how much of each. */
export function settingsDigest(
  settings: Settings,
  modifier: Modifier | undefined,
  route: unknown,
  picks: string[] = [],
): string {
  const tags = [...new Set(settings.private_tags.map(foldText))];
  const allDates = modifier?.allDates ?? settings.all_dates;
  return digest(JSON.stringify([tags.sort(), settings.private_notes, allDates, route, ...picks]));
}

/** The digest to record for a category, if it may stay as it is under today's settings. */
export function fittingDigest(
  { settings, routes }: Config,
  record: CategoryRecord,
  modifier: Modifier | undefined,
): string | undefined {
  const { name, origin, digests, entries } = record;
  const losesField = RECORDED_SETTINGS.some(
    ({ setting, field }) =>
      !settings[setting] && record.with?.includes(setting) && entries.some((entry) => entry[field]),
  );
  if (losesField) return undefined;

  const routeChoices = origin ? possibleRoutes(origin, name, routes) : possibleRoutesInVersion1(name, routes);
  // In version 3 the picks were a part of this digest.
  const fits = (route: unknown) =>
    [[], modifier?.pick].some(
      (picks) => settingsDigest(settings, modifier, route, picks) === digests.settings,
    );
  return routeChoices.some(fits) ? settingsDigest(settings, modifier, routeChoices.find(fits)) : undefined;
}

/** A digest of today's settings for a category that the author keeps without its export, although they differ. */
export function acceptanceDigest({ settings, routes }: Config, { name, origin }: CategoryRecord): string {
  const routeChoices = origin
    ? possibleRoutes(origin, name, routes)
    : possibleRoutesInVersion1(name, routes).slice(-1);
  return settingsDigest(settings, undefined, [
    routeChoices,
    ...RECORDED_SETTINGS.map(({ setting }) => settings[setting]),
  ]);
}

/** Digests of the names of the journals that a manifest's year has read as diaries. */
export function diaryNames(
  { settings }: SiteInfo,
  { version, diaries = [], categories }: Manifest,
): string[] {
  if (version >= 3) return diaries;
  return categories.flatMap((record) =>
    record.origin && wasChosenByTag(settings, record) ? record.origin : [],
  );
}

/** Before version 3 a manifest did not name its diaries. Only a digest that fits no whole journal shows one. */
function wasChosenByTag(settings: Settings, { label, digests }: CategoryRecord): boolean {
  const candidates = [settings, settingsSchema.parse({})].flatMap((one) =>
    [true, false].flatMap((allDates) =>
      [null, label].map((route) => settingsDigest({ ...one, all_dates: allDates }, undefined, route)),
    ),
  );
  return !candidates.includes(digests.settings);
}

/** Renaming a journal affects only the years that have its export, so the old name fits the others. */
function possibleRoutes(origin: string[], category: string, routes: Route[]): unknown[] {
  const [route] = origin.flatMap((known) => routes.filter(({ name }) => nameDigest(name) === known));
  return route?.tags ? [routeForCategory(route, category)] : [routeForCategory(route, category), null];
}

/**
 * Manifest version 1 has no origin, and digests all renames to or from the category. Any subset of today's
 * may be the old set.
 */
function possibleRoutesInVersion1(category: string, routes: Route[]): string[][] {
  const isIt = (name: string) => isSameCategory(name, category);
  if (routes.some(({ name, tags }) => tags && isIt(name))) return [];
  const renames = routes.flatMap((route) =>
    !route.tags && (isIt(route.name) || isIt(route.label)) ? `${foldText(route.name)}\n${route.label}` : [],
  );
  let subsets: string[][] = [[]];
  for (const rename of renames.slice(0, 10).sort())
    subsets = subsets.flatMap((some) => [some, [...some, rename]]);
  return subsets;
}
