const TEXT =
  '{\n  "rules": [\n    { "match": { "title": "1917" }, "set": { "title": "Café – “War”" } }\n  ]\n}\n';

const inWindows1252 = (text) =>
  Buffer.from(text.replace("–", "\x96").replace("“", "\x93").replace("”", "\x94"), "latin1");

/** One modifier as people type and save it: its name, its bytes, and what in it Jekyll can't load. */
export const SAVED_MODIFIERS = [
  ["plain", TEXT],
  ["a byte-order mark", `\ufeff${TEXT}`],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["tabs", TEXT.replaceAll("  ", "\t")],
  ["trailing commas", TEXT.replace("} }", "}, },")],
  ["a numeric title", TEXT.replace('"1917"', "1917")],
  [
    "$schema and comment",
    TEXT.replace("{", '{ "$schema": "https://example.com/\\\\ud83d",').replace(
      '"match"',
      '"comment": "a // b", "match"',
    ),
  ],
  ["escapes", TEXT.replace("é", "\\u00e9")],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le"), "UTF-16"],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(), "UTF-16"],
  ["Windows-1252", inWindows1252(TEXT), "Windows-1252"],
  ["a line comment", `// Why: a typo\n${TEXT}`, "comment"],
  ["a block comment", TEXT.replace("} }", "} } /* typo */"), "comment"],
  ["a surrogate escape", TEXT.replace('"match"', '"comment": "\\ud83d\\ude00", "match"'), "escape"],
  ["a control character", TEXT.replace('"match"', '"comment": "\x7f", "match"'), "control character"],
  ["a colon on the next line", TEXT.replace('"rules":', '"rules"\n:'), "line break"],
  ["a tab before the first brace", `\t${TEXT}`, "tab"],
];
