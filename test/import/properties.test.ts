import fc from "fast-check";
import { expect, test } from "vitest";
import { fullEntry, uuidOf } from "../../fixtures/make/journal.js";
import { jpeg } from "../support/images.js";
import { exportOf, photo, site } from "../support/site.js";
import { config, database, download, imported } from "./support.js";

const YEARS = [2021, 2022];
const PHOTOS = await Promise.all(Array.from({ length: 22 }, async (_, at) => photo(await jpeg(at, 16, 16))));
/** Two photos for each entry alone, and some that any may show. */
const ownPhotos = (at) => PHOTOS.slice(2 * at, 2 * at + 2);
const SHARED = PHOTOS.slice(18);

const PLACES = ["nowhere", "attached", "shown", "in the note", "shown without a record"];
const sketch = fc.record({
  tags: fc.subarray(["film", "#Book", "therapy"]),
  isPrivate: fc.constantFrom(false, false, false, false, "tagged", "typed"),
  date: fc.constantFrom("2022-03-07T12", "2022-08-01T09", "2021-06-01T12", "2021-12-31T20", "2022-01-01T02"),
  timeZone: fc.constantFrom("Europe/London", "Asia/Tokyo", "America/Los_Angeles"),
  form: fc.constantFrom("text", "text", "rich text", "rule lost from text", "no note", "comment"),
  starred: fc.boolean(),
  places: fc.array(fc.constantFrom(...PLACES), { minLength: 3, maxLength: 3 }),
  shared: fc.constantFrom(...SHARED.keys()),
  /** Makes it another copy of the entry before. */
  isCopy: fc.constantFrom(false, false, false, false, true),
  edited: fc.integer({ min: 1, max: 2 }),
});

const diary = fc.record({
  sketches: fc.array(sketch, { minLength: 3, maxLength: 9, size: "max" }),
  settings: fc.subarray(["private_notes: false", "full_entries: true", "favourites: true", "ratings: true"]),
  allDates: fc.constantFrom("nowhere", "nowhere", "settings", "modifier"),
  named: fc.option(fc.constantFrom(...PHOTOS.keys()), { freq: 2 }),
  version: fc.constantFrom(2023, 2025),
});

function entryOf({ tags, isPrivate, date, form, places, shared, isCopy, edited, ...rest }, at) {
  const photos = [...ownPhotos(at), SHARED[shared]];
  const placed = (...where) => photos.filter((_, index) => where.includes(places[index]));
  const [shown, noted] = [placed("shown", "shown without a record"), placed("in the note")];
  const typed = isPrivate === "typed" ? "#private" : "";
  const above = [`# Title${at}x`, `Words${at}x`, "4/5", typed, ...shown.map(({ ref }) => ref)].join("\n\n");
  const note = [`Note${at}x`, ...noted.map(({ ref }) => ref)].join("\n\n");
  const embedded = (list) => list.map(({ record }) => ({ embeddedObjects: [{ ...record, type: "photo" }] }));
  const richText = [
    { text: `Title${at}x\n`, attributes: { line: { header: 1 } } },
    { text: `Words${at}x\n`, attributes: { bold: true } },
    { text: `${typed}\n` },
    ...embedded(shown),
    { embeddedObjects: [{ type: "horizontalRuleLine" }] },
    { text: `Note${at}x\n` },
    ...embedded(noted),
  ];
  const texts = {
    text: { text: `${above}\n\n---\n\n${note}`, richText },
    "rich text": { text: "", richText },
    "rule lost from text": { text: `${above}\n\n${note}`, richText },
    "no note": { text: above, richText: [] },
    comment: { text: `${above}\n\n<!-- ${note} -->\n\nEnd${at}x`, richText: [] },
  };
  const records = placed("attached", "shown", "in the note").map(({ record }) => record);
  const entry = fullEntry({
    ...rest,
    ...texts[form],
    uuid: uuidOf(`entry ${isCopy && at > 0 ? at - 1 : at}`),
    date: `${date}:0${at}:00Z`,
    tags: isPrivate === "tagged" ? [...tags, "private"] : tags,
    photos: records.map((record, index) => ({ ...record, orderInEntry: records.length - index })),
  });
  return { ...entry, modifiedDate: `2023-01-0${edited}T00:00:00Z` };
}

