import { oneLine } from "./terminal.js";

export interface ListedEntry {
  year: number;
  category: string;
  /** "" where there is none, or no export to tell it. */
  uuid: string;
  date: string;
  /** As the journal has it, before any rule. */
  title: string;
  subtitle: string;
  /** The file name in the export, as a rule would give it. */
  photo: string;
  /** What becomes of it, in words. */
  outcome: string;
}

const COLUMNS = 80;
const INDENT = " ".repeat("  2022-01-01  ".length);

/** `list`'s entries below a heading for each category. A uuid is too long to share a line with a title. */
export function entryTables(entries: ListedEntry[]): string[] {
  return entries.flatMap(({ year, category, uuid, date, title, subtitle, outcome }, at) => {
    const before = entries[at - 1];
    const isFirst = before?.year !== year || before.category !== category;
    const heading = isFirst ? [...(before ? [""] : []), clipped(`${year}  ${oneLine(category)}`)] : [];
    const name = [title, subtitle].filter(Boolean).map(oneLine).join(" · ");
    const details = wrapped([...(uuid ? [`${oneLine(uuid)} `] : []), ...oneLine(outcome).split(" ")]);
    return [...heading, clipped(`  ${date.padEnd(10)}  ${name}`.trimEnd()), ...details];
  });
}

function clipped(line: string): string {
  if (stringWidth(line) <= COLUMNS) return line;
  const characters = [...line].slice(0, COLUMNS);
  while (stringWidth(characters.join("")) >= COLUMNS) characters.pop();
  return `${characters.join("")}…`;
}

function wrapped(words: string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && stringWidth(longer) <= COLUMNS) lines[lines.length - 1] = longer;
    else lines.push(clipped(INDENT + word));
  }
  return lines.map((line) => line.trimEnd());
}

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff00-\uff60]|\ufe0f/gu;

/** East Asian letters and emoji take two of a terminal's columns. */
const stringWidth = (text: string) => [...text].length + (text.match(WIDE)?.length ?? 0);
