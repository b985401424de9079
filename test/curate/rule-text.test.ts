import fc from "fast-check";
import { expect, test } from "vitest";
import { deleteFields, deleteRule, editRules, setField } from "../../src/commands/curate/rules/rule-text.js";
import { parseModifier } from "../../src/modifiers/parse.js";

const RULE = { match: { uuid: "A" }, remove: true };
const TYPED = '{ "match": { "uuid": "A" }, "remove": true }';
const GROUP = '{"group":"title"}';
const parse = (text) => parseModifier("Books-modifier.json", Buffer.from(text));
const withRule = (text, rule) => editRules(text, [{ append: rule }]);
const withoutRule = (text, rule) => editRules(text, [deleteRule(rule)]);
const withField = (text, ...how) => editRules(text, [setField(...how)]);
const withoutFields = (text, ...how) => editRules(text, [deleteFields(...how)]);

const LAYOUTS = [
  ['{\n  "rules": []\n}\n', `{\n  "rules": [\n    ${TYPED}\n  ]\n}\n`],
  [`{"rules":[${GROUP}]}`, `{"rules":[${GROUP}, ${TYPED}]}`],
  [
    `{\r\n\t"rules": [\r\n\t\t${GROUP}\r\n\t]\r\n}`,
    `{\r\n\t"rules": [\r\n\t\t${GROUP},\r\n\t\t${TYPED}\r\n\t]\r\n}`,
  ],
  [`{"rules": [\n ${GROUP},\n]}`, `{"rules": [\n ${GROUP},\n ${TYPED},\n]}`],
  [`{"rules": [\n ${GROUP} // why\n // more\n]}`, `{"rules": [\n ${GROUP}, // why\n // more\n ${TYPED}\n]}`],
  [`{"rules": [ // none yet\n]}`, `{"rules": [ // none yet\n  ${TYPED}\n]}`],
];

test.each(LAYOUTS)("a rule comes and goes, and leaves %j as it was", (before, after) => {
  expect(withRule(before, RULE)).toBe(after);
  expect(withoutRule(after, parse(after).rules.length - 1)).toBe(before);
});

test.each(["", " \n", "// soon", "{}", '{ "allDates": true }', '{\n  "$schema": "x",\n}'])(
  "%j gets its first rule",
  (text) => {
    const { rules, allDates } = parse(withRule(text, RULE));
    expect(rules).toEqual([{ match: [{ uuid: "A" }], remove: true }]);
    expect(allDates).toBe(parse(text).allDates);
  },
);

test("a field changes in place, under the spelling that it has", () => {
  const text = (set) => `{"rules": [{"match": {"uuid": "A"}, "set": ${set}}]}`;
  const place = { rule: 0, action: "set" };
  const start = text('{"favorite":true /* yes */, "title":1917}');
  expect(withField(start, place, "favourite", false)).toBe(
    text('{"favorite":false /* yes */, "title":1917}'),
  );
  expect(withoutFields(start, place, ["title"])).toBe(text('{"favorite":true /* yes */}'));
  expect(withoutFields(start, place, ["title", "favourite"])).toBe('{"rules": []}');
});

test("however a list is laid out, taking a rule out keeps the others and every comment", () => {
  const gap = fc.constantFrom("", " ", "\n  ", "\r\n", " /* c */ ", " // c\n");
  const layout = fc.array(fc.tuple(gap, gap), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(layout, fc.boolean(), fc.nat(), (gaps, hasLastComma, pick) => {
      const items = gaps.map(
        ([before, after], at) => `${before}{"group":"title","comment":"n${at}"}${after}`,
      );
      const text = `{"rules":[${items.join(",")}${hasLastComma ? "," : ""}]}`;
      const [{ rules }, gone] = [parse(text), pick % gaps.length];
      const rest = withoutRule(text, gone);
      expect(parse(rest).rules).toEqual(rules.toSpliced(gone, 1));
      expect(rest.match(/[*/] c/g)).toEqual(text.match(/[*/] c/g));
      expect(parse(withRule(text, RULE)).rules.slice(0, -1)).toEqual(rules);
    }),
    { numRuns: 400 },
  );
});

test("no text that is typed makes a file that Jekyll can't load", () => {
  const title = '😀 \x7f\x85\u2028\ufeff\uffff \\ud83d " // {{ x }}\t';
  const { rules, jekyllWarnings: hazards } = parse(withRule("", { match: { uuid: "A" }, set: { title } }));
  expect(hazards).toEqual([]);
  expect(rules[0].set.title).toBe(title);
});

test.each(LAYOUTS)("many edits at once give %j what they give one by one", (start) => {
  const added = ["A", "B", "C", "D"].map((uuid) => ({ append: { match: { uuid }, set: { title: uuid } } }));
  const text = editRules(start, added);
  expect(text).toBe(added.reduce((last, edit) => editRules(last, [edit]), start));
  const numbers = parse(text).rules.flatMap(({ set }, rule) => (set ? rule : []));
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }), (goes) => {
      const edits = numbers.map((rule, at) =>
        goes[at] ? deleteRule(rule) : setField({ rule, action: "set" }, "rating", 4),
      );
      expect(editRules(text, edits)).toBe(edits.reduceRight((last, edit) => editRules(last, [edit]), text));
    }),
  );
});
