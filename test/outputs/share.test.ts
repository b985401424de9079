import { expect, test } from "vitest";
import { expectColour, jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  photo,
  pictured,
  rules,
} from "../support/site.js";

const SHARE = `${PHOTOS}/dayone-share-2022.jpeg`;
const YEAR_PAGE = "_dayone_pages/2022/index.html";

const covers = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
const [dune, emma] = [pictured("Dune", covers[0]), pictured("Emma", covers[1], { day: "05-05" })];

const config = (isOn) => ({
  "_config.yml": `dayone: { pages: true, share_image: ${isOn} }\ncollections: { dayone_pages: { output: true } }`,
});

async function published(entries) {
  const site = books(entries, covers, config(true));
  await site.publish();
  return site;
}

test.each([
  ["is deleted", { [BOOKS]: exportOf([dune], covers) }],
  ["turns private", { [BOOKS]: exportOf([dune, { ...emma, tags: ["private"] }], covers) }],
  ["is removed by a rule", { [MODIFIER]: rules({ match: { title: "Emma" }, remove: true }) }],
])("the share image is made again when an entry %s", async (_, change) => {
  const site = await published([dune, emma]);
  const before = site.bytes(SHARE);
  await site.write(change).publish();
  expect(site.bytes(SHARE).equals(before)).toBe(false);
  expect(site.bytes(SHARE).equals((await published([dune])).bytes(SHARE))).toBe(true);
});

test("it is left alone while its covers stay, and goes with the last of them", async () => {
  const site = await published([dune]);
  const stamp = site.stamps()[SHARE];
  await site.write({ [MODIFIER]: rules({ match: { title: "Dune" }, set: { title: "Dune I" } }) }).publish();
  expect(site.stamps()[SHARE]).toBe(stamp);

  await site.write({ [MODIFIER]: rules({ match: { title: "Dune" }, remove: true }) }).publish();
  expect(site.has(SHARE)).toBe(false);
  expect(site.text(YEAR_PAGE)).not.toContain("image:");
});

test("it follows its setting without an export, and the year's page names it", async () => {
  const site = await published([dune, emma]);
  const outputs = site.outputs();
  expect(site.text(YEAR_PAGE)).toContain(`image: "/${SHARE}"`);

  await site.write({ [BOOKS]: null, ...config(false) }).publish();
  expect(site.has(SHARE)).toBe(false);
  await site.write(config(true)).publish();
  expect(site.outputs()).toEqual(outputs);
});

test("it is made again when its totals, its drawn covers, its words or its headings change", async () => {
  const site = await published([dune]);
  const images = new Set([site.text(SHARE)]);
  for (const change of [
    { [BOOKS]: exportOf([dune, entry("# No photo")], covers) },
    { [BOOKS]: exportOf([dune, entry("# No picture")], covers) },
    { "_data/dayone_words.yml": "review: Jahresrückblick" },
    { "_data/2022/Films.zip": exportOf([entry("# Heat")]) },
    { "_config.yml": config(true)["_config.yml"].replace("true,", "true, sections: { Books: Bücher },") },
  ]) {
    await site.write(change).publish();
    images.add(site.text(SHARE));
  }
  expect(images.size).toBe(6);
});

test("the index of years has the image of the latest year, whichever year is processed", async () => {
  const site = await published([dune]);
  const later = pictured("Emma", covers[1], { creationDate: "2023-05-05T12:00:00Z" });
  const indexImage = () => /dayone-share-(\d+)/.exec(site.text("_dayone_pages/index.html"))[1];
  await site.write({ "_data/2023/Books.zip": exportOf([later], covers) }).publish({}, 2023);
  await site.publish();
  expect(indexImage()).toBe("2023");
  await site.write({ "_data/2023": null }).publish();
  expect(indexImage()).toBe("2022");
});

test("a year without photos has one, in the colour of its drawn cover", async () => {
  const site = await published([entry("# Emma\n## Jane Austen")]);
  const { drawn } = site.json("_data/dayone_years/2022.json").sections[0].cards[0];
  await expectColour(site.bytes(SHARE), [...Buffer.from(/ground:#(\w+)/.exec(drawn)[1], "hex")], 810, 315);
});

test("check passes a year of an earlier release that only lacks its new share image", async () => {
  const site = await published([entry("# Emma")]);
  const { files, ...manifest } = site.json(MANIFEST);
  const older = { ...manifest, version: 3, files: files.filter(({ file }) => file !== SHARE) };
  expect(
    (await site.write({ [SHARE]: null, [BOOKS]: null, [MANIFEST]: JSON.stringify(older) }).cli("check"))
      .status,
  ).toBe(0);
});
