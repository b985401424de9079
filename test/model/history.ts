// Random histories of an author who keeps a diary over two years, and publishes it from two laptops.
import fc from "fast-check";
import { uuidOf } from "../../fixtures/make/journal.js";
import { rules } from "../support/site.js";

export const YEARS = [2021, 2022];
export const CATEGORIES = { book: "Books", film: "Films" };

export const SETTINGS = "dayone:\n  categories:\n    Journal: { book: Books, film: Films }\n";

const TAGS = ["book", "book", "film", undefined];

/**
 * A list of runs. Each has the year that is asked for, the exports in its laptop's year folders, and the entries that
 * rules hide. An export is the journal as it was at some time, and may be used long after.
 */
export const histories = (length) =>
  fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat()))).map((numbers) => {
    const oneOf = (list) => list[numbers.next().value % list.length];
    const sometimes = (times, outOf) => numbers.next().value % outOf < times;
    return makeHistory(length, oneOf, sometimes);
  });

function makeHistory(length, oneOf, sometimes) {
  // Nobody knows whether every version of Day One counts a new tag as an edit.
  const tagsAreEdits = sometimes(1, 2);
  const journal = [];
  const exports = [];
  const laptops = [{}, {}];
  let hidden = [];
  let now = 0;

  const edit = (entry, changes) => Object.assign(entry, changes, { edited: now });
  const retag = (entry, changes) => (tagsAreEdits ? edit(entry, changes) : Object.assign(entry, changes));
  // An author who wants an entry back edits it, as the warning tells them to.
  const wasPublic = ({ id }) =>
    exports.some(({ entries }) => entries.some((one) => one.id === id && one.tag && !one.isPrivate));
  const choose = (entry, changes) => (wasPublic(entry) ? edit : retag)(entry, changes);
  const toggle = (entry, key, set) => (entry[key] ? choose : set)(entry, { [key]: !entry[key] });
  const write = () =>
    journal.push({
      id: `entry${journal.length}`,
      year: oneOf(YEARS),
      tag: oneOf(TAGS),
      text: now,
      edited: now,
    });
  const changes = [
    write,
    (entry) => edit(entry, { text: now }),
    (entry) => edit(entry, { year: oneOf(YEARS) }),
    (entry) => toggle(entry, "isPrivate", retag),
    (entry) => (entry.tag ? retag : choose)(entry, { tag: oneOf(TAGS) }),
    (entry) => toggle(entry, "isTrashed", Object.assign),
  ];
  const exportNow = () => {
    const entries = journal.flatMap((entry) => (entry.isTrashed ? [] : { ...entry }));
    exports.push({ date: ++now, entries });
    return exports.at(-1);
  };

  for (; now < 4; now++) write();
  return Array.from({ length }, () => {
    for (let count = oneOf([0, 1, 2, 3]); count > 0; count--) {
      now++;
      oneOf(changes)(oneOf(journal));
      if (sometimes(1, 5)) exportNow();
    }
    // A rule is never taken back, because that needs the export of each year that has it.
    if (sometimes(1, 8)) hidden = [...new Set([...hidden, oneOf(journal).id])];
    const [laptop, year] = [oneOf([0, 1]), oneOf(YEARS)];
    const isFresh = exports.length === 0 || sometimes(2, 5);
    if (isFresh || !laptops[laptop][year] || sometimes(2, 3))
      laptops[laptop][year] = isFresh ? exportNow() : oneOf(exports);
    return { laptop, year, folders: { ...laptops[laptop] }, hidden, isFresh };
  });
}

/** A moment of a history as a local time. */
export const timeOf = (moment) => new Date(Date.UTC(2023, 0, 1, moment)).toISOString().slice(0, 19);

/** An entry of a history as Day One exports it. */
export const toEntry = ({ id, year, tag, isPrivate, text, edited }) => ({
  uuid: uuidOf(id),
  creationDate: `${year}-06-01T12:00:00Z`,
  modifiedDate: `${timeOf(edited)}Z`,
  tags: [tag ?? "walk", ...(isPrivate ? ["private"] : [])],
  text: `# ${id}\n\n${text}`,
});

/** The modifiers with which a year hides these entries. */
export function hidingRules(year, ids) {
  const text = rules(...ids.map((id) => ({ match: { uuid: uuidOf(id) }, remove: true, optional: true })));
  return Object.fromEntries(
    Object.values(CATEGORIES).map((name) => [`_data/${year}/${name}-modifier.json`, text]),
  );
}
