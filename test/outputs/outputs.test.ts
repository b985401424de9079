import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  rules,
  said,
  site,
} from "../support/site.js";

const [one, two] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
const ENTRIES = [pictured("Dune", one, { day: "01-01" }), pictured("Emma", two)];
const FILMS = `${EXPORTS}/Films.zip`;

async function published(more) {
  const made = books(ENTRIES, [one, two], more);
  await made.publish();
  return made;
}

test("the processed file has exactly this form", async () => {
  const made = books([pictured("Düne 😀", one)], [one]);
  await made.publish();
  expect(made.text(PROCESSED)).toBe(`{
  "entries": [
    {
      "title": "Düne 😀",
      "subtitle": "",
      "description": "",
      "photo": "${one.name}",
      "creationDate": "2022-03-07T12:00:00Z"
    }
  ]
}
`);
});

describe("same input, same bytes", () => {
  const entries = fc.array(
    fc.record({
      uuid: fc.constantFrom("A", "B", "C", "D", "E"),
      creationDate: fc.constantFrom("2022-01-01T00:00:00Z", "2022-06-01T00:00:00Z"),
      text: fc.constantFrom(
        "# X",
        "# X\n## S\nText",
        `# Y\n${one.ref}`,
        `# Z\n---\n${two.ref}`,
        "- untitled",
      ),
      tags: fc.constantFrom([], [], ["private"]),
      photos: fc.subarray([one.record, two.record]),
    }),
    { minLength: 1, maxLength: 8 },
  );
  const shuffled = entries.chain((list) =>
    fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })),
  );
  const extras = { [MODIFIER]: rules({ group: "title" }), "_config.yml": "dayone: { pages: true }" };

  test("whatever the order of the entries", () =>
    fc.assert(
      fc.asyncProperty(shuffled, async (orders) => {
        const sites = orders.map((list) => books(list, [one, two], extras));
        for (const made of sites) await made.publish();
        expect(sites[0].outputs()).toEqual(sites[1].outputs());
      }),
      { numRuns: 150 },
    ));

  test("and a second run writes no file, with its cache or without", () =>
    fc.assert(
      fc.asyncProperty(entries, async (list) => {
        const made = books(list, [one, two], extras);
        await made.publish();
        const stamps = made.stamps();
        await made.publish();
        expect(made.stamps()).toEqual(stamps);
        const uncached = made.write({ ".dayone-jekyll": null }).stamps();
        await made.publish();
        expect(made.stamps()).toMatchObject(uncached);
      }),
      { numRuns: 30 },
    ));
});

test("a photo goes with its entry, and the author's files stay", async () => {
  const mine = ["mine.jpeg", `${"0".repeat(32)}.jpeg`];
  const made = await published(Object.fromEntries(mine.map((name) => [`${PHOTOS}/${name}`, "mine"])));
  const { years } = await made.write({ [BOOKS]: exportOf([ENTRIES[0]], [one, two]) }).publish();
  expect(made.photos()).toEqual([...mine, one.name].sort());
  expect(years[0].categories[0].went).toEqual([{ title: "Emma", day: "2022-03-07" }]);
});

test("a photo stays while another category or year shows it", async () => {
  const earlier = exportOf([pictured("Emma", two, { creationDate: "2021-05-05T00:00:00Z" })], [two]);
  const made = await published({
    "_config.yml": "dayone: { photos_dir: img }",
    [FILMS]: exportOf([pictured("Film", one)], [one]),
    "_data/2021/Books.zip": earlier,
  });
  await made.publish({}, 2021);
  await made.write({ [BOOKS]: exportOf([entry("# Other")]) }).publish();
  expect(made.photos("img")).toEqual([one.name, two.name].sort());
});

test("a processed file that was edited by hand is written afresh, with a warning", async () => {
  const made = await published();
  const { warnings } = await made
    .write({ [PROCESSED]: made.text(PROCESSED).replace("Dune", "Dunes") })
    .publish();
  expect(said(warnings)).toMatch(/edited by hand.*Books-modifier\.json/);
  expect(made.titles()).toEqual(["Dune", "Emma"]);
});

