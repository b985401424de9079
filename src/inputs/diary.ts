import { type Judged, judge, type Refused, type Selection } from "../dayone/choice.js";
import { readRawEntries } from "../dayone/journal-json.js";
import type { Journal } from "../dayone/journals.js";
import { asEntry } from "../dayone/raw-entry.js";
import type { Problem } from "../problems.js";
import type { Previous } from "../published/manifest.js";
import type { CategoryRecord } from "../published/manifest-schema.js";
import { nameDigest } from "../published/settings-digest.js";
import { categoryId, type Named } from "../site/names.js";
import type { Site } from "../site/site.js";
import { quote, someOf } from "../text/words.js";

interface Place {
  site: Site;
  year: number;
  modifiers: Named[];
  previous: Previous;
}

/** Of the categories that a diary's tags could fill, those that it fills this year. Other journals pass. */
export async function chooseByTag(journals: Journal[], place: Place) {
  const chosen = journals.filter(({ route }) => !route?.tags);
  const warnings: Problem[] = [];
  const tagged = journals.filter(({ route }) => route?.tags);
  for (const json of new Set(tagged.map((journal) => journal.json))) {
    const candidates = tagged.filter((journal) => journal.json === json);
    const diary = candidates[0] as Journal;
    const judged = judge(
      (await readRawEntries(diary, [])).map(asEntry),
      diary,
      selectionOf(place.site, place.year),
    );
    const filled = new Set(judged.flatMap(({ label, refused }) => (refused ? [] : label)));
    const [first, ...others] = candidates.filter(
      (journal) => filled.has(journal.label) || hasRulesOfItsOwn(journal, chosen, place),
    );
    if (first) chosen.push({ ...first, countsRest: { beside: others.map(({ label }) => label) } }, ...others);
    else warnings.push(noneChosen(diary, judged, place.year));
  }
  return { chosen, warnings };
}

export const selectionOf = ({ settings }: Site, year: number, allDates = settings.all_dates): Selection => ({
  year: allDates ? undefined : year,
  privateTags: settings.private_tags,
  privateNotes: settings.private_notes,
});

/** A modifier can add entries, or take those of other years. It may also be another export's. */
function hasRulesOfItsOwn(journal: Journal, others: Journal[], { modifiers, previous }: Place): boolean {
  const isIt = (name: string) => categoryId(name) === categoryId(journal.label);
  const isAnothers =
    others.some(({ label }) => isIt(label)) ||
    previous.categories.some((record) => isIt(record.name) && !cameFrom(record, journal));
  return !isAnothers && modifiers.some(({ name }) => isIt(name));
}

/** Whether a published category was made from this journal: by its tags, or whole before it had any. */
export function cameFrom({ name, origin }: CategoryRecord, { own, names }: Journal): boolean {
  return [own, ...names].some((known) =>
    origin ? origin[0] === nameDigest(known) : categoryId(known) === categoryId(name),
  );
}

function noneChosen({ file, route }: Journal, judged: Judged[], year: number): Problem {
  const of = (reason: Refused) => judged.filter(({ refused }) => refused === reason).length;
  const counts = `${of("untagged")} without one, ${of("private")} private, ${of("otherYears")} from other years`;
  const tags = someOf(route?.tags?.map(([tag]) => quote(tag)) ?? []);
  return {
    file,
    message: `has no entry of ${year} with a listed tag (${counts}), so nothing of it is published.`,
    hint: `The listed tags are ${tags}. Tag entries in Day One and export again, or correct the list.`,
  };
}
