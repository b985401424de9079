import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { fullEntry, photoRecord } from "../fixtures/make/journal.js";
import { deflated } from "../fixtures/make/zip.js";
import { download, imported } from "./import/support.js";
import { jpeg, markedImages, SECRET } from "./support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  MODIFIER,
  md5,
  PHOTOS,
  photo,
  pictured,
  rules,
  said,
  site,
  TestSite,
  tempFolder,
  zip,
} from "./support/site.js";
import { testWithLinks } from "./support/system.js";

const READ = ["creationDate", "text", "identifier", "md5"];

/** Puts the marker in every field but those that make a card. */
const planted = (value, key) =>
  Array.isArray(value)
    ? value.map((item) => planted(item))
    : typeof value === "object"
      ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, planted(item, name)]))
      : READ.includes(key)
        ? value
        : `${SECRET}${Math.abs(String(value).length)}${key === "uuid" ? value : ""}`;

function expectNoSecret(made, runs) {
  const files = made.files().filter((file) => !/\.zip$/.test(file));
  expect(files.filter((file) => file.includes(SECRET) || made.bytes(file).includes(SECRET))).toEqual([]);
  for (const { output } of runs) expect(output.toUpperCase()).not.toContain(SECRET);
}

describe("a marker in all that is private", async () => {
  const images = (await markedImages()).map(([format, bytes]) => photo(bytes, format));
  const hidden = photo(await jpeg(7));
  const date = "2022-05-05T10:00:00Z";
  const whole = (uuid, text, shown) =>
    planted(
      fullEntry({
        uuid,
        date,
        text,
        richText: [],
        tags: ["a"],
        photos: [photoRecord({ ...shown.record, date })],
      }),
    );
  const entries = [
    ...images.map((image, at) =>
      whole(`${at}`, `# Photo ${at}\n${image.ref}\n<!-- ${SECRET} -->\n---\n${SECRET}`, image),
    ),
    whole(
      "untitled",
      `- A list\n![${SECRET}](dayone-moment://${SECRET})\n***\n# ${SECRET}\n${hidden.ref}`,
      hidden,
    ),
    entry(`# ${SECRET}`, { tags: ["private"], creationDate: SECRET }),
    entry(`# ${SECRET} 2`, { tags: ["private"] }),
    entry(`# ${SECRET} 3`, { creationDate: "2020-01-05T00:00:00Z" }),
    entry(`# ${SECRET} 4`, { creationDate: SECRET, uuid: SECRET }),
    entry("", { richText: `{${SECRET}` }),
    entry(`# ${SECRET} 5`, { uuid: "AA", modifiedDate: "2022-01-01T00:00:00Z" }),
    entry("# Newer copy", { uuid: "AA", modifiedDate: "2022-02-01T00:00:00Z" }),
  ];
  const diary = zip(
    Object.assign(
      {
        "Reading.json": journalJson(entries),
        [`${SECRET}.json`]: journalJson([entry(`# ${SECRET}`)]),
        [`videos/${SECRET}.mov`]: SECRET,
      },
      ...[...images, hidden].map(({ member }) => member),
    ),
    { comment: SECRET },
  );

  test.each(["", "max_photo_size: 40, thumbnails: true, pages: true"])(
    "is in no output, cache, report or message, with { %s }",
    async (settings) => {
      const made = site({
        [BOOKS]: diary,
        "_config.yml": `dayone: { categories: { Reading: Books }, ${settings} }`,
      }).gitInit();
      const commands = [
        "process --dry-run",
        "check",
        "process --strict",
        "process --json",
        "process",
        "check --json",
        "hook",
      ];
      const runs = [];
      for (const command of commands) runs.push(await made.cli(command, { GITHUB_ACTIONS: "true" }));
      expect(made.entries().filter(({ photo }) => photo)).toHaveLength(images.length);
      expect(made.photos()).not.toContain(hidden.name);
      runs.push(
        await made
          .write({ [MODIFIER]: rules({ match: { title: "SECRETMA" }, remove: true }) })
          .cli("process"),
      );
      expect(runs.at(-1).stderr).toContain("matches no entry");
      expectNoSecret(made, runs);
      expect((await made.cli("list")).stdout).toContain(SECRET);
    },
  );

  test.each([
    `{"entries": [{"text": ${SECRET}}]}`,
    `{"entries": [{"text": "${SECRET}`,
    SECRET,
    `{"${SECRET}": 1}`,
    `{"entries": "${SECRET}"}`,
  ])("is not quoted from the broken journal %s", async (json) => {
    const made = site({ [BOOKS]: zip({ "Journal.json": json }) });
    const run = await made.cli("process --json");
    expect(run.status).toBe(1);
    expectNoSecret(made, [run]);
  });
});

