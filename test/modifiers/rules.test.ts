import { describe, expect, test } from "vitest";
import { jpeg, located } from "../support/images.js";
import { books, entry, MODIFIER, md5, PHOTOS, photo, rules, said } from "../support/site.js";

const [second, third, hidden] = await Promise.all([1, 2, 3].map(async (seed) => photo(await jpeg(seed))));
const ENTRIES = [
  entry("# Show\n## Season 1\nOne", { uuid: "A1", day: "01-10", tags: ["Sci-Fi"] }),
  entry(`# show\n## Season 2\n${second.ref}\nTwo`, {
    uuid: "B2",
    day: "02-10",
    photos: [second.record],
    starred: true,
  }),
  entry(`# Show\n## Season 2\n${third.ref}\nAgain`, { uuid: "C3", day: "03-10", photos: [third.record] }),
  entry(`# Léon’s Day\n---\n${hidden.ref}`, {
    uuid: "D4",
    creationDate: "2022-04-10T23:30:00Z",
    photos: [hidden.record],
  }),
];
const siteWith = (...list) => books(ENTRIES, [second, third, hidden], { [MODIFIER]: rules(...list) });

async function after(...list) {
  const site = siteWith(...list);
  await site.publish();
  return site.entries();
}

test.each([
  [{ uuid: "b2" }, [1]],
  [{ title: " SHOW " }, [0, 1, 2]],
  [{ title: "Léon's day".normalize("NFD") }, [3]],
  [{ title: "Show", subtitle: "season 2" }, [1, 2]],
  [{ subtitle: "" }, [3]],
  [{ date: "2022-04-11" }, [3]],
  [{ tag: "sci-fi" }, [0]],
  [{ starred: true }, [1]],
  [{ starred: false, title: "Show" }, [0, 2]],
  [
    [{ uuid: "A1" }, { uuid: "D4" }],
    [0, 3],
  ],
])("set changes what %j matches", async (match, places) => {
  const entries = await after({ match, set: { description: "hit" } });
  expect(entries.flatMap(({ description }, at) => (description === "hit" ? at : []))).toEqual(places);
});

test("remove drops the matches and their photos, and counts them", async () => {
  const site = siteWith({ match: { title: "Show" }, remove: true });
  const { years } = await site.publish();
  expect([site.titles(), site.photos()]).toEqual([["Léon’s Day"], []]);
  expect(years[0].categories[0].leftOut.removed).toBe(3);
});

const MERGED = {
  title: "Show",
  subtitle: "Season 1, Season 2",
  description: "One\n\nTwo\n\nAgain",
  photo: second.name,
  creationDate: "2022-01-10T12:00:00Z",
};

test("merge makes one entry, in which given fields win", async () => {
  expect((await after({ match: { title: "Show" }, merge: {} }))[0]).toEqual(MERGED);
  expect(
    (await after({ match: { title: "Show" }, merge: { subtitle: "All", photo: third.name } }))[0],
  ).toEqual({ ...MERGED, subtitle: "All", photo: third.name });
});

test("group merges by title, within a match if there is one", async () => {
  expect(await after({ group: "title" })).toMatchObject([MERGED, { title: "Léon’s Day" }]);
  const within = await after({ group: "title", match: { subtitle: "Season 2" } });
  expect(within.map(({ description }) => description)).toEqual(["One", "Two\n\nAgain", ""]);
});

test("group leaves untitled entries apart", async () => {
  expect(await after({ match: { title: "Show" }, set: { title: "" } }, { group: "title" })).toHaveLength(4);
});

test("replace takes a missing date or photo from the earliest match", async () => {
  const replace = [{ title: "X" }, { title: "Y", photo: "", creationDate: "2022-12-01" }];
  const entries = await after({ match: { subtitle: "Season 2" }, replace });
  expect([entries[1], entries[3]]).toEqual([
    { title: "X", subtitle: "", description: "", photo: second.name, creationDate: "2022-02-10T12:00:00Z" },
    { title: "Y", subtitle: "", description: "", photo: "", creationDate: "2022-12-01T00:00:00Z" },
  ]);
});

test("rules run in order, and sorting comes last", async () => {
  const entries = await after(
    { add: { title: "Paper", creationDate: "2022-06-01" } },
    { match: { title: "Paper" }, set: { title: "Early", creationDate: "2022-01-01T02:00:00+01:00" } },
  );
  expect(entries[0]).toEqual({
    title: "Early",
    subtitle: "",
    description: "",
    photo: "",
    creationDate: "2022-01-01T01:00:00Z",
  });
});

