import { expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { BOOKS, books, entry, exportOf, photo } from "../support/site.js";

const cover = photo(await jpeg(1));
const [dune, emma, same] = [
  entry("# Dune\nSand\n\nWorms\n\n---\nSecret", { uuid: "A" }),
  entry("# Emma", { uuid: "B" }),
  entry("# Same", { uuid: "C" }),
];

async function edited() {
  const made = books([dune, emma, same, entry("# Gone\nBye", { uuid: "D" })], [], { ".gitignore": "*.zip" });
  await made.gitInit().publish();
  made.git("add", "-A");
  const entries = [
    { ...dune, text: "# Dune\nSand\n\nSpice\n\n---\nAnother secret" },
    { ...emma, text: `# Emma\n${cover.ref}`, photos: [cover.record] },
    { ...same, text: "# Same\n\n---\nA new note" },
  ];
  return made.write({ [BOOKS]: exportOf(entries, [cover]) });
}

test.each(["process", "hook"])("%s names entries whose text or photo changed", async (command) => {
  const made = await edited();
  expect((await made.cli(command)).stdout).toContain(`
        ~ 2022-03-07  Dune  (text)
        ~ 2022-03-07  Emma  (photo)
        - 2022-03-07  Gone`);
  made.git("add", "-A");
  expect((await made.cli(command)).stdout).not.toContain("~");
});

test("--diff prints the public text that changes, in a dry run too", async () => {
  const made = await edited();
  const expected = `
        ~ 2022-03-07  Dune  (text)
            - Worms
            + Spice
        ~ 2022-03-07  Emma  (photo)
            + photo: ${cover.name}
        - 2022-03-07  Gone  (not in the export)
            - title: Gone
            - Bye
            - date: 2022-03-07T12:00:00Z
`;
  for (const flags of ["--diff --dry-run", "--diff"])
    expect((await made.cli(`process ${flags}`)).stdout).toContain(expected);
  expect((await made.cli("process --diff")).stdout).not.toContain("Spice");
  expect(made.text(".dayone-jekyll/cache")).not.toContain("Worms");
});
