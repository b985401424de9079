import { posix } from "node:path";
import { expect, test } from "vitest";
import { version } from "../src/base/package.js";
import { COMMANDS } from "../src/cli/commands.js";
import { FLAGS } from "../src/commands/command.js";
import { ROOT, TestSite } from "./support/site.js";

const project = new TestSite({}, ROOT);
const PAGES = ["README.md", ...project.files("docs").filter((file) => file.endsWith(".md"))];
const ALL = PAGES.map((page) => project.text(page)).join("\n");

const anchorsOf = (page) =>
  [...project.text(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link in %s leads somewhere", (page) => {
  const prose = project.text(page).replace(/```.*?```/gs, "");
  const broken = [...prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? posix.join(posix.dirname(page), path) : page;
    return !project.has(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(PAGES)("no command in %s has a comment, which zsh would pass as arguments", (page) => {
  const commands = [...project.text(page).matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) =>
    block.split("\n"),
  );
  expect(commands.filter((line) => /(^|\s)#/.test(line))).toEqual([]);
});

test("the docs name every command, flag and setting, and the current tarball", () => {
  const settings = Object.keys(project.json("schemas/settings.schema.json").properties);
  const names = [...Object.keys(COMMANDS), ...Object.keys(FLAGS).map((flag) => `--${flag}`), ...settings];
  const isNamed = (name) => new RegExp(`\`${name}(?![\\w-])`).test(ALL);
  expect(names.filter((name) => !isNamed(name))).toEqual([]);
  expect(new Set(ALL.match(/(?<=dayone-jekyll-)[\d.]+(?=\.tgz)/g))).toEqual(new Set([version()]));
});

test("the views' styles, which authors edit, have one declaration on a line", () => {
  const styles = project.files("templates/views").filter((file) => file.endsWith(".css"));
  const lines = styles.flatMap((file) =>
    project
      .text(file)
      .replace(/\/\*.*?\*\/|"[^"\n]*"/gs, "")
      .split("\n"),
  );
  expect(lines.length).toBeGreaterThan(500);
  expect(lines.filter((line) => /[{;].*\S/.test(line))).toEqual([]);
});
