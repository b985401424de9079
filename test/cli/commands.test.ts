import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  CLI,
  EXPORTS,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  PROCESSED,
  photo,
  pictured,
  ROOT,
  rules,
  site,
  spy,
} from "../support/site.js";

const cover = photo(await jpeg(1));
const FILMS = `${EXPORTS}/Films.zip`;
const dune = (more) => books([pictured("Dune", cover)], [cover], more);

test.each([
  ["", "Give a command"],
  ["proces", '"proces" is not a command'],
  ["process 22", '"22" is not a year'],
  ["process --staged", "--staged is not an option of process"],
  ["process --category", "--category needs a value"],
  ["process --strict=no", "takes no value"],
  ["remove", "a year, and perhaps a category"],
  ["hook 2022", 'does not take "2022"'],
])("the call %j exits with 2", async (args, why) => {
  const { status, stdout, stderr } = await site().cli(args ? args : []);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(why)]);
});

test("--help and --version", async () => {
  expect((await site().cli("--help")).stdout).toMatch(/process.*check.*list.*remove.*init.*hook/s);
  expect((await site().cli("check --help")).stdout).toContain("--staged");
  expect((await site().cli("--version")).stdout.trim()).toBe(
    JSON.parse(readFileSync(`${ROOT}/package.json`)).version,
  );
});

test("a wrong year, an empty year and a wrong folder each get one message, and change nothing", async () => {
  const made = dune({ "_data/2023/DayOne exports/.keep": "" });
  expect(await made.refusal({}, 2021)).toMatch(
    /_data\/2021 has no exports and no outputs.*Other years here: 2022/,
  );
  expect(await made.refusal({}, 2023)).toContain('put its export in "_data/2023/DayOne exports"');
  expect(await made.cli("process --site nowhere")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nowhere  is not a folder"),
  });
  expect(await site().cli("process")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("No exports and no outputs yet"),
  });
});

test("--dry-run lists what a run then does, and writes nothing", async () => {
  const made = dune();
  const before = made.tree();
  expect((await made.cli("process 2022 --dry-run")).stdout).toContain(`add     ${PROCESSED}`);
  const dry = await made.process({ dryRun: true });
  expect(made.tree()).toEqual(before);
  expect(await made.publish()).toEqual({ ...dry, dryRun: false });
});

test("flags that npm keeps for itself still count", async () => {
  const made = dune({
    "package.json": JSON.stringify({ scripts: { "dayone:process": `node "${CLI}" process` } }),
    [FILMS]: exportOf([entry("# F")]),
  });
  expect(made.must("npm", "run", "dayone:process", "2022", "--dry-run")).toContain("would change");
  expect(made.has(PROCESSED)).toBe(false);
  expect((await made.cli("process 2022 Books", { npm_config_category: "true" })).stderr).toContain(
    "Put -- before it",
  );
  made.must("npm", "run", "dayone:process", "2022", "--category=Films");
  expect([made.has(PROCESSED), made.titles("Films")]).toEqual([false, ["F"]]);
});

test("--json prints the library's report, and --quiet only problems", async () => {
  const untitled = () => books([entry("- item")]);
  expect(JSON.parse((await untitled().cli("process 2022 --json")).stdout)).toEqual(
    await untitled().process(),
  );
  expect(JSON.parse((await site().cli("process 2022 --json")).stdout)).toMatchObject({
    ok: false,
    errors: [{ file: "_data/2022" }],
  });
  expect(await untitled().cli("process --quiet")).toMatchObject({
    stdout: "",
    stderr: expect.stringMatching(/^warning /),
  });
});

test("--strict fails on a warning and writes nothing", async () => {
  expect(
    await books([entry("- item"), pictured("Dune", cover)], [cover]).refusal({ strict: true }),
  ).toContain("--strict");
  expect((await dune().process({ strict: true })).ok).toBe(true);
});

test("--category leaves the others as they are, even a broken one", async () => {
  const made = dune({
    [FILMS]: exportOf([entry("# F")]),
    "_data/2021/Old.zip": exportOf([entry("# O", { creationDate: "2021-05-05" })]),
  });
  await made.publish();
  made.write({ [BOOKS]: "broken", [FILMS]: exportOf([entry("# G")]) });
  expect((await made.cli("process --category films")).status).toBe(0);
  expect([made.titles(), made.titles("Films"), made.photos()]).toEqual([["Dune"], ["G"], [cover.name]]);
  expect(made.json(MANIFEST).categories).toHaveLength(2);
  expect(await made.refusal({ category: "Games" })).toContain('no category "Games". It has Films, Books.');
});

test("--unpack writes the files where git and later runs pass over them", async () => {
  const made = dune({ ".gitignore": "*.zip" }).gitInit();
  await made.publish({ unpack: true });
  expect(made.bytes(`${EXPORTS}/.unpacked/Books/photos/${cover.name}`)).toEqual(cover.bytes);
  expect(made.json(`${EXPORTS}/.unpacked/Books/Journal.json`).entries).toHaveLength(1);
  expect(made.git("status", "--porcelain", "-uall")).not.toContain("unpacked");
  const stamps = made.stamps();
  expect((await made.publish({ unpack: true })).warnings).toEqual([]);
  expect(made.stamps()).toEqual(stamps);
});

