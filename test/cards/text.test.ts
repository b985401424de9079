import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { textFields } from "../../src/cards/fields.js";
import { publicText } from "../../src/dayone/private-notes.js";
import { jpeg } from "../support/images.js";
import { books, entry, MANIFEST, MODIFIER, photo, ROOT, rules, YEAR_DATA } from "../support/site.js";

const casesOf = (name) => JSON.parse(readFileSync(`${ROOT}/fixtures/${name}.json`, "utf8")).cases;
const fields = (text, privateNotes = true) => textFields(publicText(text, privateNotes));
const description = (text) => fields(`# T\n${text}`).description;

test.each(casesOf("entry-text"))("$name", async ({ text, attached = [], expect: wanted }) => {
  const photos = await Promise.all(attached.map(async (id, at) => photo(await jpeg(at), "jpeg", id)));
  const records = photos.map(({ record }, orderInEntry) => ({ ...record, orderInEntry })).reverse();
  const site = books([entry(text, { photos: records })], photos);
  await site.publish();
  const name = photos[attached.indexOf(wanted.photo)]?.name ?? "";
  expect(site.entries()).toEqual([{ ...wanted, photo: name, creationDate: "2022-03-07T12:00:00Z" }]);
});

test.each(casesOf("entry-text-2"))("$name", async ({ text, tags, richText, expect: wanted }) => {
  const site = books([entry(text, { tags, richText: JSON.stringify(richText) })]);
  await site.publish();
  expect(site.entries()).toMatchObject([wanted]);
});

test.each(["entry-text-3", "entry-text-4", "entry-text-5"].flatMap(casesOf))(
  "$name",
  async ({ text, tags, expect: wanted }) => {
    const site = books([entry(text, { tags })], [], { "_config.yml": "dayone: { ratings: true }" });
    const { years } = await site.publish();
    const { rating = null } = site.json(MANIFEST).categories[0].entries[0] ?? {};
    expect(site.entries().map((one) => ({ ...one, rating }))).toMatchObject(wanted ? [wanted] : []);
    expect(years[0].categories[0].leftOut.private).toBe(wanted ? 0 : 1);
  },
);

test.each([
  "⸺",
  "━━━",
  "═══",
  "ｰｰｰ",
  "－－－",
  "＿＿＿",
  "➖\ufe0f➖\ufe0f➖\ufe0f",
  "-\u00ad-\u034f-",
  "\u200f***",
])("%j is a rule", (line) => expect(description(`Good\n${line}\nLent by a friend`)).toBe("Good"));

test.each([
  ["#\u200e Emma\u200f\n\u202a## Austen\u202c", "Emma", "Austen", ""],
  ["\u3164\n# Emma\n## \u200d\n\u2066- One", "Emma", "", "• One"],
  ["# 👩\u200d💻 ❤\ufe0f\nمی\u200cخواهم", "👩\u200d💻 ❤\ufe0f", "", "می\u200cخواهم"],
  ["# Emma\n## https://example.com/emma", "Emma", "", "https://example.com/emma"],
  ["# Emma\n## 著者：\nオースティン", "Emma", "", "著者：\n\nオースティン"],
  ["www.example.com", "", "", "www.example.com"],
])("the headings of %j", (text, title, subtitle, rest) =>
  expect(fields(text)).toEqual({ title, subtitle, description: rest }),
);

