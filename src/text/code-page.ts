import { isUtf8 } from "node:buffer";

// These see bytes, each as the Latin-1 character of its value.
const TWO_BYTES = /[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]/g;
const NO_SHIFT_JIS = /[\x80-\xa0\xe0-\xff]/;
const KANA = /\x82[\x9f-\xf1]|\x83[\x40-\x96]/;
const COMMON_KANJI = /^[\x88-\x98]/;

/**
 * For bytes that are not UTF-8: the code page in which they were saved, as a message would name it, if
 * it is plainly not a Western one. Read as Windows-1252, such text would be garbled.
 */
export function foreignCodePage(bytes: Buffer): string | undefined {
  const text = bytes.toString("latin1");
  if (isShiftJis(text)) return "Shift-JIS";
  // In Western words, the letters beyond ASCII stand alone or in pairs.
  const words = text.match(/[\x80-\xff]{4,}/g) ?? [];
  const foreign = words.filter((word) => !isUtf8(Buffer.from(word, "latin1")));
  return foreign.length > words.length / 2 ? "a code page such as GBK, EUC-KR or Windows-1251" : undefined;
}

/** The "éo" of "Léon" is sound Shift-JIS too, so it takes kana, or common kanji side by side. */
function isShiftJis(text: string): boolean {
  if (NO_SHIFT_JIS.test(text.replace(TWO_BYTES, ""))) return false;
  let kanjiEnd = -1;
  for (const { 0: character, index } of text.matchAll(TWO_BYTES)) {
    if (KANA.test(character)) return true;
    if (!COMMON_KANJI.test(character)) continue;
    if (index === kanjiEnd) return true;
    kanjiEnd = index + 2;
  }
  return false;
}