describe("list", () => {
  const entries = [
    entry("# Typo", { uuid: "A1", day: "01-01" }),
    entry("# Hidden", { uuid: "B2", day: "02-02" }),
    entry("# Diary", { uuid: "C3", day: "03-03", tags: ["private"] }),
    entry("# Earlier", { uuid: "D4", creationDate: "2021-05-05T00:00:00Z" }),
  ];
  const mends = [
    { match: { title: "Typo" }, set: { title: "Mended" } },
    { match: { uuid: "B2" }, remove: true },
  ];

  test("shows what becomes of each entry, and writes nothing", async () => {
    const made = books(entries, [], { [MODIFIER]: rules(...mends) });
    expect((await made.cli("list")).stdout).toBe(`2022  Books
  2021-05-05  Earlier
              D4  left out: from another year
  2022-01-01  Typo
              A1  published as "Mended"; changed by rule 1
  2022-02-02  Hidden
              B2  left out: removed by rule 2
  2022-03-03  Diary
              C3  left out: private
`);
    expect(made.files()).toHaveLength(2);
  });

  test("fits 80 columns, with whole uuids and outcomes", async () => {
    const long = [entry(`# ${"Long ".repeat(19)}\n### Subtitle`), entry(`# ${"本".repeat(60)}`)];
    const rename = { match: { subtitle: "Subtitle" }, set: { title: "A title that is not short either" } };
    const { stdout } = await books(long, [], { [MODIFIER]: rules(rename) }).cli("list");
    expect(stdout.split("\n").filter((line) => line.replaceAll("本", "..").length > 80)).toEqual([]);
    expect(stdout.replace(/\s+/g, " ")).toContain(
      `${long[0].uuid} published as "A title that is not short either"; changed by rule 1`,
    );
  });

  test.each([rules({ match: { title: "Gone" }, remove: true }), "{"])(
    "still lists beside the faulty modifier %j",
    async (modifier) => {
      const { status, stdout } = await books(entries, [], { [MODIFIER]: modifier }).cli("list 2022 --json");
      expect([status, JSON.parse(stdout).entries.length]).toEqual([1, 4]);
    },
  );
});

describe("on a terminal", () => {
  test("errors are coloured unless NO_COLOR is set, and a long run has a bar", () => {
    const run = (made, env) => made.binary("process 2022", { ...env, TERM: "xterm", ...spy("terminal") });
    expect(run(site()).stderr).toContain("\x1b[1;31merror");
    expect(run(site(), { NO_COLOR: "1" }).stderr).toMatch(/^error/);
    expect(run(dune()).stderr).toBe(`\r${"█".repeat(24)}  1 of 1 photos\x1b[K\r\x1b[K`);
  });

  test("a title or a journal's name can't move the cursor", async () => {
    expect((await books([entry("# A\x1b[2J\x9b")]).cli("process")).stdout).toContain(" A[2J\n");
    const diary = site({ "2022-12-31.zip": exportOf([entry("# A")], [], "A\x1b[2J\x9b") });
    expect((await site().cli(["import", diary.path("2022-12-31.zip")])).stdout).toContain("A\ufffd[2J\ufffd");
  });
});

test("--watch follows exports, modifiers and settings, and survives broken ones", async () => {
  const made = site();
  const watcher = made.start("process --watch");
  const after = (files, check) => {
    made.write(files);
    return vi.waitFor(check, { timeout: 30_000 });
  };
  const says = (text) => () => expect(watcher.output).toContain(text);
  const whole = exportOf([entry("# A\n---\nNote")]);
  try {
    await after({}, says("Watching"));
    await after({ [BOOKS]: whole.subarray(0, 50) }, says("cut short"));
    await after({ [BOOKS]: whole }, () => expect(made.titles()).toEqual(["A"]));
    await after({ [MODIFIER]: '{"rules": [' }, says("not valid JSON"));
    await after({ [MODIFIER]: rules({ match: { title: "A" }, set: { title: "B" } }) }, () =>
      expect(made.titles()).toEqual(["B"]),
    );
    await after({ "_config.yml": "dayone: [" }, says("not valid YAML"));
    await after({ "_config.yml": "dayone: { private_notes: false }" }, () =>
      expect(made.entries()[0].description).toBe("Note"),
    );
  } finally {
    watcher.child.kill("SIGINT");
    await watcher.ended;
  }
});

test("a year that is given twice is listed once, a tab is printed as it is, and a wrong port is a wrong call", async () => {
  const made = books([entry("# Dune\n\nOne\ttwo")]);
  expect((await made.cli("list 2022 2022")).stdout.match(/Dune/g)).toHaveLength(1);
  expect((await made.cli("process --diff")).stdout).toContain("+ One\ttwo");
  expect(await made.cli("curate --port abc")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is not a port"),
  });
});

test("every bundled package has its licence text", () => {
  const licences = readFileSync(`${ROOT}/dist/engine.licenses.txt`, "utf8").split(`\n${"-".repeat(80)}\n`);
  expect(licences.length).toBeGreaterThan(50);
  expect(licences.filter((text) => !/permission|redistribution|public domain/i.test(text))).toEqual([]);
});
