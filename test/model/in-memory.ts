// A site that is only its manifests' records. It hands the decision its facts, without any file.
import { CATEGORIES, timeOf, YEARS } from "./history.js";

const NAMES = Object.values(CATEGORIES);
const RULES = "Hidden-modifier.json";

/** An export as one year sees it. `isOwn` says that it lies in that year's folder. */
function factsOf({ date, entries }, year, isOwn) {
  const settings = { private: "private", untagged: "tags", otherYears: `year ${year}` };
  const toCopy = ({ id, edited, tag, text, isPrivate, ...entry }) => {
    const isElsewhere = isOwn && entry.year !== year;
    const leftOut = isElsewhere ? "otherYears" : isPrivate ? "private" : tag ? undefined : "untagged";
    return {
      id,
      edited: timeOf(edited),
      year: entry.year,
      category: CATEGORIES[tag],
      leftOut,
      leftOutBy: settings[leftOut],
      digests: () => ({ text: `${text}` }),
      fingerprints: () => [],
    };
  };
  return {
    file: `${date}.zip`,
    journal: "Journal",
    date: date === undefined ? undefined : timeOf(date),
    copies: new Map(entries.map((entry) => [entry.id, toCopy(entry)])),
    categories: NAMES,
    settings,
    covers: () => true,
  };
}

export const EMPTY = Object.fromEntries(YEARS.map((year) => [year, { history: [], exported: {} }]));

/** One run. Gives the site after it, what each year shows, and whether an entry was held up. */
export function run(decide, site, { year: asked, folders, hidden = [] }) {
  const [next, shown] = [{}, {}];
  let isHeldUp = false;
  for (const year of YEARS) {
    const other = YEARS.find((one) => one !== year);
    const { history, exported } = site[year];
    const isAsked = year === asked;
    const journalOf = (name) => history.some(({ category }) => category === name) && "Journal";
    const decision = decide({
      year,
      exports: folders[year] ? [factsOf(folders[year], year, true)] : [],
      otherExports: folders[other] ? [factsOf(folders[other], year, false)] : [],
      history,
      otherHistory: site[other].history,
      exported,
      hides: new Map(hidden.map((id) => [id, [RULES]])),
      picks: new Map(),
      category: (name) => ({ journal: journalOf(name) || undefined, modifier: { file: RULES }, isAsked }),
      isAsked,
    });
    const { verdicts } = decision;
    next[year] = { history: verdicts.flatMap((verdict) => verdict.next ?? []), exported: decision.exported };
    shown[year] = Object.fromEntries(
      verdicts.flatMap(({ kind, id, category, next }) =>
        kind === "published" ? [[id, `${category} ${next.text}`]] : [],
      ),
    );
    isHeldUp ||= verdicts.some(({ isDoubted }) => isDoubted);
  }
  return { site: next, shown, isHeldUp };
}
