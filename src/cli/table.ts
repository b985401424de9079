import { shorten } from "../text/words.js";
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

/** `list`'s entries, as a table for each category. */
export function entryTables(entries: ListedEntry[]): string[] {
  const tables = new Map<string, string[][]>();
  for (const { year, category, uuid, date, title, subtitle, outcome } of entries) {
    const heading = `${year}  ${category}`;
    if (!tables.has(heading))
      tables.set(heading, [["uuid", "date", "title", "subtitle", "what becomes of it"]]);
    tables.get(heading)?.push([uuid, date, shorten(title, 50), shorten(subtitle, 24), outcome].map(oneLine));
  }
  return [...tables].flatMap(([heading, rows], at) => {
    const widths = rows.reduce(
      (most, row) => row.map((cell, column) => Math.max(cell.length, most[column] ?? 0)),
      [0],
    );
    const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  "));
    return [...(at > 0 ? [""] : []), heading, ...lines.map((line) => `  ${line}`.trimEnd())];
  });
}
