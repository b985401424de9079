import fc from "fast-check";
import { expect, test } from "vitest";
import { excerpt } from "../../src/base/excerpt.js";

test.each([
  ["Short enough", "Short enough"],
  ["Two\n\nlines", "Two lines"],
  ["A wonderful afternoon", "A wonderful…"],
  ["• Tea • Jam • Bread", "• Tea • Jam…"],
  ["One, two, thirteen", "One, two…"],
  ["https://example.com/a/long/way", "https://examp…"],
  ["吾輩は猫である。名前はまだ無い。どこで生れたか", "吾輩は猫である。名前はまだ…"],
  ["ดี หนังสือเล่มนี้สนุกมากจนวางไม่ลง", "ดี หนังสือ…"],
  ["วันนี้อากาศดีมากเราไปทะเล", "วันนี้อากาศดี…"],
  ["abcdefghijk👩‍👩‍👧 and more", "abcdefghijk…"],
])("%j, in 14 characters, is %j", (text, expected) => {
  expect(excerpt(text, 14)).toBe(expected);
});

test("an excerpt fits, and is whole words of its text", () => {
  const words = fc.array(fc.stringMatching(/^[a-zé]{1,12}$/), { minLength: 1, maxLength: 40, size: "max" });
  fc.assert(
    fc.property(words, fc.integer({ min: 14, max: 160 }), (all, most) => {
      const short = excerpt(all.join(" "), most);
      const kept = short.replace(/…$/, "").split(" ");
      expect(short.length).toBeLessThanOrEqual(most);
      expect(kept).toEqual(all.slice(0, kept.length));
      expect(short.endsWith("…")).toBe(kept.length < all.length);
    }),
  );
});
