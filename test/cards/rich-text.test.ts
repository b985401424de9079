import fc from "fast-check";
import { expect, test } from "vitest";
import { richTextToMarkdown } from "../../src/dayone/rich-text.js";
import { cardOf, shown } from "../support/cards.js";

const run = (text, attributes) => ({ text, attributes });
const item = (text, listStyle, indentLevel, more) =>
  run(`${text}\n`, { line: { listStyle, indentLevel, ...more } });
const embed = (object) => ({ embeddedObjects: [object] });
const cell = (text, attributes) => ({ content: [run(text, attributes)] });
const cardWith = (...contents) =>
  cardOf(richTextToMarkdown({ contents: [run("Title\n"), ...contents] }), { fullEntries: true });

const [bold, italic, inlineCode] = [{ bold: true }, { italic: true }, { inlineCode: true }];
const marked = { highlightedColor: "FFC107CC" };
const linked = { linkURL: "https://example.com/a_(b) c" };

test.each([
  [
    "styles, also in mid-word",
    [
      run("a"),
      run("(b) ", bold),
      run("c", { ...bold, ...italic }),
      run("!", marked),
      run("d", { strikethrough: true }),
    ],
    "<p>a<strong>(b)</strong> <em><strong>c</strong></em><mark>!</mark><del>d</del></p>",
  ],
  ["code", [run("`a\\.b`", inlineCode)], "<p><code>`a\\.b`</code></p>"],
  [
    "a link",
    [run("A", { ...linked, ...bold })],
    '<p><a href="https://example.com/a_(b)%20c"><strong>A</strong></a></p>',
  ],
  [
    "a bold address",
    [run("https://example.com", { autolink: true, ...bold }), run("!")],
    '<p><strong><a href="https://example.com">https://example.com</a></strong>!</p>',
  ],
  ["a link to an entry", [run("A", { linkURL: "dayone://view?entryId=AB12" })], "<p>‹A›</p>"],
  [
    "nested lists, numbered by level",
    [
      item("A", "numbered", 1),
      item("B", "numbered", 2),
      item("C", "bulleted", 4),
      item("", "bulleted", 2),
      item("D", "numbered", 1),
    ],
    "<ol><li>A<ol><li>B<ul><li>C</li></ul></li></ol></li><li>D</li></ol>",
  ],
  [
    "a checklist",
    [item("A", "checkbox", 1, { checked: true })],
    '<ul><li class="dayone-task"><label><input type="checkbox" checked disabled> A</label></li></ul>',
  ],
  [
    "a ragged table",
    [embed({ type: "table", rows: [[cell("A|\nB")], [cell("1", bold), cell("x|y", inlineCode)]] })],
    '<table tabindex="0"><thead><tr><th>A| B</th><td></td></tr></thead><tbody><tr><td><strong>1</strong></td><td><code>x|y</code></td></tr></tbody></table>',
  ],
])("rich text keeps %s", (_, contents, wanted) => expect(shown(cardWith(...contents))).toBe(wanted));

test("a video from the web is a link in the body, and nothing in the description", () => {
  const card = cardWith(embed({ type: "externalVideo", url: "https://example.com/v" }));
  expect([card.description, shown(card)]).toEqual([
    "",
    '<p><a href="https://example.com/v">https://example.com/v</a></p>',
  ]);
});

test.each(["contact", "location", "workout", "stateOfMind", "song", "audio", "dayOneEntry", "yetToCome"])(
  "nothing of an embedded %s is read",
  (type) => {
    const secrets = {
      identifier: "SECRET",
      name: "SECRET",
      contents: "SECRET",
      url: "https://SECRET",
      rows: [[cell("SECRET")]],
    };
    expect(richTextToMarkdown({ nodes: [embed({ type, ...secrets })] }).trim()).toBe("");
  },
);

test.each([
  ["a highlighted rule", [run("---\n", marked)]],
  ["a rule in two styles", [run("-", linked), run("--\n", { strikethrough: true })]],
  ["a rule in a checklist", [item("---", "checkbox", 1)]],
  ["a comment in two styles", [run("<", bold), run("!--", italic)]],
])("%s hides what follows", (_, contents) => {
  expect(JSON.stringify(cardWith(...contents, run("SECRET")))).not.toContain("SECRET");
});

test("no style changes the words, or makes a rule of them", () => {
  const text = fc.array(fc.constantFrom(..."ab读 \n.*-_=~`[]()!\\|#<1", "https://a.b"), { maxLength: 4 });
  const flags = { bold: fc.boolean(), italic: fc.boolean(), inlineCode: fc.boolean() };
  const style = fc.record(
    { ...flags, highlightedColor: fc.constant("F"), linkURL: fc.constant(linked.linkURL) },
    { requiredKeys: [] },
  );
  const property = fc.property(fc.array(fc.tuple(text, style), { maxLength: 5 }), (runs) => {
    const styled = runs.map(([letters, attributes]) => run(letters.join(""), attributes));
    const plain = styled.map(({ text }) => run(text));
    expect(cardWith(...styled).description).toBe(cardWith(...plain).description);
  });
  fc.assert(property, { numRuns: 500, seed: 11 });
});
