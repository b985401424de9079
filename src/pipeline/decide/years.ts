import type { SiteFacts } from "../read/facts.js";
import { decide, isTakenDown, type YearDecisions } from "./decide.js";
import { type FollowedRules, followRules } from "./followed-rules.js";
import type { Scope, YearInput } from "./types.js";
import { categoriesOf, isInScope, yearInputs } from "./year-input.js";

export interface DecidedYear extends YearDecisions {
  input: YearInput;
  rules: FollowedRules;
  /** Whether the run reports on this year: it was named, or none was and it has the run's category. */
  isReported: boolean;
}

/** Decides each entry of each year of the site. */
export function decideSite(facts: SiteFacts, scope: Scope): DecidedYear[] {
  const inputs = yearInputs(facts, scope);
  const reported = reportedYears(inputs, scope);
  const all = inputs.map((input) => ({ input, ...decide(input), isReported: reported.includes(input) }));
  return all.map((year) => ({ ...year, rules: followRules(year, all) }));
}

/** Whether a run must build a year. One that it doesn't report on may still have to lose an entry. */
export const isDue = ({ isReported, decisions }: DecidedYear) => isReported || decisions.some(isTakenDown);

function reportedYears(all: YearInput[], scope: Scope): YearInput[] {
  if (scope.years.length > 0 || scope.onlyTakeDowns) return all.filter(({ isAsked }) => isAsked);
  const years = all.filter(({ folder }) => folder.isInUse);
  const namesIn = ({ folder, exports }: YearInput) =>
    categoriesOf(exports).concat([...folder.previous.processed, ...folder.exports].map(({ name }) => name));
  const having = years.filter((year) => namesIn(year).some((name) => isInScope(scope, name)));
  // If none has the category, each says what it has.
  return scope.category === undefined || having.length === 0 ? years : having;
}
