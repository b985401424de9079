// The table of folders in docs/development.md is the only statement of the layers. This test enforces it.
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT, TestSite } from "./support/site.js";

const project = new TestSite({}, ROOT);
const pathsIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, path]) => `src/${path}`);

const TABLE = /^\| Folder in `src\/`.*\n.*\n((?:\|.*\n)+)/m.exec(project.text("docs/development.md"))[1];
const ROWS = TABLE.trim()
  .split("\n")
  .map((line) => line.split("|"))
  .map(([, folders, , imports]) => ({ folders: pathsIn(folders), only: pathsIn(imports) }));
const FOLDERS = ROWS.flatMap(({ folders }) => folders);

/** The innermost folder of the table that holds a file. */
const folderOf = (file) =>
  FOLDERS.filter((folder) => file.startsWith(folder)).sort((a, b) => b.length - a.length)[0];
const rowOf = (file) => ROWS.findIndex(({ folders }) => folders.includes(folderOf(file)));

function mayImport(from, to) {
  if (folderOf(from) === folderOf(to)) return true;
  const { only } = ROWS[rowOf(from)];
  return rowOf(to) < rowOf(from) && (only.length === 0 || only.some((path) => to.startsWith(path)));
}

const SOURCES = project.files("src").filter((file) => /\.tsx?$/.test(file));

test("the table has a row for each source file, and no folder that is gone", () => {
  expect(SOURCES.filter((file) => rowOf(file) < 0)).toEqual([]);
  expect(FOLDERS.filter((folder) => !project.has(folder))).toEqual([]);
});

test("each folder imports only from the rows above it", () => {
  const imports = SOURCES.flatMap((from) =>
    [...project.text(from).matchAll(/(?:from |import ?\(?)"(\.[^"]*)\.js"/g)].map(([, path]) => [
      from,
      `${posix.join(posix.dirname(from), path)}.ts`,
    ]),
  );
  expect(imports.length).toBeGreaterThan(SOURCES.length);
  expect(imports.filter(([from, to]) => !mayImport(from, to))).toEqual([]);
});

test("the stages between reading and writing have no way to a file", () => {
  const stages = SOURCES.filter((file) =>
    /^src\/pipeline\/((decide|build|plan|review)\/|changes\.ts)/.test(file),
  );
  const reachesFiles =
    /from "(node:fs|fs-extra|[./]*(site\/(site|files)|base\/files|git\/\w+|read\/(?!facts)[\w-]+)\.js)/;
  expect(stages.length).toBeGreaterThan(20);
  expect(stages.filter((file) => reachesFiles.test(project.text(file)))).toEqual([]);
});

test.each([
  ["base/a.ts", "dayone/a.ts", false],
  ["dayone/a.ts", "photos/a.ts", false],
  ["cards/a.ts", "photos/a.ts", false],
  ["cards/a.ts", "dayone/a.ts", true],
  ["pipeline/read/a.ts", "pipeline/a.ts", false],
  ["commands/curate/page/a.ts", "commands/curate/server.ts", false],
  ["commands/curate/page/a.ts", "commands/curate/protocol.ts", true],
])("%s importing %s is allowed: %s", (from, to, isAllowed) => {
  expect(mayImport(`src/${from}`, `src/${to}`)).toBe(isAllowed);
});
