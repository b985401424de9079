import fc from "fast-check";
import { expect, test } from "vitest";
import { jekyllBuild } from "../support/browser.js";
import { SAVED_MODIFIERS } from "../support/modifiers.js";
import { books, EXPORTS, entry, exportOf, MANIFEST, MODIFIER, site } from "../support/site.js";

const DUMP = { "dump.json": "---\n---\n{{ site.data | jsonify }}" };

function loadedBy(made) {
  const { status, output } = jekyllBuild(made.write(DUMP).dir);
  expect(status, output).toBe(0);
  return made.json("_site/dump.json");
}

test("whatever an entry contains, Jekyll returns the same strings", async () => {
  const range = (from, to) =>
    Array.from({ length: to - from + 1 }, (_, at) => String.fromCharCode(from + at));
  const characters = [
    ...range(0, 0xff),
    ...range(0x2028, 0x202f),
    "\ufeff",
    "\ufffe",
    "\uffff",
    "😀",
    "\u{10ffff}",
  ];
  const texts = [
    ...characters.map((character) => `a ${character} b`),
    ...[
      "true",
      "null",
      "~",
      ":symbol",
      "1e3",
      "0x1F",
      "2022-01-01",
      "!ruby/object:Object",
      "*a",
      "a: b",
      "\\u0041",
      "x".repeat(5000),
    ],
    ...fc.sample(fc.string({ unit: "binary", minLength: 1 }), 200),
  ];
  const entries = texts.map((text, at) => entry(`# ${text}\n${text}`, { uuid: `${at}` }));
  const made = books([entry("# lone \ud83d and \ude00", { day: "01-01" }), ...entries], [], {
    [`${EXPORTS}/Bücher.zip`]: exportOf([entry("# A")]),
  });
  await made.publish();

  const data = loadedBy(made)[2022];
  expect(data["Books-processed"].entries).toEqual(made.entries());
  expect(data["Books-processed"].entries[0].title).toBe("lone \ufffd and \ufffd");
  expect(made.titles()).toEqual(expect.arrayContaining(["a  b", "a \u202f b", "a 😀 b"]));
  expect(data["dayone-manifest"]).toEqual(made.json(MANIFEST));
  for (const { key } of made.json(MANIFEST).categories) expect(data).toHaveProperty([key, "entries"]);
});

test("Jekyll sees nothing of what --unpack writes", async () => {
  const made = books([entry("# A\n---\nSECRET")]);
  await made.publish({ unpack: true });
  expect(JSON.stringify(loadedBy(made))).not.toContain("SECRET");
  expect(made.files("_site")).not.toContainEqual(expect.stringMatching(/Journal|dayone-jekyll/));
});

test.each(SAVED_MODIFIERS.map(([name, bytes, hazard]) => ({ name, bytes, hazard })))(
  "a modifier with $name crashes Jekyll just if we say so",
  ({ bytes, hazard }) => {
    expect(jekyllBuild(site({ [MODIFIER]: bytes }).dir).status).toBe(hazard ? 1 : 0);
  },
);
