import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../src/cards/parser.js";
import { shortWay } from "../../src/cards/short-way.js";
import { tidy } from "../../src/cards/tidy.js";

/** A node without what doesn't matter: its columns, and where one text node ends and the next starts. */
function outline({ type, depth, value, children = [] }) {
  return type === "text" ? value : `‹${type}${depth ?? ""} ${children.map(outline).join("")}›`;
}
const outlines = (nodes) => nodes.map((node) => [node.position.start.line, outline(node)]);

test.each([
  "# Spider\\-Man \\(2002\\) 7\n### Again\n\nWell\\-made, **and** *quite* long\\.\nC:\\Users & 5 > 3",
  "2022 was good.\n\n1984\\. \\*Not\\* a list",
  "**Note** 读了《活着》😀",
])("%j needs no parser", (source) => {
  expect(outlines(shortWay(source))).toEqual(outlines(tidy(parse(source), source)));
});

test("wherever the short way gives a tree, it is the parser's", () => {
  const plain = fc.constantFrom(
    "a",
    "é",
    "读",
    "1",
    " ",
    " ",
    "\n",
    "\n\n",
    "\n# ",
    " **a**",
    " *a b*",
    "\\.",
  );
  const odd = fc.constantFrom(
    ..."!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\t\r\0\v\x85\u00a0\u2028\u2063\u3000\ufeff\ufe0f。😀",
    ...[
      "**",
      "***",
      "\\*",
      "\\\\",
      "  \n",
      "    ",
      "####### ",
      "1. ",
      "www",
      "https",
      "//a.b",
      "a@b",
      "&amp;",
    ],
  );
  const tokens = fc.array(fc.oneof({ arbitrary: plain, weight: 3 }, odd), { maxLength: 14, size: "max" });
  let taken = 0;
  const property = fc.property(tokens, (parts) => {
    const source = parts.join("");
    const nodes = shortWay(source);
    if (!nodes) return;
    taken++;
    expect(outlines(nodes)).toEqual(outlines(tidy(parse(source), source)));
  });
  fc.assert(property, { numRuns: 3000, seed: 14 });
  expect(taken).toBeGreaterThan(1000);
});