test("a processed file from another script is left alone, with a warning", async () => {
  const made = site({ [PROCESSED]: "[1]" });
  expect(said((await made.publish()).warnings)).toContain("left alone");
  expect(made.outputs()).toEqual(site({ [PROCESSED]: "[1]" }).outputs());
});

describe("without its export, a category", () => {
  const withModifier = () => published({ [MODIFIER]: rules({ group: "title" }) });

  test("is verified and kept, in a checkout with CRLF too", async () => {
    const made = await withModifier();
    const crlf = (file) => [file, made.text(file).replaceAll("\n", "\r\n")];
    const before = made
      .write({ [BOOKS]: null, ...Object.fromEntries([PROCESSED, MANIFEST, MODIFIER].map(crlf)) })
      .outputs();
    const { years, warnings } = await made.publish();
    expect([years[0].categories[0].export, years[0].categories[0].published, warnings]).toEqual([
      null,
      2,
      [],
    ]);
    expect(made.outputs()).toEqual(before);
  });

  test.each([
    ["a changed modifier", { [MODIFIER]: rules({ match: { title: "Dune" }, remove: true }) }, "has changed"],
    ["a deleted modifier", { [MODIFIER]: null }, "is gone"],
    ["an edited processed file", { [PROCESSED]: '{"entries":[]}' }, "not what the manifest records"],
    ["a deleted processed file", { [PROCESSED]: null }, "is gone"],
    ["a deleted photo", { [`${PHOTOS}/${one.name}`]: null }, "is missing"],
    ["new private tags", { "_config.yml": "dayone: { private_tags: [diary] }" }, "settings"],
    [
      "a new list of tags",
      { "_config.yml": "dayone: { categories: { Books: { novel: Books } } }" },
      "settings",
    ],
  ])("fails on %s, and says what to run", async (_, change, why) => {
    const message = await (await withModifier()).write({ [BOOKS]: null, ...change }).refusal();
    expect(message).toMatch(new RegExp(`${why}.*npm run dayone:process 2022" where the export is`));
  });

  test("can be removed, which leaves the others", async () => {
    const made = await published({ [FILMS]: exportOf([pictured("Film", one)], [one]) });
    expect((await made.cli("remove 2022 books")).stderr).toContain("is still here");
    const before = made.write({ [BOOKS]: null }).outputs();
    expect((await made.cli("remove 2022 books --dry-run")).stdout).toContain(`remove  ${PROCESSED}`);
    expect((await made.cli("remove 2022 Bokks")).stderr).toContain("It has Books, Films.");
    expect(made.outputs()).toEqual(before);

    expect((await made.cli("remove 2022 books")).status).toBe(0);
    const films = site({ [FILMS]: made.bytes(FILMS) });
    await films.publish();
    expect(made.outputs()).toEqual(films.outputs());
    await made.write({ [FILMS]: null }).cli("remove 2022 Films");
    expect(made.outputs()).toEqual({});
  });
});

describe("a manifest", () => {
  async function conflicted() {
    const made = books([ENTRIES[0]], [one]).gitInit();
    made.write({ ".gitignore": "*.zip\n" });
    const commit = async (entries) => {
      await made.write({ [BOOKS]: exportOf(entries, [one, two]) }).publish();
      made.git("add", "-A");
      made.git("commit", "-qm", "Publish");
    };
    await commit([ENTRIES[0]]);
    made.git("checkout", "-qb", "other");
    await commit(ENTRIES);
    made.git("checkout", "-q", "main");
    await commit([ENTRIES[0], entry("# Third", { day: "09-09" })]);
    const ours = made.withoutHistory();
    made.run("git", ["-c", "merge.conflictStyle=diff3", "merge", "other"]);
    expect(made.text(MANIFEST)).toContain("<<<<<<<");
    return { made, ours };
  }

  test("with conflict markers is rebuilt, and the other side's photos go", async () => {
    const { made, ours } = await conflicted();
    expect(said((await made.publish()).warnings)).toContain("merge conflict markers, and is rebuilt");
    expect(made.withoutHistory()).toEqual(ours);
  });

  test("with conflict markers is rebuilt from both sides without the export", async () => {
    const { made } = await conflicted();
    await made.write({ [BOOKS]: null }).publish();
    expect([made.titles(), made.photos()]).toEqual([["Dune", "Emma", "Third"], [one.name, two.name].sort()]);
  });

  test("that is damaged is rebuilt, or refused without the export", async () => {
    const made = await published();
    const before = made.outputs();
    await made.write({ [MANIFEST]: "{" }).publish();
    expect(made.outputs()).toEqual(before);
    expect(await made.write({ [MANIFEST]: "{", [BOOKS]: null }).refusal()).toContain("can't be rebuilt");
  });

  test("of a newer version is refused", async () => {
    expect(await (await published()).write({ [MANIFEST]: '{"version": 5}' }).refusal()).toContain(
      "Update dayone-jekyll",
    );
  });
});

