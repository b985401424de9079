import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { entryId } from "../../src/dayone/selection.js";
import { cardOf, held, modified, ref, shown } from "../support/cards.js";

const whole = (text, more) => cardOf(text, { fullEntries: true, ratings: true }, more);
const UUID = "0123456789ABCDEF0123456789ABCDEF";
const ENTRY = `dayone://view?entryId=${UUID}`;
const box = (state) => `<li class="dayone-task"><label><input type="checkbox" ${state}>`;

test.each([
  ["nothing", "", ""],
  ["no subtitle and no rating", "## Sub\nOne\n4/5\nTwo\n\nThree", "<p>One<br>Two</p><p>Three</p>"],
  [
    "emphasis",
    "**a** *b* ==c== ~~d~~ `e\\.f`",
    "<p><strong>a</strong> <em>b</em> <mark>c</mark> <del>d</del> <code>e.f</code></p>",
  ],
  [
    "headings from h2, with no gap",
    "x\n#### A\n###### B\n##### C\n# D\n### E",
    "<p>x</p><h2>A</h2><h3>B</h3><h3>C</h3><h2>D</h2><h3>E</h3>",
  ],
  [
    "lists",
    "- A\n\t- B\n\n3. C\n4. D",
    '<ul><li>A<ul><li>B</li></ul></li></ul><ol start="3"><li>C</li><li>D</li></ol>',
  ],
  [
    "a checklist",
    "- [x] A\n- [ ] B\n- [ ] ",
    `<ul>${box("checked disabled")} A</label></li>${box("disabled")} B</label></li></ul>`,
  ],
  ["a quote", "> A\n> B", "<blockquote><p>A<br>B</p></blockquote>"],
  [
    "a fence around each line",
    "```js\na\\.b\n```\n\n```\nc\n```",
    '<pre tabindex="0"><code>a.b\nc\n</code></pre>',
  ],
  [
    "a table",
    "| A |\n| -: |\n| 1 |",
    '<table tabindex="0"><thead><tr><th align="right">A</th></tr></thead><tbody><tr><td align="right">1</td></tr></tbody></table>',
  ],
  ["a link", '[A](https://example\\.com/ä "B")', '<p><a href="https://example.com/%C3%A4">A</a></p>'],
  [
    "a link without a label",
    "[](www.example.com)",
    '<p><a href="http://www.example.com">http://www.example.com</a></p>',
  ],
  ["a reference link", "[A][1]\n\n[1]: mailto:a@example.com", '<p><a href="mailto:a@example.com">A</a></p>'],
  [
    "a bare address, escaped",
    "\\(https://example\\.com/?a\\=1\\)\\.",
    '<p>(<a href="https://example.com/?a=1">https://example.com/?a=1</a>).</p>',
  ],
  ["other schemes", "[A](javascript:x) [B](/b) <tel:12> ![C](data:x)", "<p>A B tel:12 </p>"],
  ["a remote image", "![A](https://example.com/a.png)", '<p><a href="https://example.com/a.png">A</a></p>'],
  [
    "an image in a link",
    "[![A](https://example.com/a)](https://example.com/b)",
    '<p><a href="https://example.com/b">A</a></p>',
  ],
  ["HTML and Liquid", "<b>&amp; {{ x }}", "<p>&#x3C;b>&#x26;amp; &#x7B;&#x7B; x }}</p>"],
  ["a footnote", "A[^1]\n\n[^1]: B", "<p>A[1]</p><p>[1] B</p>"],
  ["links to entries", `- [*A*](${ENTRY}) and ${ENTRY}\\.`, "<ul><li>‹<em>A</em>› and ‹›.</li></ul>"],
  ["nothing private", "A<!-- B -->\n---\nC", "<p>A</p>"],
])("a body has %s", (_, text, wanted) => expect(shown(whole(`# Title\n${text}`))).toBe(wanted));

test.each([
  ENTRY,
  `<${ENTRY}>`,
  `[A](dayone2://view?entryId\\=${UUID.toLowerCase().replace("89", "8\\-9")})`,
])("%s names the card of that entry", (text) => {
  const { id } = whole("# Target", { uuid: UUID });
  expect([whole(`# T\n${text}`).body[1].link, entryId(UUID)]).toEqual([id, id]);
});

describe("photos", () => {
  const [a, b] = [ref("A"), ref("B")];

  test.each([
    [`\n\n${a}\n\nTitle\nOne\n\n${b}\n\nTwo`, "«A»<p>One</p>«B»<p>Two</p>"],
    [`# T ${a}\n## Sub\nOne\n${b}Two\nThree`, "«A»<p>One</p>«B»<p>Two<br>Three</p>"],
    [`# T\n*One ${b}${a} two\nthree*`, "<p><em>One  two</em></p>«B»«A»<p><em>three</em></p>"],
    [`# T\n1. One\n${a}\n2. Two ${b}`, '<ol><li>One</li></ol>«A»<ol start="2"><li>Two</li></ol>«B»'],
    [`# T\n${b}\n${ref("GONE")}\n![](dayone-moment:/video/A)\nOne`, "«B»<p>One</p>«A»"],
    [`# T\nx\n### One\n${a}\n#### Two`, "<p>x</p><h2>One</h2>«A»<h3>Two</h3>«B»"],
  ])("stand where %j has them", (text, wanted) => {
    expect(shown(whole(text, { photos: ["A", "B"] }))).toBe(wanted);
  });

  test("keep their places in an entry that is parsed in pieces", () => {
    const words = "*w* ".repeat(2000);
    const html = shown(whole(`# T\n${words}\n${a}${"- i\n".repeat(2000)}${b}- last`, { photos: ["A", "B"] }));
    const items = "<li>i</li>".repeat(2000);
    expect(html).toBe(
      `<p>${"<em>w</em> ".repeat(2000).trim()}</p>«A»<ul>${items}</ul>«B»<ul><li>last</li></ul>`,
    );
  });

  test("that the export lacks are left out, and missed", () => {
    const entry = [`# T\n${a}\n${b}`, { photos: ["A", { ...held("B"), file: undefined }] }];
    expect([shown(whole(...entry)), whole(...entry).photoMissing]).toEqual(["«A»", true]);
    expect(cardOf(entry[0], {}, entry[1]).photoMissing).toBe(false);
  });
});