test("an image in the site is published like any photo", async () => {
  const bytes = await located(9);
  const site = siteWith({ match: { uuid: "A1" }, set: { photo: "../../_covers/my cover.JPG" } }).write({
    "_covers/my cover.JPG": bytes,
  });
  await site.publish();
  expect(site.entries()[0].photo).toBe(`${md5(bytes)}.jpeg`);
  expect(site.text(`${PHOTOS}/${md5(bytes)}.jpeg`)).not.toContain("Exif");
});

describe("a rule that matches nothing", () => {
  test.each([
    { set: { title: "x" } },
    { remove: true },
    { merge: {} },
    { group: "title" },
    { replace: [{ title: "x" }] },
  ])("is an error with file, line, rule and the nearest title: %j", async (action) => {
    const message = await siteWith({ group: "title" }, { match: { title: "Shwo" }, ...action }).refusal();
    expect(message).toMatch(
      /^_data\/2022\/Books-modifier\.json:6 rule 2 matches no entry titled "Shwo"\. Did you mean "Show"\?.*"optional": true/,
    );
  });

  test("is allowed where it is optional", async () => {
    expect(await after({ match: { title: "Gone" }, remove: true, optional: true })).toHaveLength(4);
  });

  test("never suggests a title that another rule hides", async () => {
    const site = siteWith(
      { match: { title: "Leons Day" }, set: { subtitle: "x" } },
      { match: { uuid: "D4" }, remove: true },
    );
    expect(await site.refusal()).not.toContain("Léon");
  });

  test("in one item of a remove list is a warning", async () => {
    const { warnings } = await siteWith({
      match: [{ uuid: "A1" }, { title: "Shwo" }],
      remove: true,
    }).publish();
    expect(said(warnings)).toContain('matches no entry titled "Shwo"');
  });
});

const match = { title: "Show" };

test.each([
  [{ match, sett: { title: "x" } }, 'unknown key, "sett". Did you mean "set"?'],
  [{ match: { titel: "x" }, remove: true }, 'unknown key, "titel". Did you mean "title"?'],
  [{ match: [{ tags: "x" }], remove: true }, 'Did you mean "tag"?'],
  [{ add: { title: "x", date: "2022-01-01" } }, 'Did you mean "creationDate"?'],
  [{ match }, "rule 1 does nothing"],
  [{ match, remove: true, set: { title: "x" } }, 'has both "set" and "remove"'],
  [{ remove: true }, 'needs a "match"'],
  [{ match: {}, remove: true }, "would match every entry"],
  [{ match: [], remove: true }, "must not be an empty list"],
  [{ match: "Show", remove: true }, '"match" in rule 1 must be an object'],
  [{ match, remove: false }, '"remove" in rule 1 must be true'],
  [{ match, set: {} }, "sets no field"],
  [{ match, set: { title: null } }, '"set.title" in rule 1 must be text'],
  [{ match, merge: { creationDate: "soon" } }, "is not a date"],
  [{ match, replace: [] }, "must not be an empty list"],
  [{ group: "date" }, 'must be "title"'],
  [{ add: { title: "x" } }, 'needs a "title" and a "creationDate"'],
  [{ add: { title: "x", creationDate: "03/04/2022" } }, 'ambiguous: write "2022-03-04" or "2022-04-03"'],
  [{ match, add: { title: "x", creationDate: "2022-01-01" } }, 'takes no "match"'],
  [{ match, set: { photo: hidden.name } }, "is private"],
  [{ match, set: { photo: "nope.jpeg" } }, "neither in the export nor in the site"],
  [{ match, set: { photo: "Books-modifier.json" } }, "is not an image"],
])("%j is refused", async (rule, why) => {
  const message = await siteWith(rule).refusal();
  expect(message).toMatch(/^_data\/2022\/Books-modifier\.json:\d+ /);
  expect(message).toContain(why);
});

test("warnings describe the final result, and are grouped", async () => {
  const untitled = Array.from({ length: 9 }, (_, at) =>
    entry(`- item\n![](dayone-moment://GONE)`, { uuid: `A${at}` }),
  );
  const modifier = rules(
    { match: { uuid: "A0" }, set: { title: "Mended", photo: "" } },
    { match: { uuid: "A1" }, remove: true },
  );
  const { warnings } = await books(untitled, [], { [MODIFIER]: modifier }).publish();
  expect(warnings.map(({ message }) => /in (\d+) entries.*and 2 more/.exec(message)[1])).toEqual(["7", "7"]);
  expect(said(warnings)).not.toMatch(/uuid A[01]|Mended/);
});
