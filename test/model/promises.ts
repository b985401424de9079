// What the author may expect of the site after each run of a history. This knows nothing of how entries are decided.
import assert from "node:assert/strict";
import { CATEGORIES, YEARS } from "./history.js";

/** What one export would publish in a year of a new site: by id, each entry's category and text. */
export const resultOf = ({ entries }, year, hidden = []) =>
  Object.fromEntries(
    entries
      .filter((one) => one.year === year && one.tag && !one.isPrivate && !hidden.includes(one.id))
      .map(({ id, tag, text }) => [id, `${CATEGORIES[tag]} ${text}`]),
  );

export const isLaterThanIn =
  ({ entries }) =>
  ({ id, edited }) =>
    entries.some((one) => one.id === id && one.edited < edited);

/** Gives a function to call after each run, with what each year shows and whether the run held anything up. */
export function watcher() {
  /** By year: the newest export that the year was made from, and the entries that it last showed. */
  const newest = {};
  let before = { 2021: {}, 2022: {} };
  /** By year and entry: the date of the export that made it leave the site. */
  const takenDown = new Map();
  const seen = new Set();
  const offered = new Set();

  return ({ year, folders, hidden, isFresh }, shown, isHeldUp) => {
    const own = folders[year];
    if (own.date > (newest[year]?.date ?? -1)) newest[year] = own;
    for (const one of Object.values(folders)) seen.add(one);
    for (const [id, card] of Object.entries(resultOf(own, year))) offered.add(`${year} ${id} ${card}`);
    const expected = resultOf(newest[year], year, hidden);

    if (isFresh) {
      assert.deepEqual(shown[year], expected, "A fresh export is used as it is");
      assert(!isHeldUp, "A fresh export is never held up");
    }
    // An export with an earlier copy than another year has seen may come from a device that had not synced.
    const isBehind = [...seen].some((other) => other.entries.some(isLaterThanIn(newest[year])));
    for (const [id, card] of Object.entries(shown[year]))
      if (!isBehind || !offered.has(`${year} ${id} ${card}`))
        assert.equal(card, expected[id], `${id} shows as the newest export of ${year} has it`);

    for (const one of YEARS) {
      const isAgainst = (id) => (from) =>
        from.date > newest[one].date &&
        from.entries.some((entry) => entry.id === id) &&
        !resultOf(from, one)[id];
      for (const id of Object.keys({ ...before[one], ...shown[one] })) {
        const against = Object.values(folders).find(isAgainst(id));
        if (against && before[one][id]) takenDown.set(one + id, against.date);
        const isDown = against || takenDown.get(one + id) > newest[one].date;
        assert(!(isDown && shown[one][id]), `${id} stays out of ${one}, because a newer export says so`);
      }
      for (const id of Object.keys(one === year ? expected : before[one])) {
        const hasNewer = [...seen].some(({ date }) => date > own.date);
        const isWaiting = !before[one][id] && hasNewer && (isHeldUp || isBehind || own !== newest[year]);
        assert(shown[one][id] || isWaiting || [...seen].some(isAgainst(id)), `${id} is not lost from ${one}`);
      }
      if (one !== year)
        for (const id of Object.keys(shown[one]))
          assert.equal(shown[one][id], before[one][id], `${one} was not asked for, so it gains nothing`);
    }
    before = shown;
  };
}