test.each([
  ["a table", "| A | B |\n| --- | --- |\n| 1 | 2 |", "A · B\n1 · 2"],
  ["task lists and nesting by tabs", "- [x] Done\n\t- Inner\n- [ ] Open", "☑ Done\n• Inner\n☐ Open"],
  ["a list that starts at 3", "3. C\n4. D", "3. C\n4. D"],
  ["a quote", "> Said\n> twice", "Said\ntwice"],
  ["an address in brackets", "<https://example\\.com/a>", "https://example.com/a"],
  ["an address with underscores", "https://example.com/_a_/b", "https://example.com/_a_/b"],
  ["a link to another entry", "[Last year](dayone2://view?entryId=AB12)", "Last year"],
  ["a reference link", "See [this][1]\n\n[1]: https://example.com", "See this"],
  ["what only looks like a link's address", "[Verdict]: superb", "[Verdict]: superb"],
  ["a fence around each line", "```\na\\.b\n```\n\n```\nc\n```", "a.b\nc"],
  ["an indented paragraph", "One\n\n\t**Two**\\!", "One\n\nTwo!"],
  ["markup inside typed tags", "<div>\n**Bold**\n</div>", "<div>\nBold\n</div>"],
  ["an entity", "R&amp;D &copy;", "R&amp;D &copy;"],
  ["equals signs", "a == b and `x ==y== z` and ==**both**==", "a == b and x ==y== z and both"],
  ["comparisons without spaces", "if a==b or c==d", "if a==b or c==d"],
  ["a highlight inside a word", "un==believ==able", "unbelievable"],
  ["a highlight between Chinese letters", "读了==《活着》==之后", "读了《活着》之后"],
  ["italics between Japanese letters", "これは*「本」*です", "これは「本」です"],
  ["a stroke between Chinese letters", "读了~~《死》~~《活着》", "读了《活着》"],
  ["struck-out words before a full stop", "Good ~~enough~~\\. Very, ~~very~~\\.", "Good. Very."],
  ["a struck-out line and item", "One\n~~Two~~\nThree\n\n- ~~A~~\n- B", "One\nThree\n\n• B"],
  ["empty boxes among others", "- [ ]\n- [x] \n- [ ] Open\n- \\[ \\]", "☐ Open\n• [ ]"],
  ["an address before an escaped full stop", "See https://example\\.com/a\\.", "See https://example.com/a."],
  ["an address in escaped brackets", "\\(https://example\\.com/a\\_b\\)\\!", "(https://example.com/a_b)!"],
  ["escapes in an address in brackets", "<https://example\\.com/?a\\=1\\&b>", "https://example.com/?a=1&b"],
  ["an entry's address in a sentence", "See dayone2://view?entryId\\=AB12 now\\.", "See now."],
  ["an entry's address as its own label", "A [dayone://view?entryId=AB12](dayone://view?entryId=AB12)", "A"],
  ["an entry's address in code", "`open dayone://edit?journal=My_Diary&entryId=AB-12&x=1`", "open"],
  ["other odd spaces after a marker", "A\n\n##\u3000B\n-\u00a0C", "A\n\nB\n\n• C"],
  ["a footnote", "A[^1]\n\n[^1]: Note", "A[1]\n\n[1] Note"],
  ["single tildes", "~5 to ~10", "~5 to ~10"],
  ["bold beside a tilde", "x**~**", "x~"],
  ["a year alone", "Best of\n\n1984.", "Best of\n\n1984."],
  ["two hyphens", "One\n--\nTwo", "One\n--\nTwo"],
  ["invisible characters", "A\ufffc\u200bB", "AB"],
  ["a picture from the web", "A![alt](https://example.com/a.png)B", "AB"],
  ["an unclosed comment", "Seen <!-- unseen\n\nstill unseen", "Seen"],
  ["a comment in a sentence", "A <!-- x --> B", "A B"],
  ["a comment after smart dashes", "A <!— x —>", "A"],
  ...["//A", "A", "/video/A", "/audio/A", "/pdfAttachment/A", "/workout/A", "/location"].map((form) => [
    `the reference dayone-moment:${form}`,
    `One\n\n![](dayone-moment:${form})\n\nTwo`,
    "One\n\nTwo",
  ]),
])("%s", (_, text, wanted) => expect(description(text)).toBe(wanted));

test("a plain title may have 100 characters, of any width", () => {
  expect(fields("😀".repeat(100)).title).toBe("😀".repeat(100));
  expect(fields("a".repeat(101)).title).toBe("");
});