describe("a photo that a text doesn't mention is held back", async () => {
  const shared = photo(await jpeg(1));
  const twin = photo(shared.bytes, "jpeg", "TWIN");
  const byBytes = (identifier) => ({
    record: { identifier },
    member: { [`photos/${identifier}.jpeg`]: shared.bytes },
  });

  test.each([
    [
      "a private note shows it under another identifier",
      entry(`# B\n---\n${twin.ref}`, { photos: [twin.record] }),
    ],
    [
      "a note of another year does",
      entry(`---\n${twin.ref}`, { photos: [twin.record], creationDate: "2015-01-05T00:00:00Z" }),
    ],
    ["a private entry has it", entry("# B", { photos: [twin.record], tags: ["private"] })],
    ["a comment shows it", entry(`# B <!-- ${shared.ref} -->`)],
    [
      "a private entry has its bytes under no md5",
      entry("# B", { photos: [byBytes("X").record], tags: ["private"] }),
    ],
  ])("where %s", async (_, other) => {
    const made = books([entry("# A", { photos: [shared.record] }), other], [shared, byBytes("X")]);
    await made.publish();
    expect(made.photos()).toEqual([]);
  });
});

describe("an attached photo", async () => {
  const [open, secret] = await Promise.all([1, 2].map(async (seed) => photo(await jpeg(seed))));
  const RULE = { embeddedObjects: [{ type: "horizontalRuleLine" }] };
  const rich = (...nodes) => ({ richText: JSON.stringify({ contents: [{ text: "Dune\n" }, ...nodes] }) });
  const object = (fields) => ({ embeddedObjects: [fields] });
  const contact = object({ type: "contact", name: "Sam", photoIdentifier: secret.record.identifier });
  const settings = { "_config.yml": "dayone: { full_entries: true, categories: { Journal: Books } }" };

  /** The photos that are published from the export, and from an import of it. */
  async function publishedOf(text, more) {
    const photos = [secret.record, ...(text.includes(open.ref) ? [open.record] : [])];
    const bytes = exportOf([entry(text, { photos, ...more })], [open, secret]);
    const [direct, filed] = [site({ ...settings, [BOOKS]: bytes }), site(settings)];
    await imported(filed, download(bytes));
    for (const made of [direct, filed]) await made.publish();
    expect(filed.photos()).toEqual(direct.photos());
    return direct.photos();
  }

  test.each([
    "![](dayone-moment://undefined)",
    "![](dayone-moment://)",
    "![](dayone-moment://0123456789ABCDEF)",
    "dayone-moment:",
    "[{attachment}]",
    "\\[\\{attachment\\}\\]",
    "![](IMG_0001.jpeg)",
    '<img src="a.png">',
    "\ufffc",
  ])("stays private if the public text doesn't show it and a note holds %j", async (reference) => {
    expect(await publishedOf(`# Dune\n---\n${reference}`)).toEqual([]);
    expect(await publishedOf(`# Dune <!-- ${reference.replace("\ufffc", "[{attachment}]")} -->`)).toEqual([]);
    expect(await publishedOf(`# Dune\n${open.ref}\n---\n${reference}`)).toEqual([open.name]);
  });

  test.each([
    ["an image below the rule", "", rich(RULE, object({ type: "image" }))],
    [
      "an image that only the rich text has there",
      "# Dune\n---\nNote",
      rich(RULE, object({ type: "image" })),
    ],
    [
      "a song's artwork there",
      "",
      rich(RULE, object({ type: "song", artworkIdentifier: secret.record.identifier })),
    ],
    ["a contact's picture", "# Dune", rich(contact)],
    ["a contact's picture that the text shows", `# Dune\n${secret.ref}`, rich(contact)],
    ["related media", "# Dune", { relatedMedia: [{ md5: secret.record.md5 }] }],
  ])("stays private as %s", async (_, text, more) => expect(await publishedOf(text, more)).toEqual([]));

  test.each([
    "# Dune\n[{attachment}]\n---\nNote",
    "# Dune\n---\n![](dayone-moment:/video/A1) ![](https://example.com/a.png)",
  ])("is the cover if the note holds no picture: %j", async (text) =>
    expect(await publishedOf(text)).toEqual([secret.name]),
  );
});

