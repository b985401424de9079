import { setImmediate } from "node:timers/promises";
import { digest } from "../base/digest.js";
import { type Problem, Refusal, toProblems } from "../base/problems.js";
import type { Warning, YearResult } from "../base/report.js";
import { isTakenDown } from "../decide/decide.js";
import { isOurPage, listedFiles } from "../site/manifest.js";
import type { Site } from "../site/site.js";
import { findLeftovers, leftoverProblem } from "../site/strays.js";
import type { Transaction } from "../site/transaction.js";
import { type Change, changedPaths, Stager } from "./outputs/changes.js";
import { indexPage } from "./outputs/pages.js";
import { photoQueue } from "./outputs/photos.js";
import { planOutputs, type YearPlan } from "./outputs/plan.js";
import { unneededFiles } from "./outputs/removals.js";
import { askedYears, type DecidedYear, decideSite, type Scope } from "./read/site-facts.js";
import { newerTextWarnings } from "./read/warnings.js";
import { buildYear } from "./read/year-cards.js";
import type { ProcessOptions } from "./run.js";

export interface PlanOptions extends ProcessOptions, Scope {
  /** Without one, nothing is staged. */
  transaction?: Transaction;
  /** Gives each year a site of its own, so that the cache can record which files that year reads. */
  siteFor?(year: number): Site;
  /** Whether the cache has a year's result, given what other years contribute to it. That year is not planned. */
  isCached?(year: number, outside: string): boolean;
}

/** All that a run would change. After any error, there are no changes. */
export interface SitePlan {
  /** Every year of the site, and those of them that the run was asked about. */
  all: DecidedYear[];
  asked: DecidedYear[];
  years: YearPlan[];
  /** What belongs to no one year: the index of years, and leftovers. */
  shared: { changes: Change[]; warnings: Warning[] };
  errors: Problem[];
}

/** The whole job but the writing: read the site, decide on each entry, apply the modifiers, and plan the outputs. */
export async function planSite(site: Site, options: PlanOptions, decided?: DecidedYear[]): Promise<SitePlan> {
  const all = decided ?? (await decideSite(site, options));
  const asked = askedYears(site, all, options);
  const queue = photoQueue(options.onProgress);
  const errors: Problem[] = [];
  const fail = (error: unknown): undefined => {
    errors.push(...toProblems(error, site.disk.root));
    queue.cancel();
  };

  const pending: Promise<YearPlan | undefined>[] = [];
  // An export speaks for all its years, so a year that was not asked for may have to lose an entry too.
  for (const year of all.filter((one) => asked.includes(one) || one.verdicts.some(isTakenDown))) {
    const isAsked = asked.includes(year);
    if (isAsked && options.isCached?.(year.year, outsideDigest(year))) continue;
    try {
      const own = options.siteFor?.(year.year) ?? site;
      const cards = buildYear({ ...year, site: own, scope: options, isAsked });
      if (cards.errors.length > 0) throw new Refusal(cards.errors);
      if (errors.length === 0) pending.push(planOutputs(own, cards, queue, options).catch(fail));
    } catch (error) {
      fail(error);
    }
    // This year's photos are started before the next year's cards are made.
    await setImmediate();
  }
  const years = (await Promise.all(pending)).filter((plan) => plan !== undefined);
  if (errors.length > 0) return { all, asked, years: [], shared: { changes: [], warnings: [] }, errors };
  return { all, asked, errors, ...(await planShared(site, all, asked, years, options.transaction)) };
}

/** A digest of all that other years contribute to a year's result. While it stays the same, so does the cached result. */
function outsideDigest(year: DecidedYear): string {
  const verdicts = year.verdicts.flatMap((verdict) => {
    const { id, kind, isDoubted = false, contradictedBy } = verdict;
    const outcome = verdict.reason ?? `${verdict.category} ${verdict.source}`;
    const isRelevant = verdict.next || !verdict.copy?.leftOut;
    return isRelevant ? `${id} ${kind} ${outcome} ${isDoubted} ${contradictedBy} ${year.hides.get(id)}` : [];
  });
  return digest(JSON.stringify([verdicts.sort(), year.surroundings()]));
}

/** Years share the index page, and may share photos. So removals and leftovers wait until all years are planned. */
async function planShared(
  site: Site,
  all: DecidedYear[],
  asked: DecidedYear[],
  plans: YearPlan[],
  transaction?: Transaction,
) {
  const manifests = all.flatMap(
    ({ year, folder }) =>
      plans.find((plan) => plan.year === year)?.manifest ??
      folder.previous.sides.map(({ manifest }) => manifest),
  );
  const listed = manifests.flatMap((manifest) => listedFiles(site, manifest)).map(({ path }) => path);
  const unneeded = unneededFiles(site, plans, listed);
  const removal = (path: string): Change => ({ path, phase: "removal" });
  const years = plans.map((plan, at) => ({
    ...plan,
    changes: [...plan.changes, ...(unneeded[at] ?? []).map(removal)],
  }));

  const yearOf = (path: string) => site.classify(path).year;
  const isUnknown = (path: string) =>
    all.some(
      ({ year, folder }) =>
        year === yearOf(path) &&
        !plans.some((plan) => plan.year === year) &&
        (folder.previous.damage || folder.errors.length > 0),
    );
  const leftovers = findLeftovers(site, [...listed, ...unneeded.flat()]).filter((path) => !isUnknown(path));
  // A page says that it is ours, so it can be deleted. Any other file may be the author's.
  const pages = leftovers.filter(
    (path) =>
      asked.some(({ year }) => year === (yearOf(path) ?? year)) &&
      site.classify(path).kind === "page" &&
      isOurPage(site.files.read(path) as Buffer),
  );
  const hasIndex = site.settings.pages && asked.length > 0 && manifests.some(({ index }) => index);
  const index = hasIndex ? await indexPage(site, manifests, new Stager(site.files, transaction)) : [];
  const planned = new Set(unneeded.flat());
  const isFirst = ({ path }: Change) => !planned.has(path) && planned.add(path);
  const warnings: Warning[] = [
    ...all.flatMap(newerTextWarnings),
    ...leftoverProblem(
      leftovers.filter((path) => !pages.includes(path)),
      "Delete it.",
    ).map((problem) => ({ ...problem, advisory: true as const, failsCheck: true as const })),
  ];
  return { years, shared: { changes: [...index, ...pages.map(removal)].filter(isFirst), warnings } };
}

/** The results of the years that were planned, and of these cached ones. A report lists the shared changes under its first year. */
export function yearResults({ years, shared }: SitePlan, cached: YearResult[] = []): YearResult[] {
  const planned = years.map(({ summary, warnings, changes }) => ({ summary, warnings, changes }));
  const all = [
    ...planned,
    ...cached.map(({ report, warnings }) => ({ summary: report, warnings, changes: [] })),
  ];
  return all
    .sort((a, b) => a.summary.year - b.summary.year)
    .map(({ summary, warnings, changes }, at) => ({
      report: { ...summary, changes: changedPaths([...changes, ...(at === 0 ? shared.changes : [])]) },
      warnings,
    }));
}