/** A site with the diary's settings and modifiers, and no export yet. */
function emptySite({ settings, allDates, named }) {
  const added = { title: "Added", creationDate: "2022-05-05", photo: PHOTOS[named]?.name };
  const modifier = { allDates: allDates === "modifier" || undefined, rules: [{ add: added }] };
  const hasModifier = named !== null || allDates === "modifier";
  return site({
    ...config([...settings, allDates === "settings" ? "all_dates: true" : ""].join("\n")),
    "_data/2022/Films-modifier.json": hasModifier ? JSON.stringify(modifier) : null,
  });
}

/** Whether each year has an export and converts, and all that is then published. */
async function processed(from) {
  const reports = [];
  for (const year of YEARS) reports.push(await from.process({}, year));
  return { reports, outputs: from.withoutDates() };
}

const SOURCES = {
  zip: (entries) => download(exportOf(entries, PHOTOS)),
  database: (entries, version) => database([{ name: "Journal", entries }], { photos: PHOTOS, version }),
};

const withWholeDiary = (given, entries) =>
  emptySite(given).write(
    Object.fromEntries(YEARS.map((year) => [`_data/${year}/Journal.zip`, exportOf(entries, PHOTOS)])),
  );

const RUNS = { numRuns: Number(process.env.RUNS ?? 25) };

test.each(Object.keys(SOURCES))("process gives the same bytes after import of a %s", async (kind) => {
  let published = 0;
  const property = fc.asyncProperty(diary, async (given) => {
    const entries = given.sketches.map(entryOf);
    const expected = await processed(withWholeDiary(given, entries));
    const filed = emptySite(given);
    await imported(filed, SOURCES[kind](entries, given.version), { years: YEARS });
    expect((await processed(filed)).outputs).toEqual(expected.outputs);
    published += Object.keys(expected.outputs).filter((file) => file.endsWith(".jpeg")).length;
  });
  await fc.assert(property, RUNS);
  expect(published).toBeGreaterThan(RUNS.numRuns);
});

/** The words and photos that must not get out, each as the bytes that would give it away. */
function secretsOf({ sketches, settings }) {
  return sketches.flatMap(({ tags, isPrivate, form }, at) => {
    const isChosen = !isPrivate && tags.some((tag) => tag !== "therapy");
    const hasNote = form === "comment" || !settings.includes("private_notes: false");
    if (isChosen) return hasNote ? [`Note${at}x`] : [];
    const photos = ownPhotos(at).flatMap(({ bytes, record }) => [bytes.subarray(-60), record.md5]);
    return [`Title${at}x`, `Words${at}x`, `Note${at}x`, ...photos];
  });
}

test.each(["whole diary", ...Object.keys(SOURCES)])(
  "nothing of an entry without a listed tag gets out of a %s",
  async (kind) => {
    let found = 0;
    const property = fc.asyncProperty(diary, async (drawn) => {
      // A modifier that names a photo has its name in it, and so do the messages about that rule.
      const given = { ...drawn, named: null };
      const entries = given.sketches.map(entryOf);
      const to = SOURCES[kind] ? emptySite(given) : withWholeDiary(given, entries);
      const first =
        SOURCES[kind] && (await imported(to, SOURCES[kind](entries, given.version), { years: YEARS }));
      const { reports } = await processed(to);

      // A filed export is stored, not deflated, so a search of its bytes sees all of it.
      const files = to.files().filter((file) => !/^_data\/\d+\/Journal\.zip$/.test(file));
      const all = Buffer.concat([
        ...files.map((file) => to.bytes(file)),
        Buffer.from(JSON.stringify([files, first, reports])),
      ]);
      const leaked = [...secretsOf(given), "Greenwich", "Sample phone"].filter((secret) =>
        all.includes(secret),
      );
      expect(leaked).toEqual([]);
      found += given.sketches.filter((_, at) => all.includes(`Words${at}x`)).length;
      found += PHOTOS.filter(({ bytes }) => all.includes(bytes.subarray(-60))).length;
    });
    await fc.assert(property, RUNS);
    expect(found).toBeGreaterThan(RUNS.numRuns);
  },
);