test.each([false, true])(
  "a photo that is shown above the rule and mentioned below it is private (whole entries: %s)",
  async (isFull) => {
    const [twice, other] = [photo(await jpeg(1)), photo(await jpeg(2))];
    const text = `# A\n${twice.ref}\n\n${other.ref}\n\n---\nSee ${twice.record.identifier}`;
    const made = books([entry(text, { photos: [twice.record, other.record] })], [twice, other], {
      "_config.yml": `dayone: { full_entries: ${isFull} }`,
    });
    expect((await made.publish()).warnings).toEqual([]);
    expect(made.photos()).toEqual([other.name]);
  },
);

test("an export that git doesn't ignore gets a warning, unless exports are committed", async () => {
  const made = books([entry("# A")]).gitInit();
  const warning = async (files) => said((await made.write(files).publish()).warnings);
  expect(await warning({})).toMatch(/Books\.zip is not ignored by git/);
  expect(await warning({ ".gitignore": "*.zip" })).toBe("");
  made.git("add", "-f", BOOKS);
  expect(await warning({})).toContain("git rm --cached");
  expect(await warning({ "_config.yml": "dayone: { commit_exports: true }" })).toBe("");
});

describe("nothing outside the site is read, written or deleted", async () => {
  const cover = photo(await jpeg(1));
  const good = exportOf([pictured("Dune", cover)], [cover]);

  /** A site with a neighbour folder, `../out`, which must come through untouched and unpublished. */
  async function beside(files, act) {
    const parent = tempFolder();
    const outside = new TestSite(
      { "a.jpeg": await jpeg(2), [cover.name]: "theirs", "Books.zip": good, "page.md": "x", "m.json": "{}" },
      `${parent}/out`,
    );
    const made = new TestSite(files, `${parent}/site`);
    const link = (path, target) => {
      fs.removeSync(made.path(path));
      fs.ensureDirSync(made.path(`${path}/..`));
      fs.symlinkSync(outside.path(target), made.path(path));
    };
    const before = outside.stamps();
    await act(made, link, outside);
    expect(outside.stamps()).toEqual(before);
    expect(fs.readdirSync(parent)).toEqual(["out", "site"]);
  }

  testWithLinks.each([
    [BOOKS, "Books.zip"],
    [EXPORTS, ""],
    ["_data/2022", ""],
    [MODIFIER, "m.json"],
    [MANIFEST, "m.json"],
    ["_data/2022/Books-processed.json", "new.json"],
    ["_config.yml", "m.json"],
    ["assets", ""],
    [`${PHOTOS}/${cover.name}`, "a.jpeg"],
    [`${EXPORTS}/Films/photos/a.jpeg`, "a.jpeg"],
  ])("through a link at %s", (path, target) =>
    beside({ [BOOKS]: good }, async (made, link) => {
      link(path, target);
      expect(await made.refusal()).toContain("points outside the site");
    }),
  );

  testWithLinks("through a link at the cache's folder or at .unpacked", () =>
    beside({ [BOOKS]: good }, async (made, link) => {
      link(`${EXPORTS}/.unpacked`, "");
      expect(await made.refusal({ unpack: true })).toContain("points outside the site");
      link(".dayone-jekyll", "");
      expect(await made.refusal()).toContain("plain folder");
    }),
  );

  testWithLinks.each(["../../../out/a.jpeg", "..\\..\\..\\out\\a.jpeg", "link.jpeg", "ABSOLUTE"])(
    "by a rule's photo %s",
    (name) =>
      beside({ [BOOKS]: good }, async (made, link, outside) => {
        link("_data/2022/link.jpeg", "a.jpeg");
        made.write({
          [MODIFIER]: rules({
            match: { title: "Dune" },
            set: { photo: name.replace("ABSOLUTE", outside.path("a.jpeg")) },
          }),
        });
        expect(await made.refusal()).toMatch(/points outside the site|neither in the export nor in the site/);
      }),
  );

  test.each(["dayone: { photos_dir: ../out }", "dayone: { data_dir: ../:year }", "source: ../out"])(
    "by the setting %s",
    (config) =>
      beside({ [BOOKS]: good, "_config.yml": config }, async (made) =>
        expect(await made.refusal()).toMatch(/inside the site/),
      ),
  );

  test("by a name in a zip, a journal or a category", () => {
    const sly = { identifier: "../../out/a", md5: "../../../../../../../out/x", type: "/../../html" };
    const members = {
      "../../../../../../out/Journal.json": journalJson([
        entry("# A", { photos: [sly] }),
        pictured("B", cover, { photos: [{ ...cover.record, type: "html" }] }),
      ]),
      [`photos/${cover.record.md5}.html`]: cover.bytes,
      "../../../../../../out/evil": "x",
      "/photos/../../../../../../out/a.jpeg": "x",
      link: { ...deflated("../../../../../../out"), mode: 0o120777 },
      "link/evil": "x",
    };
    return beside(
      { [BOOKS]: zip(members), "_config.yml": "dayone: { categories: { Books: ../../../out/x } }" },
      async (made) => {
        expect(said((await made.publish({ unpack: true })).warnings)).toContain("unsafe name");
        expect(made.photos()).toEqual([cover.name]);
      },
    );
  });

  test.each([
    [
      "a photo's name",
      (category) => Object.assign(category.photos[0], { file: "../../../../../../../out/a.jpeg" }),
    ],
    ["a photo folder", (category) => Object.assign(category, { photosDir: "../out" })],
    ["a photo folder of the author's", (category) => Object.assign(category, { photosDir: "mine" })],
    [
      "a page",
      (category) => Object.assign(category.entries[0], { page: { file: "../out/page.md", url: "" } }),
    ],
    [
      "a page of the author's",
      (category) => Object.assign(category.entries[0], { page: { file: "about.md", url: "" } }),
    ],
    ["a category", (category) => Object.assign(category, { name: "../../../out/m" })],
  ])("by %s in a manifest", (_, tamper) =>
    beside({ [BOOKS]: good, "about.md": "Mine", [`mine/${cover.name}`]: "Mine" }, async (made) => {
      await made.publish();
      const manifest = made.json(MANIFEST);
      tamper(manifest.categories[0]);
      await made
        .write({ [MANIFEST]: JSON.stringify(manifest), [BOOKS]: exportOf([entry("# Other")]) })
        .publish();
      expect([made.text("about.md"), made.text(`mine/${cover.name}`)]).toEqual(["Mine", "Mine"]);
    }),
  );

  test("by a dead run's journal that came with the repository", async () => {
    const journal = JSON.stringify({ folder: "1 1", steps: [{ path: "about.md" }] });
    const made = site({ [BOOKS]: good, "about.md": "Mine", ".dayone-jekyll/run-x-1-x/journal": journal });
    fs.utimesSync(made.path(".dayone-jekyll/run-x-1-x"), 0, 0);
    await made.publish();
    expect(made.has("about.md")).toBe(true);
  });

  test("nor can a rule reach into an unpacked export", async () => {
    const path = `DayOne exports/.unpacked/Books/photos/${md5("x")}.jpeg`;
    const made = site({
      [BOOKS]: good,
      [`_data/2022/${path}`]: cover.bytes,
      [MODIFIER]: rules({ match: { title: "Dune" }, set: { photo: path } }),
    });
    expect(await made.refusal()).toContain("is inside an export");
  });
});
