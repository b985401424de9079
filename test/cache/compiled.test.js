import { crc32 } from "node:zlib";
import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { books, entry, ROOT, site } from "../support/site.js";

/** A site, and a user whose cache is still empty. */
function user(more) {
  const [made, home] = [books([entry("# Dune\n\nA *long* book.")], [], more), site()];
  const env = { XDG_CACHE_HOME: home.dir };
  const files = () => home.files().map((file) => home.path(file));
  const convert = (args = "process --dry-run --diff", extra = {}) => made.cli(args, { ...env, ...extra });
  return { made, home, env, files, convert };
}

// A file that was accepted is not written again.
const identity = (file) => `${fs.lstatSync(file).ino} ${fs.lstatSync(file).ctimeMs}`;

test("the compiled engine is kept for the user alone, and used again", () => {
  const { home, files, convert } = user();
  const first = convert();
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining("A long book.") });
  const [file, ...others] = files();
  expect(others).toEqual([]);
  expect([file, home.path("dayone-jekyll")].map((path) => fs.statSync(path).mode & 0o777)).toEqual([
    0o600, 0o700,
  ]);
  expect(fs.readFileSync(file).includes("long book")).toBe(false);

  const before = identity(file);
  expect(convert()).toEqual(first);
  expect(identity(file)).toBe(before);
});

describe("the run is the same, and the file is replaced, if it", () => {
  const edit = (change) => (file) => fs.writeFileSync(file, change(fs.readFileSync(file)));
  const fromAnotherV8 = (bytes) => {
    const end = bytes.indexOf("\n");
    const [[name, stamp], body] = [JSON.parse(bytes.subarray(0, end)), bytes.subarray(end + 1).fill(7, 4, 8)];
    return Buffer.concat([Buffer.from(`${JSON.stringify([name, stamp, crc32(body)])}\n`), body]);
  };

  test.each(
    Object.entries({
      "is empty": edit(() => ""),
      "is cut short": edit((bytes) => bytes.subarray(0, -100)),
      "is damaged within": edit((bytes) => bytes.fill(0xff, 5000, 50_000)),
      "is whole, but V8 won't have it": edit(fromAnotherV8),
      "can be written by others": (file) => fs.chmodSync(file, 0o622),
      "is a link": (file) => {
        const elsewhere = site().path("code");
        fs.moveSync(file, elsewhere);
        fs.symlinkSync(elsewhere, file);
      },
    }),
  )("%s", (_, harm) => {
    const { files, convert } = user();
    const first = convert();
    const [file] = files();
    harm(file);
    const harmed = identity(file);
    expect(convert()).toEqual(first);
    expect(identity(file)).not.toBe(harmed);
    expect(fs.lstatSync(file).mode & 0o777).toBe(0o600);
  });
});

test("an engine of the same length is not mistaken for the last one", () => {
  const { made, env } = user();
  const tool = site({ "package.json": '{"version": "1.0.0"}' });
  for (const file of ["dist/cli.cjs", "dist/engine.cjs"]) fs.copySync(`${ROOT}/${file}`, tool.path(file));
  const list = () => made.run(process.execPath, [tool.path("dist/cli.cjs"), "list", "--json"], env).stdout;
  expect(JSON.parse(list()).entries[0].outcome).toBe("published");
  tool.write({ "dist/engine.cjs": tool.text("dist/engine.cjs").replaceAll('"published"', '"PUBLISHED"') });
  expect(JSON.parse(list()).entries[0].outcome).toBe("PUBLISHED");
});

test("none is kept in the site or its repository, even by way of a link", () => {
  const repository = site().gitInit();
  fs.copySync(user().made.dir, repository.path("docs"));
  const link = site().path("cache");
  fs.symlinkSync(repository.dir, link);
  const before = repository.tree();
  for (const XDG_CACHE_HOME of [repository.path("docs/.cache"), repository.path(".cache"), link, ".cache"])
    expect(repository.cli("process --dry-run --site docs", { XDG_CACHE_HOME }).status).toBe(0);
  expect(repository.tree()).toEqual(before);
});

test("a folder that is shared, or can't be made, costs only the time", () => {
  const { home, files, convert } = user();
  fs.ensureDirSync(home.path("dayone-jekyll"));
  fs.chmodSync(home.path("dayone-jekyll"), 0o777);
  expect(convert()).toMatchObject({ status: 0, stderr: "" });
  expect(files()).toEqual([]);
  home.write({ file: "" });
  expect(convert(undefined, { XDG_CACHE_HOME: home.path("file") })).toMatchObject({ status: 0, stderr: "" });
});

test("a failed run leaves none, and files of ours go after a month", () => {
  const { home, files, convert } = user();
  expect(convert("process --category Nothing").status).toBe(1);
  expect(files()).toEqual([]);

  convert();
  const [old] = files();
  home.write({ "dayone-jekyll/notes.txt": "" });
  for (const file of files()) fs.utimesSync(file, new Date("2020-01-01"), new Date("2020-01-01"));
  convert("list");
  expect(files()).toHaveLength(2);
  expect(files()).toContain(home.path("dayone-jekyll/notes.txt"));
  expect(files()).not.toContain(old);
});
