/** Text as a person compares it: letter case, outer spaces, Unicode form and curly quotes aside. */
export function fold(text: string): string {
  return text
    .normalize("NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟]/g, '"')
    .trim();
}

/** An order that no locale changes. */
export const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

export const count = (n: number, one: string, many = `${one}s`) => `${n} ${n === 1 ? one : many}`;

export function shorten(text: string, length: number): string {
  const characters = [...text.slice(0, 2 * length + 2)];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/** Users' text inside a message: on one line, and of bounded length. */
export const quote = (text: string) => JSON.stringify(shorten(text, 80));

/** Users' text as one word of a shell command. */
export const shellWord = (text: string) =>
  /^[\w./@=:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** Ends a message about one file that holds for others too. */
export const sameFor = (others: string[]) =>
  others.length > 0 ? ` The same goes for ${count(others.length, "other")}: ${someOf(others, 3)}.` : "";

/** The first few of many, and how many more there are. */
export function someOf(items: string[], shown = 5): string {
  const more = items.length - shown;
  return items.slice(0, shown).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
