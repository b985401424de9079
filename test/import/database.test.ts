import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import fs from "fs-extra";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { makeDatabase } from "../../fixtures/make/database.js";
import { openDatabase } from "../../src/dayone/database.js";
import { refuseIfDenied } from "../../src/dayone/database-copy.js";
import { entry, photo, said, TestSite, tempFolder } from "../support/site.js";
import { tempAt, testOnUnix } from "../support/system.js";

const ROUTES = [{ name: "journal", tags: [["film", "Films"]] }];
const made = (journals, options) => makeDatabase(join(tempFolder(), "DayOne.sqlite"), journals, options);
const journal = (...entries) => ({ name: "Journal", entries });

async function read(file, routes = ROUTES) {
  const { members, warnings } = await openDatabase(file, routes);
  const jsons = members.filter(({ path }) => path.endsWith(".json"));
  const entries = jsons[0] ? JSON.parse(await jsons[0].read()).entries : [];
  return { paths: members.map(({ path }) => path), entries, warnings: said(warnings) };
}

const refusal = (reading) => reading.then(expect.unreachable, ({ problems }) => said(problems));

// Every test also shows that no copy is left behind.
let copies;
beforeEach(() => {
  copies = tempFolder();
  for (const name of Object.keys(tempAt(copies))) vi.stubEnv(name, copies);
});
afterEach(() => {
  vi.unstubAllEnvs();
  expect(fs.readdirSync(copies).filter((name) => name.startsWith("dayone-jekyll"))).toEqual([]);
});

test.each([2023, 2025])("an entry of the schema of %i reads as in an export", async (version) => {
  const cover = photo(Buffer.from("a picture"));
  const videos = [{ identifier: "V", md5: "0".repeat(32), type: "mov" }];
  const up = entry("# Up", { tags: ["film", "Kids"], starred: true, photos: [cover.record], videos });
  const file = made([journal(up, entry("Untagged"))], { version, photos: [cover] });
  const before = new TestSite({}, dirname(file)).stamps();

  const { paths, entries } = await read(file);
  expect(paths).toEqual(["Journal.json", `photos/${cover.name}`]);
  expect(entries[0]).toEqual({
    uuid: up.uuid,
    creationDate: "2022-03-07T12:00:00Z",
    timeZone: "Europe/London",
    starred: true,
    tags: ["Kids", "film"],
    text: "# Up",
    photos: [{ identifier: cover.record.identifier, md5: cover.record.md5, orderInEntry: "0" }],
  });
  expect(entries[1].tags).toEqual([]);
  expect(new TestSite({}, dirname(file)).stamps()).toEqual(before);
});

test("drafts and the trash are not read, even where only the log knows", async () => {
  const entries = [entry("Live"), entry("Draft", { isDraft: 1 }), entry("Trashed")];
  const later = "UPDATE ZENTRY SET ZJOURNAL = 2 WHERE ZMARKDOWNTEXT = 'Trashed'";
  const file = made([journal(...entries), { name: "Journal", ZISTRASHJOURNAL: 1 }], { later });
  expect((await read(file)).entries.map(({ text }) => text)).toEqual(["Live"]);
  fs.removeSync(`${file}-wal`);
  expect((await read(file)).entries).toHaveLength(2);
});

test.each([
  ["ZHIDDEN", "is hidden"],
  ["ZCONCEAL", "is concealed"],
  ["ZSHAREDJOURNALINFO", "is shared"],
  ["ZIMPORTING", "is still being imported"],
  ["ZPLACEHOLDERFORENCRYPTEDJOURNAL", "is encrypted"],
])("a journal with %s is never read", async (column, why) => {
  const file = made([{ ...journal(entry("Secret")), [column]: 7 }]);
  expect(await read(file)).toEqual({ paths: [], entries: [], warnings: expect.stringContaining(why) });
});

test("a name that fits two live journals is refused", async () => {
  const file = made([journal(entry("One")), { name: "JOURNAL" }]);
  expect(await refusal(read(file))).toContain('several journals called "journal"');
});

test.each([
  ...["ZHIDDEN", "ZCONCEAL", "ZISTRASHJOURNAL", "ZSHAREDJOURNALINFO"].map((column) => ["ZJOURNAL", column]),
  ...["ZISDRAFT", "ZRICHTEXTJSON"].map((column) => ["ZENTRY", column]),
  ["Z_18TAGS", "Z_75TAGS1"],
])("a schema without %s.%s is refused", async (table, column) => {
  const file = made([journal(entry("One"))], { later: `ALTER TABLE ${table} DROP COLUMN ${column}` });
  expect(await refusal(read(file))).toContain(`has no column ${table}.${column}`);
});

test("a time zone that can't be read is an unknown one", async () => {
  const file = made([journal(entry("One"))], { later: "UPDATE ZENTRY SET ZTIMEZONE = x'00ff'" });
  expect((await read(file)).entries[0].timeZone).toBe("unknown");
});

test("a file that is missing, or is no database, gets a plain message", async () => {
  const file = join(tempFolder(), "DayOne.sqlite");
  expect(await refusal(read(file))).toContain("does not exist");
  fs.writeFileSync(file, "Not a database. ".repeat(100));
  expect(await refusal(read(file))).toContain("is not a database");
});

test("a denial names the setting, and the way round", async () => {
  const denied = async () => refuseIfDenied("DayOne.sqlite", "EPERM");
  expect(await refusal(denied())).toMatch(/Privacy & Security.*export by hand/s);
});

testOnUnix("a file that never opens is given up", async () => {
  const pipe = join(tempFolder(), "DayOne.sqlite");
  spawnSync("mkfifo", [pipe]);
  expect(await refusal(openDatabase(pipe, ROUTES, 300))).toMatch(/not be read in time.*Privacy & Security/s);
});

testOnUnix("Ctrl-C while the copy is being read ends the run, and deletes the copy", () => {
  const script = `
    const { withCopy } = await import("${new URL("../../dist/lib/dayone/database-copy.js", import.meta.url)}");
    await withCopy(process.argv[1], (copy) => {
      console.log(copy);
      process.kill(process.pid, "SIGINT");
    });
    console.log("went on");`;
  const args = ["--input-type=module", "-e", script, made([journal(entry("One"))])];
  const { signal, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([signal, dirname(dirname(stdout.trim()))]).toEqual(["SIGINT", copies]);
  expect(stdout).not.toContain("went on");
});

test("beside a busy writer, every reading is of one moment", async () => {
  const file = made([journal(...Array.from({ length: 100 }, (_, at) => entry(`${at}`)))]);
  const writer = spawn(process.execPath, [
    join(import.meta.dirname, "../../fixtures/make/busy-writer.js"),
    file,
  ]);
  onTestFinished(() => writer.kill("SIGKILL"));
  await once(writer.stdout, "data");
  const moments = new Set();
  for (let round = 0; round < 10; round++) {
    const texts = (await read(file)).entries.map(({ text }) => text);
    expect(texts).toEqual(Array(100).fill(texts[0]));
    moments.add(texts[0]);
  }
  expect(moments.size).toBeGreaterThan(1);
});
