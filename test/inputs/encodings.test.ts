import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decode } from "../../src/base/decode.js";
import { looksLikeJournal } from "../../src/dayone/sniff.js";
import { entry, journalJson, rules } from "../support/site.js";

const modifier = (title) => rules({ match: { title: "1917" }, set: { title } });

test("UTF-8 is never misread, however short it is", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme", maxLength: 4 }), (title) => {
      expect(decode(Buffer.from(modifier(title)))).toEqual({ text: modifier(title), encoding: "UTF-8" });
    }),
  );
});

const WIDE = ["utf16le", "utf16be", "utf32le", "utf32be"].flatMap((name) => [
  [name, true],
  [name, false],
]);

test.each(WIDE)("%s is read, and a journal is recognised in it (byte-order mark: %s)", (name, addBOM) => {
  const text = journalJson([entry("# Léon 本 😀")]);
  const bytes = iconv.encode(text, name, { addBOM });
  expect([decode(bytes).text, looksLikeJournal(bytes)]).toEqual([text, true]);
});

test.each([
  "Amélie",
  "Größe",
  "“Don’t” – €5",
  "Ça, c’est l’été",
  "Nesbø på Ærø",
  "São João",
  "¿Qué año?",
  "Brontë…",
  "Häälöäkää",
  "Þórður",
])("%s is read from Windows-1252, even at the end of a long file", (title) => {
  for (const text of [modifier(title), " ".repeat(300_000) + modifier(title)])
    expect(decode(iconv.encode(text, "win1252")).text.trim()).toBe(text.trim());
});
