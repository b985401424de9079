import fs from "fs-extra";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Transaction } from "../../src/site/transaction.js";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  EXPORTS,
  entry,
  exportOf,
  journalJson,
  MANIFEST,
  MODIFIER,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  ROOT,
  rules,
  site,
  spy,
  zip,
} from "../support/site.js";

const cover = photo(await jpeg(1, 400, 400));
const CACHE = ".dayone-jekyll/cache";
const stored = (title) =>
  zip(
    {
      "J.json": journalJson([pictured(title, cover), entry("# Away", { timeZone: "Nowhere" })]),
      ...cover.member,
    },
    { store: true },
  );
const THEN = new Date("2023-01-01");

function watched(made, args = "process", run = made.binary(args, spy("reads"))) {
  const [stderr, seen] = run.stderr.split("\nSEEN ");
  const { files, bytesInParts, modules } = JSON.parse(seen);
  const loaded = (name) => [...files, ...modules].some((path) => path.includes(name));
  return {
    ...run,
    stderr,
    files,
    bytesInParts,
    didWork: loaded("dist/engine.cjs"),
    loadedSharp: loaded("sharp"),
  };
}

async function cached(more) {
  const made = site({ [BOOKS]: stored("Dune"), ...more });
  fs.utimesSync(made.path(BOOKS), THEN, THEN);
  expect((await made.cli("process")).status).toBe(0);
  return made;
}

test("an unchanged site is answered without the converter, with the same report and warnings", async () => {
  const made = await cached();
  const recalled = watched(made, "process --json");
  expect(recalled).toMatchObject({ didWork: false, stderr: expect.stringContaining("unknown time zone") });
  expect(watched(made, "process 2022 --strict")).toMatchObject({ didWork: false, status: 1 });
  const worked = watched(made.write({ ".dayone-jekyll": null }), "process --json");
  expect(worked).toMatchObject({
    didWork: true,
    loadedSharp: false,
    stdout: recalled.stdout,
    stderr: recalled.stderr,
  });
});

test("whether git ignores an export is never cached", async () => {
  const made = (await cached({ ".gitignore": "*.zip" })).gitInit();
  expect((await made.cli("process")).stderr).not.toContain("not ignored");
  expect((await made.write({ ".gitignore": "" }).cli("process")).stderr).toContain("not ignored");
  expect(made.git("status", "--porcelain", "-uall")).not.toContain(".dayone-jekyll");
});

describe("a run gives what a run without a cache gives, after", () => {
  const edit = (made, file) => {
    const { mtime } = fs.statSync(made.path(file));
    const bytes = made.bytes(file);
    fs.writeFileSync(made.path(file), bytes.fill("7", bytes.length - 100, bytes.length - 96));
    fs.utimesSync(made.path(file), mtime, mtime);
  };

  test.each(
    Object.entries({
      "a changed setting": (made) => made.write({ "_config.yml": "dayone: { max_photo_size: 100 }" }),
      "a new modifier": (made) =>
        made.write({ [MODIFIER]: rules({ match: { title: "Dune" }, remove: true }) }),
      "a new export": (made) => made.write({ [`${EXPORTS}/Films.zip`]: exportOf([entry("# Film")]) }),
      "a new year": (made) =>
        made.write({ "_data/2021/A.zip": exportOf([entry("# A", { creationDate: "2021-05-05" })]) }),
      "a deleted photo": (made) => made.write({ [`${PHOTOS}/${cover.name}`]: null }),
      "a deleted processed file": (made) => made.write({ [PROCESSED]: null }),
      "a deleted manifest": (made) => made.write({ [MANIFEST]: null }),
      "an edited photo": (made) => edit(made, `${PHOTOS}/${cover.name}`),
      "an edited processed file": (made) => edit(made, PROCESSED),
      "an export of the same size and time": (made) => {
        made.write({ [BOOKS]: stored("Emma") });
        fs.utimesSync(made.path(BOOKS), THEN, THEN);
      },
      "a cache that is cut short": (made) => made.write({ [CACHE]: made.text(CACHE).slice(0, -9) }),
      "a cache with a changed digit": (made) =>
        made.write({ [CACHE]: made.text(CACHE).replace('"published":2', '"published":3') }),
      "a folder in the cache's place": (made) => made.write({ [CACHE]: null, [`${CACHE}/x`]: "" }),
    }),
  )("%s", async (_, change) => {
    const made = await cached();
    change(made);
    const inputs = made.files().filter((file) => /\.zip$|modifier|_config/.test(file));
    const reference = site(Object.fromEntries(inputs.map((file) => [file, made.bytes(file)])));
    await reference.cli("process");
    // Only the converter opens a transaction.
    const converter = vi.spyOn(Transaction, "during");
    onTestFinished(() => converter.mockRestore());
    expect([(await made.cli("process")).status, converter.mock.calls.length]).toEqual([0, 1]);
    expect(made.withoutHistory()).toEqual(reference.withoutHistory());
  });

  test("a change to an image that a rule names", async () => {
    const made = await cached({
      [MODIFIER]: rules({ match: { title: "Dune" }, set: { photo: "a.jpg" } }),
      "_data/2022/a.jpg": await jpeg(2),
    });
    const next = photo(await jpeg(3));
    await made.write({ "_data/2022/a.jpg": next.bytes }).cli("process");
    expect(made.photos()).toEqual([next.name]);
  });
});

test("another version of the tool doesn't trust the cache", async () => {
  const [made, tool] = [await cached(), site({ "package.json": '{"version": "1.0.0"}' })];
  for (const file of ["dist/cli.cjs", "dist/engine.cjs"]) fs.copySync(`${ROOT}/${file}`, tool.path(file));
  const run = () =>
    watched(made, "", made.run(process.execPath, [tool.path("dist/cli.cjs"), "process"], spy("reads")))
      .didWork;
  expect([run(), run()]).toEqual([true, false]);
  tool.write({ "package.json": '{"version": "1.0.1"}' });
  expect(run()).toBe(true);
});

test("an edited modifier reads no photo, and of another year only what may speak of this one", async () => {
  const made = await cached({ "_data/2021/A.zip": exportOf([entry("# A", { creationDate: "2021-05-05" })]) });
  made.write({ [MODIFIER]: rules({ match: { title: "Dune" }, set: { title: "Dune!" } }) });
  const { files, bytesInParts } = watched(made);
  expect(made.titles()).toContain("Dune!");
  expect(files.filter((file) => /\.jpeg$|\/2021\/./.test(file))).toEqual([
    made.path("_data/2021/dayone-manifest.json"),
    made.path("_data/2021/A-processed.json"),
  ]);
  const timesRead = (file) => files.filter((path) => path === made.path(file)).length;
  expect([MODIFIER, PROCESSED, MANIFEST].map(timesRead)).toEqual([1, 1, 1]);
  // The zip's last 64 kB are searched for its directory.
  expect(bytesInParts).toBeLessThan(70_000);
  expect(cover.bytes.length).toBeGreaterThan(90_000);
});

test("a commit of posts alone doesn't load the converter", async () => {
  const made = books([entry("# A")], [], {
    ".gitignore": "*.zip",
    "_posts/2022-01-01-a.md": "Hello",
  }).gitInit();
  await made.cli("process");
  made.git("add", "_posts");
  expect(watched(made, "hook")).toMatchObject({ status: 0, didWork: false });
});
