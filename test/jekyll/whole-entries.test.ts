import { beforeAll, expect, test } from "vitest";
import { uuidOf } from "../../fixtures/make/journal.js";
import { BASEURL } from "../support/browser.js";
import { built, expectSound, PHONE, pageOf, texts } from "../support/built.js";
import { jpeg, SECRET } from "../support/images.js";
import { BOOKS, entry, exportOf, MODIFIER, photo, rules } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

const PAGES = "/year-in-review/2022/books/";
const [OLD, PART, HIDDEN, REMOVED, ABSENT] = ["old", "part", "hidden", "removed", "absent"].map(uuidOf);
const to = (uuid) => `dayone://view?entryId=${uuid}`;

const [first, second, belowRule, replaced, ofHidden] = await Promise.all(
  [1, 2, 3, 4, 5].map(async (seed) => photo(await jpeg(seed))),
);
const holding = (...photos) => ({ photos: photos.map(({ record }) => record) });

const FORMATTED = `# Formatted
${first.ref}

**Bold**, *slanted*, ==marked== and [linked](https://example.com/a), not [run](javascript:alert(1)).

## A heading

- [x] Done

${second.ref}

> Quoted, with ![a remote image](https://example.com/b.png)

---
${SECRET} [${SECRET}](https://example.com/${SECRET})
${belowRule.ref}`;

const LINKS = `# Links
[Last year](${to(OLD)}), [merged](${to(PART)}), [hidden](${to(HIDDEN)}&title=${SECRET}), [removed](${to(REMOVED)}), [absent](${to(ABSENT)}), [a file](file:///${SECRET}).

Bare: <${to(OLD)}> <${to(HIDDEN)}>`;

let site;
beforeAll(async () => {
  const entries = [
    entry(FORMATTED, holding(first, second, belowRule)),
    entry(LINKS),
    entry(`# Corrected\n**${SECRET}** [a](https://example.com/${SECRET})\n${replaced.ref}`, {
      ...holding(replaced),
      starred: true,
    }),
    entry("# Series\nFirst *part*", { day: "05-01" }),
    entry("# Series\nSecond *part*", { day: "06-01", uuid: PART }),
    entry(`# ${SECRET}\n${ofHidden.ref}`, { ...holding(ofHidden), uuid: HIDDEN, tags: ["private"] }),
    entry(`# ${SECRET} too`, { uuid: REMOVED, tags: ["dull"] }),
  ];
  site = await built(
    siteWithViews(ALL_SETTINGS, {
      [BOOKS]: exportOf(entries, [first, second, belowRule, replaced, ofHidden]),
      "_data/2021/Books.zip": exportOf([entry("# Old", { uuid: OLD, creationDate: "2021-05-05T12:00:00Z" })]),
      [MODIFIER]: rules(
        { match: { title: "Corrected" }, set: { description: "New words.", photo: "" } },
        { match: { title: "Series" }, merge: true },
        { match: { tag: "dull" }, remove: true },
      ),
      "full.md": pageOf('review.html year=2022 layout="full"'),
      "timeline.md": pageOf('timeline.html layout="full"'),
    }),
  );
});

const linksOf = (tab) =>
  tab
    .locator(".dayone-body a:not(.dayone-figure a)")
    .evaluateAll((all) => all.map((a) => [a.textContent, a.getAttribute("href")]));

test("an entry's page has its formatting, its links, and each public photo where it stands", async () => {
  const tab = await site.open(`${PAGES}formatted`);
  expect(await texts(tab, ".dayone-body :is(strong, em, mark, h2, label:has(:checked))")).toEqual([
    "Bold",
    "slanted",
    "marked",
    "A heading",
    "Done",
  ]);
  expect(await linksOf(tab)).toEqual([
    ["linked", "https://example.com/a"],
    ["a remote image", "https://example.com/b.png"],
  ]);
  const order = await tab
    .locator(".dayone-entry :is(img, h2, blockquote)")
    .evaluateAll((all) => all.map(({ src, localName }) => src?.split("/").at(-1) ?? localName));
  expect(order).toEqual([first.name, "h2", second.name, "blockquote"]);
});

test("a link leads to an entry that is published, in any year or after a merge, and is else its label", async () => {
  const tab = await site.open(`${PAGES}links`);
  const old = BASEURL + site.pathOf("/year-in-review/2021/books/old");
  expect(await linksOf(tab)).toEqual([
    ["Last year", old],
    ["merged", BASEURL + site.pathOf(`${PAGES}series`)],
    ["Old", old],
  ]);
  expect(await texts(tab, ".dayone-body p")).toEqual([
    "Last year, merged, hidden, removed, absent, a file.",
    "Bare: Old",
  ]);
});

test("the full layout has every entry whole, with headings below its title's", async () => {
  const tab = await site.open("/full.html");
  expect(await texts(tab, ".dayone-body h4")).toEqual(["A heading"]);
  expect(await texts(tab, ".dayone-body p")).toEqual(
    expect.arrayContaining(["New words.", "First part", "Second part"]),
  );
  await expectSound(site, ["/full.html", "/timeline.html", `${PAGES}formatted`, `${PAGES}links`], PHONE);
});

test("what is below a rule, behind an unpublished link or replaced by a rule is in no file", () => {
  const { made } = site;
  const photos = [belowRule, replaced, ofHidden].map(({ record }) => record.md5);
  const markers = new RegExp([SECRET, OLD, PART, HIDDEN, REMOVED, ABSENT, ...photos].join("|"), "i");
  const files = made.files().filter((file) => !file.endsWith(".zip"));
  expect(files).toEqual(expect.arrayContaining(["_data/2022/Books-full.json", "_site/full.html"]));
  expect(files.filter((file) => markers.test(file + made.text(file)))).toEqual([]);
});