describe("settings", () => {
  test.each([
    ["source: docs\ndata_dir: _stuff", "docs/_stuff/2022", `docs/${PHOTOS}`],
    [
      "dayone:\n  data_dir: _data/review/y:year/\n  photos_dir: /img/:year\n  categories:",
      "_data/review/y2022",
      "img/2022",
    ],
  ])("%j moves the folders", async (config, data, photos) => {
    const made = site({ "_config.yml": config, [`${data}/Books.zip`]: exportOf(ENTRIES, [one, two]) });
    expect(await made.cli("process")).toMatchObject({ status: 0, stderr: "" });
    expect([made.json(`${data}/Books-processed.json`).entries.length, made.photos(photos).length]).toEqual([
      2, 2,
    ]);
  });

  test("choose what is private, in YAML as Jekyll reads it", async () => {
    const entries = [entry("# A\n---\nNote", { tags: ["private"] }), entry("# B", { tags: ["Diary"] })];
    const made = books(entries, [], {
      "_config.yml": "---\ndayone:\n  private_tags: [diary]\n  private_notes: no\n---\n",
    });
    await made.publish();
    expect(made.entries()).toMatchObject([{ title: "A", description: "Note" }]);
  });

  test.each([
    [
      "dayone:\n  private_tag: [x]",
      '_config.yml:2 dayone has an unknown setting, "private_tag". Did you mean "private_tags"?',
    ],
    ["dayone:\n  max_photo_size: large", "_config.yml:2 dayone.max_photo_size must be a whole number"],
    ["dayone:\n  data_dir: _data", 'must hold ":year"'],
    ["dayone: true", "must be a block of settings"],
    ["title: a\nb: [", "_config.yml:2 is not valid YAML"],
  ])("%j is refused", async (config, why) => {
    expect(await books(ENTRIES, [], { "_config.yml": config }).refusal()).toContain(why);
  });

  test("in a code page are refused only where a wrong guess would change them", async () => {
    const saved = (text) => books(ENTRIES, [], { "_config.yml": Buffer.from(text, "latin1") });
    expect(await saved("dayone:\n  private_tags: [privé]").refusal()).toContain("is not saved as UTF-8");
    expect((await saved("title: Café\ndayone:\n  pages: false").publish()).ok).toBe(true);
  });

  test.each(["\r", "\r\n"])("are read with %j for line ends", async (end) => {
    const config = ["title: A", "dayone:", "  private_tags: [mine]", ""].join(end);
    const made = books([entry("# A"), entry("# B", { tags: ["mine"] })], [], { "_config.yml": config });
    await made.publish();
    expect(made.titles()).toEqual(["A"]);
  });

  test("that let Jekyll copy the exports get a warning", async () => {
    const made = site({ "_config.yml": "data_dir: data", "data/2022/Books.zip": exportOf([entry("# A")]) });
    expect(said((await made.publish()).warnings)).toContain("copies this folder into the built site");
    expect(
      (await made.write({ "_config.yml": "data_dir: data\nexclude: [data/]" }).publish()).warnings,
    ).toEqual([]);
  });
});