test("a list is no title, but an unescaped year is", () => {
  expect(fields("- One\n- Two").title).toBe("");
  expect(fields("1984. A reread\nStill cold.")).toEqual({
    title: "1984. A reread",
    subtitle: "",
    description: "Still cold.",
  });
});

test("with private_notes off, what stands below a rule is published, and comments still are not", () => {
  expect(fields("# T\nOne\n---\nTwo <!-- x -->\n\n\\-\\-\\-\nThree", false).description).toBe(
    "One\n\nTwo\n\nThree",
  );
});

describe("a long entry, which is parsed in pieces", () => {
  const many = (line, between) => Array.from({ length: 3000 }, (_, at) => line(at + 1)).join(between);

  test.each([
    ["a list", (n) => `- Item **${n}**`, (n) => `• Item ${n}`, "\n"],
    ["a numbered list", (n) => `${n}. Item`, (n) => `${n}. Item`, "\n"],
    ["paragraphs", (n) => `*Part* ${n}\\.`, (n) => `Part ${n}.`, "\n\n"],
    ["one line", (n) => `*w${n}* - #`, (n) => `w${n} - #`, " "],
  ])("keeps %s whole", (_, typed, shown, between) => {
    expect(description(many(typed, between))).toBe(many(shown, between));
  });

  test("keeps a long line in its list item", () => {
    const words = many((n) => `w${n}`, " ");
    expect(description(`- A\n- ${words.replace(/\w+/g, "*$&*")}\n- B`)).toBe(`• A\n• ${words}\n• B`);
  });

  test("keeps a code block whole", () => {
    const code = many((n) => `*${n}*`, "\n");
    expect(description(`\`\`\`\n${code}\n\`\`\``)).toBe(code);
  });
});

test("no text below a rule is ever published", () => {
  const pieces = [
    "a",
    " ",
    "\n",
    "\n\n",
    "# ",
    "```",
    "> ",
    "- ",
    "<!--",
    "-->",
    "\\",
    "|",
    "*",
    "[",
    "](",
    "`",
    "\t",
    "==",
  ];
  const markdown = fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((parts) => parts.join(""));
  const strokes = fc
    .tuple(
      fc.constantFrom("-", "*", "_"),
      fc.integer({ min: 3, max: 9 }),
      fc.constantFrom("", "\\"),
      fc.constantFrom("", " ", "\t", "\u00a0", "\u200b"),
    )
    .map(([stroke, count, backslash, gap]) => (backslash + stroke + gap).repeat(count));
  const rule = fc.tuple(
    fc.constantFrom("", "    ", "\t\t", "> ", "\\> > ", "### ", "![](dayone-moment://A)", "\ufffc"),
    fc.oneof(strokes, fc.constantFrom("—-", "-—", "——", "—", "–-")),
    fc.constantFrom("", "  ", " ![](dayone-moment://A)", " <!-- why -->"),
  );
  const lineEnd = fc.constantFrom("\n", "\r\n", "\r", "\u2028", "\u2029", "\x85", "\v");
  fc.assert(
    fc.property(markdown, lineEnd, rule, lineEnd, markdown, (above, first, line, second, below) => {
      const text = `${above}${first}${line.join("")}${second}SECRET${below}SECRET`;
      expect(JSON.stringify(fields(text))).not.toContain("SECRET");
    }),
    { numRuns: 1500 },
  );
});

