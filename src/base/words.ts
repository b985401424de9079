/** Normalizes text for comparison, ignoring letter case, outer spaces, Unicode form and curly quotes. */
export function foldText(text: string): string {
  return text
    .normalize("NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟]/g, '"')
    .trim();
}

/** Removes control characters, apart from tabs and line ends. A single one makes a site's XML feed invalid. */
export const withoutControls = (text: string) =>
  text.replace(/[\v\f\x85]/g, "\n").replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "");

/** Removes the characters that take up no room. The result is for comparing, as some of them shape text. */
export const withoutInvisible = (text: string) =>
  withoutControls(text).replace(/[\ufffc\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, "");

/** Compares strings in a way that doesn't depend on the locale. */
export const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

export const countNoun = (n: number, one: string, many = `${one}s`) => `${n} ${n === 1 ? one : many}`;

export function shorten(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 2)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** Users' text inside a message: on one line, and of bounded length. */
export const quote = (text: string) => JSON.stringify(shorten(text, 80));

/** Users' text as one word of a shell command. zsh expands a word that starts with `=`. */
export const shellWord = (text: string) =>
  /^(?!=)[\w./@=:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** A sentence that names the other files to which a message applies. */
export const alsoAffects = (others: string[]) =>
  others.length > 0 ? ` The same goes for ${countNoun(others.length, "other")}: ${listSome(others, 3)}.` : "";

/** The first few of many, and how many more there are. */
export function listSome(items: string[], shown = 5): string {
  const more = items.length - shown;
  return items.slice(0, shown).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** An entry in a message: its day, and its title if that is public. */
export const describeEntry = ({ day, title }: { day: string; title?: string }) =>
  [day, title && quote(title)].filter(Boolean).join(" ");

const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;

/** The author's words in quotation marks. Hebrew and Arabic are isolated, so that they keep their own direction. */
export const quoted = (text: string) => (RIGHT_TO_LEFT.test(text) ? `“\u2068${text}\u2069”` : `“${text}”`);
