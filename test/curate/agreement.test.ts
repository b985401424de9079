import fc from "fast-check";
import { expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { books, entry, MANIFEST, MODIFIER, photo, rules } from "../support/site.js";
import { curate } from "./client.js";

const shots = await Promise.all([1, 2, 3].map(async (seed) => photo(await jpeg(seed))));
const dropped = await Promise.all([4, 5].map((seed) => jpeg(seed)));
const ENTRIES = ["Dune", "Emma", "Dune", "Kim", "Ubik"].map((title, at) => {
  const own = shots.slice(at, at + 2);
  const text = [`# ${title}`, `Some *words*, ${at}.`, ...own.map(({ ref }) => ref)].join("\n\n");
  return entry(text, {
    day: `0${at + 1}-01`,
    photos: own.map(({ record }) => record),
    tags: at > 2 ? ["late"] : [],
  });
});
const twin = { title: "Twin", creationDate: "2022-08-01" };
const TYPED = [
  { group: "title" },
  { match: { title: "Emma" }, replace: [{ title: "One" }, { title: "Two" }] },
  { match: { tag: "late" }, set: { subtitle: "Late" }, comment: "Typed by hand" },
  { add: [twin, twin] },
  { match: { title: "Ubik" }, remove: true },
];

const words = fc.constantFrom("Dune", "Kim", "", '"😀\u2028<b>\x7f', "Two\n\nlines");
const fields = fc.record(
  {
    title: words,
    subtitle: words,
    description: words,
    creationDate: fc.constantFrom("2022-01-01", "2022-12-31"),
    favourite: fc.boolean(),
    rating: fc.constantFrom(null, 0.5, 4),
  },
  { requiredKeys: [] },
);
const TYPES = "set set set hide merge add photo drop bringBack revert split undo redo".split(" ");
const step = fc.record({ type: fc.constantFrom(...TYPES), a: fc.nat(), b: fc.nat(), fields });

async function take(page, { type, a, b, fields }) {
  const pick = (list, n) => list[n % list.length];
  const { entries, hidden } = page.category;
  const id = pick(type === "bringBack" ? hidden : entries, a)?.id ?? "none";
  const ids = [...new Set([id, ...(type === "merge" || b % 3 === 0 ? [pick(entries, b)?.id ?? id] : [])])];
  if (type === "drop") return page.post("cover", pick(dropped, b), { id });
  if (type === "add") return page.attempt({ type, fields: { ...twin, ...fields } });
  if (type !== "photo") return page.attempt({ type, id, ids, fields });
  const choices = entries.length > 0 ? await page.choices(id) : [];
  return page.attempt({
    type: "set",
    ids: [id],
    fields: { photo: pick([...choices, { name: "" }], b).name },
  });
}

/** The written files, in the page's terms. */
function written(site, isFull) {
  const md5Of = (file) => file.slice(0, 32);
  const bodies = isFull ? site.json("_data/2022/Books-full.json").entries : [];
  return site
    .json(MANIFEST)
    .categories[0].entries.map(({ id, day, favourite = false, rating = null }, at) => {
      const { photo, ...fields } = site.entries()[at];
      const photos = bodies[at]?.flatMap((part) => (part.photo ? md5Of(part.photo) : []));
      const html = bodies[at]?.map((part) => part.html ?? "").join("");
      return { ...fields, photo: md5Of(photo), id, day, favourite, rating, photos, html };
    });
}

function shown({ id, title, subtitle, description, photo, creationDate, day, favourite, rating, body }) {
  const [photos, html] = [
    body?.flatMap((part) => part.photo ?? []),
    body?.map((part) => part.html ?? "").join(""),
  ];
  return { id, title, subtitle, description, photo, creationDate, day, favourite, rating, photos, html };
}

test("after any series of actions the page and process agree, and undoing them all leaves no trace", async () => {
  let changes = 0;
  const series = fc.array(step, { minLength: 6, maxLength: 14 });
  const property = fc.asyncProperty(
    fc.subarray(TYPED),
    fc.boolean(),
    series,
    async (typed, isFull, steps) => {
      const site = books(ENTRIES, shots, {
        [MODIFIER]: typed.length > 0 ? rules(...typed) : null,
        "_config.yml": `dayone:\n  full_entries: ${isFull}\n`,
      });
      const inputs = () => site.tree(/^assets|^\.dayone|dayone_years|-(processed|full|manifest)\.json$/);
      const start = inputs();
      const page = await curate(site);
      for (const one of steps) {
        const before = inputs();
        const { refused, said } = await take(page, one);
        if (refused) expect(inputs()).toEqual(before);
        expect(refused?.message ?? "").not.toContain("unexpected");
        if (said) changes++;
      }
      const { entries, problems } = page.category;
      const { warnings } = await site.publish();
      expect(entries.map(shown)).toEqual(written(site, isFull));
      expect([...problems, ...warnings].filter(({ message }) => /Jekyll/.test(message))).toEqual([]);

      await page.look();
      expect(page.category.entries.filter(({ status }) => status !== "same")).toEqual([]);
      while (page.view.undo) await page.act({ type: "undo" });
      expect(inputs()).toEqual(start);
      page.close();
    },
  );
  await fc.assert(property, { numRuns: 25 });
  expect(changes).toBeGreaterThan(100);
});
