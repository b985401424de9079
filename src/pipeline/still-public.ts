// Finds the take-downs that wait, because a run has failed or its result is not staged.

import { changesOfKind, type SiteChanges } from "../base/changes.js";
import type { Problem } from "../base/problems.js";
import { STILL_PUBLIC } from "../base/report.js";
import { describeEntry } from "../base/words.js";
import type { Site } from "../site/site.js";
import { compareSites, type PublishedSite, publishedSite } from "./changes.js";
import { hasSameText } from "./decide/rules.js";
import type { Scope } from "./decide/types.js";
import type { DecidedYear } from "./decide/years.js";
import { forecast } from "./forecast.js";
import type { SiteFacts } from "./read/facts.js";

/** The entries of `earlier` that a run would take down, were there no error. */
export async function waitingTakeDowns(
  site: Site,
  facts: SiteFacts,
  scope: Scope,
  earlier: PublishedSite = publishedSite(facts.years),
): Promise<SiteChanges> {
  const { next } = await forecast(site, facts, scope, mayLoseCards);
  return changesOfKind(compareSites(earlier, next), "takenDown").filter(({ why }) => why !== "replaced");
}

/** The decisions show most take-downs. Only new rules or new text can cause others, and need the year's cards. */
export const mayLoseCards = ({ input, decisions }: DecidedYear) =>
  input.folder.previous.categories.some(
    ({ name, digests }) => (input.category(name).modifier?.digest ?? null) !== digests.modifier,
  ) ||
  decisions.some(
    ({ copy, past }) => copy?.kind === "chosen" && past?.state === "published" && !hasSameText(copy, past),
  );

/** It names each entry by what is published of it, and never by text from the new export. */
export const stillPublicWarnings = (waiting: SiteChanges, hint: string): Problem[] =>
  waiting.length > 0
    ? [
        {
          message: `${STILL_PUBLIC} ${[...new Set(waiting.map(describeEntry))].join(", ")}.`,
          hint,
          advisory: true,
        },
      ]
    : [];