test.each([
  ["Title: Heat\nGood", { title: "Heat", description: "Good" }],
  ["- Title: Heat\n- Year: 1995", { title: "Heat", description: "• Year: 1995" }],
  ["Titel：Heat", { title: "Heat" }],
  ["Title:\nAuthor:\nJane Austen", { title: "", description: "Author:\nJane Austen" }],
  ["# Title\nAn album", { title: "Title", description: "An album" }],
  ["# Heat\nTitle: a good one", { title: "Heat", description: "Title: a good one" }],
  ["\\#film, \\#log\n# Heat", { title: "Heat", description: "#film, #log" }],
  ["#9 Dream", { title: "#9 Dream" }],
  ["#42", { title: "#42" }],
  ["\\[\\{attachment\\}\\]\nHeat [{attachment}]", { title: "Heat", description: "" }],
  ["# Heat\n## どうだった？", { subtitle: "" }],
  ["# Heat\n## My Thoughts\nGood", { subtitle: "", description: "My Thoughts\n\nGood" }],
  ["# Heat\n## Notes on a Scandal", { subtitle: "Notes on a Scandal" }],
  ["# Heat\n1. [x] See it\n2. [ ] Again\n   - [x] Soon", { description: "☑ See it\n☐ Again\n☑ Soon" }],
  ["# He\x01at\nOne\vTwo\fThree\x7f\x96\uffff", { title: "Heat", description: "One\nTwo\nThree" }],
  ["# Heat\n-\x01-\x1b-\nPrivate", { description: "" }],
])("%j has the fields %j", (text, wanted) => expect(fields(text)).toMatchObject(wanted));

test("a rule's text loses its control characters too", async () => {
  const site = books([entry("# Heat")], [], {
    "_config.yml": "dayone: { full_entries: true }",
    [MODIFIER]: rules({ match: { title: "Heat" }, set: { title: "A\x01", description: "B\x1f" } }),
  });
  await site.publish();
  expect(site.entries()).toMatchObject([{ title: "A", description: "B" }]);
  expect(site.text(YEAR_DATA)).not.toContain("\\u00");
});

test("three of any dash, connector, overline, box line or flat block are a rule", () => {
  const all = Array.from({ length: 0x11000 }, (_, code) => String.fromCodePoint(code));
  const strokes = all.filter((sign) => /[\p{Pd}\p{Pc}\u2500-\u2588¯‾﹉-﹌￣\u0640]/u.test(sign));
  expect(strokes.length).toBeGreaterThan(170);
  expect(strokes.filter((stroke) => description(`Public\n${stroke.repeat(3)}\nNote`) !== "Public")).toEqual(
    [],
  );
});

test.each([0, 1, 2, 3, 7])("a comment whose characters have %i backslashes is private", (count) => {
  const escaped = "<!-- Note -->".replace(/[-<!>]/g, (sign) => "\\".repeat(count) + sign);
  expect(description(`Before ${escaped} after`)).toBe("Before after");
});

test("so is a comment that is written with entities", () => {
  expect(description("A &lt;!-- Note --&gt; b &amp;lt;!-- Note --&amp;gt; c")).toBe("A b c");
});

test("an <img> that names an attachment is a photo, and no text", async () => {
  const [other, named] = [photo(await jpeg(1)), photo(await jpeg(2))];
  const tag = `<img alt="A" src="dayone-moment://${named.record.identifier}" width="9"/>`;
  const site = books(
    [entry(`${tag}\n# Heat\nGood`, { photos: [other.record, named.record] })],
    [other, named],
  );
  await site.publish();
  expect(site.entries()).toMatchObject([{ title: "Heat", description: "Good", photo: named.name }]);
});

test.each([
  { creationDate: "2021-12-31T20:00:00Z", location: { timeZoneName: "Pacific/Auckland" } },
  { creationDate: "2022-01-01T09:00:00+13:00" },
])("without timeZone, the year comes from %j, which is not published", async (more) => {
  const site = books([entry("# New Year", { timeZone: undefined, ...more })]);
  await site.publish();
  expect(site.entries()).toMatchObject([{ title: "New Year", creationDate: "2021-12-31T20:00:00Z" }]);
  expect(site.text(MANIFEST) + site.text(YEAR_DATA)).not.toMatch(/Auckland|\+13/);
});