describe("rules", () => {
  const cards = [
    whole(`# Show\n${ref("A")}\n**Old** [link](${ENTRY})\n${ref("B")}`, { uuid: "A", photos: ["A", "B"] }),
    whole(`# Show\nTwo\n${ref("C")}`, { uuid: "B", photos: ["C"] }),
  ];
  const OLD = "<p><strong>Old</strong> ‹link›</p>";
  const [first, both] = [{ uuid: "A" }, { title: "Show" }];
  const add = { title: "Show", creationDate: "2022-12-01", description: "*Three*", photo: "D" };

  test.each([
    [[{ match: first, set: { title: "New" } }], `«A»${OLD}«B»`],
    [[{ match: first, set: { description: "<*a*>\nb\n\nc" } }], "«A»<p>&#x3C;*a*><br>b</p><p>c</p>«B»"],
    [[{ match: first, set: { description: "" } }], "«A»«B»"],
    [[{ match: first, set: { photo: "D" } }], `«D»${OLD}`],
    [[{ match: first, set: { photo: "" } }], OLD],
    [[{ match: both, merge: true }], `«A»${OLD}«B»<p>Two</p>«C»`],
    [[{ match: both, merge: { description: "All", photo: "C" } }], "«C»<p>All</p>"],
    [[{ add }, { group: "title" }], `«A»${OLD}«B»<p>Two</p>«C»«D»<p>*Three*</p>`],
    [[{ match: first, replace: { title: "Show" } }, { group: "title" }], "«A»<p>Two</p>«C»"],
  ])("%j", (rules, wanted) => expect(shown(modified(cards, ...rules)[0])).toBe(wanted));

  test("that make a card leave it to its five fields", () => {
    const made = modified(cards, { match: both, replace: { description: "New" } }, { add });
    expect(made.map(({ body }) => body)).toEqual([undefined, undefined]);
  });

  test("give no body where the option is off", () => {
    const [card] = modified([cardOf("# Show\nOne")], { add }, { match: both, merge: { description: "x" } });
    expect(card.body).toBeUndefined();
  });
});

const OUR_TAG = new RegExp(
  `^(${[
    "p|h[2-6]|blockquote|ul|ol|li|thead|tbody|tr|code|del|em|mark|strong|label|br",
    'ol start="\\d+"|(pre|table) tabindex="0"|t[hd]( align="\\w+")?|li class="dayone-task"',
    'input type="checkbox"( checked)? disabled|a href="(https?://|mailto:)[^"<>\\s]+"',
  ].join("|")})$`,
);

/** Fails unless all tags are ours, each is closed in turn, and no link holds another. */
function expectOurHtml(html) {
  const open = [];
  for (const [, slash, tag] of html.matchAll(/<(\/?)([^>]*)/g)) {
    const [name] = tag.split(" ");
    if (slash) expect(name).toBe(open.pop());
    else expect(tag).toMatch(OUR_TAG);
    if (!slash && name === "a") expect(open).not.toContain("a");
    if (!slash && name !== "br" && name !== "input") open.push(name);
  }
  expect(open).toEqual([]);
}

test("whatever is typed stays text, no uuid gets out, and the five fields stay the same", () => {
  const token = fc.constantFrom(
    ...["a", " ", "\n", "\n\n", "\n# ", "\n- ", "\n- [x] ", "\n1. ", "\n> ", "\n```", "\n|-|\n", "|", "\\"],
    ...[
      "*",
      "**",
      "==",
      "~~",
      "`",
      "[",
      "]",
      "](",
      "![",
      ")",
      "<",
      ">",
      '"',
      "[a]",
      "\n\n[a]: ",
      "[^a]",
      ": ",
    ],
    ...["<script>", "<img src=x onerror=y>", '<a data-entry="1">', "</a>", "&lt;", "{{ x }}", "{% y %}"],
    ...[
      "javascript:x",
      "[a](javascript:x)",
      "<data:x>",
      "//example.com",
      "https://example.com/",
      "a@example.com",
    ],
    ...[ENTRY, `[a](${ENTRY})`, `<${ENTRY}>`, `dayone2://view?entryId\\=${UUID}`, ref(UUID)],
  );
  const property = fc.property(fc.array(token, { maxLength: 25, size: "max" }), (tokens) => {
    const { body, ...card } = whole(tokens.join(""), { photos: [UUID] });
    expect(card).toEqual(cardOf(tokens.join(""), { ratings: true }, { photos: [UUID] }));
    const asLink = ({ link, html = "" }) => (link ? `<a href="https://example.com">${html}</a>` : html);
    const html = body.map(asLink).join("");
    expectOurHtml(html);
    expect(html).not.toContain("{");
    const published = [card.title, card.subtitle, card.description, html, ...body.map(({ link }) => link)];
    expect(published.join()).not.toMatch(new RegExp(`${UUID}|dayone-moment|[\ufdd0\ufdd1\u2063]`, "i"));
  });
  fc.assert(property, { numRuns: 1500, seed: 12 });
});
