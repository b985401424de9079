import { posix } from "node:path";
import fs from "fs-extra";
import { expect, test } from "vitest";
import { ROOT, site } from "./support/site.js";

const folders = fs
  .readdirSync(`${ROOT}/src`, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => posix.dirname(`src/${path.replaceAll("\\", "/")}`));
const FOLDERS = [...new Set(folders)].filter((folder) => folder !== "src");

/** Has each folder import from each other one, and gives for each folder those that the linter allows. */
function allowedImports() {
  const pairs = FOLDERS.flatMap((from) => FOLDERS.filter((to) => to !== from).map((to) => [from, to]));
  const fileOf = ([from, to]) => `${from}/${to.replaceAll("/", "-")}.ts`;
  const source = ([from, to]) =>
    `export { a } from "${`./${posix.relative(from, to)}/a.js`.replace("./../", "../")}";\n`;
  const made = site({
    "biome.json": fs.readFileSync(`${ROOT}/biome.json`),
    ".gitignore": "node_modules\n",
    ...Object.fromEntries(pairs.map((pair) => [fileOf(pair), source(pair)])),
  });
  const biome = `${ROOT}/node_modules/@biomejs/biome/bin/biome`;
  const { output } = made.run(process.execPath, [
    biome,
    "lint",
    "--reporter=github",
    "--max-diagnostics=none",
  ]);
  const allowed = pairs.filter((pair) => !output.replaceAll("\\", "/").includes(fileOf(pair)));
  return new Map(
    FOLDERS.map((folder) => [folder, allowed.flatMap(([from, to]) => (from === folder ? to : []))]),
  );
}

test("the linter lets no two folders import each other, directly or through others", () => {
  const allowed = allowedImports();
  expect(allowed.get("src/cards").sort()).toEqual(["src/base", "src/dayone"]);
  for (const folder of FOLDERS) {
    const reached = new Set(allowed.get(folder));
    for (const other of reached) for (const next of allowed.get(other)) reached.add(next);
    expect([...reached], folder).not.toContain(folder);
  }
});
