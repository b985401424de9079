// Exports that Day One's command-line tool and other programs write.
import { expect, test } from "vitest";
import { download, imported } from "../import/support.js";
import { jpeg } from "../support/images.js";
import { BOOKS, books, EXPORTS, entry, exportOf, journalJson, photo, site, zip } from "../support/site.js";

const cover = photo(await jpeg(1));
const { identifier } = cover.record;

test.each([
  `![](dayone-photo://${identifier})`,
  `<img src="photos/${cover.name}">`,
  `[photo:${identifier.toLowerCase().replace(/^.{8}/, "$&\\-")}]`,
])("a photo that stands below the rule as %s is private", async (mention) => {
  const made = books([entry(`# Dune\n\n---\n${mention}`, { photos: [cover.record] })], [cover]);
  await made.publish();
  expect([made.entries()[0].photo, made.photos()]).toEqual(["", []]);
});

test.each([
  ["its md5 is no digest", { identifier, md5: "IMG_0042" }, "IMG_0042.jpg"],
  ["its md5 is no digest, and it has no identifier", { md5: "cover-1" }, "cover-1.jpeg"],
  ["its file has another name", cover.record, "scan 7.jpeg"],
])("a photo is found when %s", async (_, record, name) => {
  const text = `# Dune\n${record.identifier ? `![](dayone-photo://${identifier})` : ""}`;
  const bytes = zip({
    "Books.json": journalJson([entry(text, { photos: [record] })]),
    [`photos/${name}`]: cover.bytes,
  });
  const [direct, filed] = [
    site({ [BOOKS]: bytes }),
    site({ "_config.yml": "dayone: { categories: { Books: Books } }" }),
  ];
  await imported(filed, download(bytes));
  for (const made of [direct, filed]) {
    expect((await made.publish()).warnings).toEqual([]);
    expect(made.entries()).toMatchObject([{ description: "", photo: cover.name }]);
  }
});

test("two dated exports of one journal are an error, unless they have no entry in common", async () => {
  const [dune, emma] = [entry("# Dune"), entry("# Emma")];
  const [june, december] = ["2022-06-01", "2022-12-31"].map((day) => `${EXPORTS}/Books-${day}.zip`);
  const made = site({
    [june]: exportOf([dune], [], "Books"),
    [december]: exportOf([dune, emma], [], "Books"),
  });
  expect(await made.refusal()).toContain("are exports of one journal");
  await made.write({ [december]: exportOf([emma], [], "Books") }).publish();
});

const LONG = "Films that I saw at the cinema, at festivals and at home on the sofa";

test.each([
  ["Films/TV: seen?", "Films_TV_ seen_"],
  [LONG, LONG.slice(0, 60)],
])("categories matches %j under the file name that the command-line tool gives it", async (name, file) => {
  const made = site({
    "_config.yml": `dayone: { categories: { "${name}": Films } }`,
    [`${EXPORTS}/all.zip`]: zip({
      [`${file}.json`]: journalJson([entry("# Alien")]),
      "Journal.json": journalJson([entry("# Me")]),
    }),
  });
  await made.publish();
  expect(made.titles("Films")).toEqual(["Alien"]);
});
