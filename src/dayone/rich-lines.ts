import * as z from "zod";
import { orElse } from "./raw-entry.js";
import { inlineMarkdown, type Run } from "./rich-runs.js";

export const lineStyle = z.object({
  header: orElse(z.number(), 0),
  listStyle: orElse(z.string(), ""),
  listIndex: z.int().min(0).max(999_999_999).optional().catch(undefined),
  indentLevel: orElse(z.number(), 0),
  checked: orElse(z.boolean(), false),
  quote: orElse(z.boolean(), false),
  codeBlock: orElse(z.boolean(), false),
});

const UNSTYLED = lineStyle.parse({});
const FENCE = "~~~~~~~~";
// Deeper items stand beside these, well within the limit on nesting.
const MAX_LEVEL = 10;

/** Collects the lines of rich text as lines of Markdown. */
export class Lines {
  private readonly done: string[] = [];
  private runs: Run[] = [];
  private style = UNSTYLED;
  private previous = "";
  /** The last list item of each level that is still open, and the column of its text. */
  private items: { level: number; number: number; column: number }[] = [];

  /** The first run that has a style for the line decides it. */
  add(run: Run, style = UNSTYLED): void {
    if (this.style === UNSTYLED) this.style = style;
    this.runs.push(run);
  }

  end(): void {
    const { header, listStyle, quote, codeBlock } = this.style;
    const kind = codeBlock ? "code" : listStyle ? "list" : quote ? "quote" : "";
    if (kind !== this.previous) {
      if (this.previous === "code") this.done.push(FENCE);
      this.done.push(kind === "code" ? FENCE : "");
      this.items = [];
    }
    const typed = this.runs.map(({ text }) => text).join("");
    if (kind === "code") this.done.push(typed.replaceAll("\\", "\\\\"));
    else if (header >= 1 && listStyle !== "numbered") this.write(`${"#".repeat(Math.min(header, 6))} `);
    else if (kind !== "list") this.write(quote ? "> " : "");
    else if (typed.trim()) this.write(this.itemMarker());
    [this.runs, this.style, this.previous] = [[], UNSTYLED, kind];
  }

  block(markdown: string): void {
    if (this.runs.length > 0) this.end();
    this.end();
    this.done.push(markdown, "");
  }

  join(): string {
    this.block("");
    return this.done.join("\n");
  }

  private write(marker: string): void {
    this.done.push(marker + inlineMarkdown(this.runs));
  }

  /** Only the order of levels counts: the outermost is 0 in some documents and 1 in others. */
  private itemMarker(): string {
    const { listStyle, listIndex, indentLevel, checked } = this.style;
    const level = Math.min(Math.max(0, Math.round(indentLevel)), MAX_LEVEL);
    const sibling = this.items.find((item) => item.level === level);
    this.items = this.items.filter((item) => item.level < level);
    const number = listStyle === "numbered" ? (listIndex ?? (sibling?.number ?? 0) + 1) : 0;
    const marker = " ".repeat(this.items.at(-1)?.column ?? 0) + (number ? `${number}. ` : "- ");
    this.items.push({ level, number, column: marker.length });
    return listStyle === "checkbox" ? `${marker}[${checked ? "x" : " "}] ` : marker;
  }
}
