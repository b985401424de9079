import fs from "fs-extra";
import { expect, test } from "vitest";
import { blog, init, packageWith } from "../support/init.js";

const FILES = [
  ["_config.yml", "title: Café\n"],
  ["package.json", packageWith({ description: "Café" })],
  ["_data/dayone_words.yml", "year: Année\n"],
  [".husky/pre-commit", "#!/bin/sh\necho Café\n"],
  ["lefthook.yml", "# Café\npre-commit:\n  commands:\n    lint: { run: lint }\n"],
  ["lefthook.toml", "# Café\n"],
  [".simple-git-hooks.json", '{ "pre-commit": "echo Café" }\n'],
];
const SAVED = {
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};
const CASES = FILES.flatMap(([file, text]) => Object.keys(SAVED).map((encoding) => [file, encoding, text]));

test.each(CASES)(
  "%s in %s is not garbled, and is added to once it is UTF-8",
  async (file, encoding, text) => {
    const made = blog({ [file]: SAVED[encoding](text) });
    const before = made.tree();
    const { status, stderr } = await made.cli("init 2022 --update");
    expect(status).toBe(1);
    expect(stderr).toContain(file);
    expect(stderr).toMatch(/not saved as UTF-8.*Save it as UTF-8/s);
    expect(made.tree()).toEqual(before);

    made.write({ [file]: text });
    await init(made, "--update");
    expect(made.text(file)).toContain("é");
    expect(made.text(file).length).toBeGreaterThan(text.length);
  },
);

test("a file that needs nothing added may be in any encoding", async () => {
  const made = blog();
  await init(made);
  made.write({ "_config.yml": Buffer.from(`# Café\n${made.text("_config.yml")}`, "latin1") });
  expect(await init(made)).toContain("Nothing to add");
});

test.each(Object.keys(SAVED))(
  "a .gitignore in %s keeps its bytes, and keeps exports out",
  async (encoding) => {
    const made = blog();
    await init(made);
    const saved = SAVED[encoding](`# Café\n${made.text(".gitignore")}`);
    made.write({ ".gitignore": saved });
    await init(made);
    expect(fs.readFileSync(made.path(".gitignore")).subarray(0, saved.length)).toEqual(saved);
    expect(made.run("git", ["check-ignore", "_data/2022/DayOne exports/Books.zip"]).status).toBe(0);
    expect(await init(made)).toContain("Nothing to add");
  },
);
