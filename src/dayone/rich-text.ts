import * as z from "zod";
import { tryJson } from "../base/json.js";
import { orElse, type RawEntry } from "./raw-entry.js";
import { destination, inlineMarkdown, type Run, runStyle } from "./rich-runs.js";

const lineStyle = z.object({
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
// Deeper list items are flattened to this level, which is well within the nesting limit.
const MAX_LEVEL = 10;

/** Collects the lines of rich text as lines of Markdown. */
class Lines {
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

const LINE_END = /\r\n?|[\n\v\f\x85\u2028\u2029]/;

const cell = z.object({
  content: z
    .array(z.object({ text: orElse(z.string(), ""), attributes: runStyle.optional().catch(undefined) }))
    .catch([]),
});

const embedded = z.object({
  type: z.string(),
  identifier: orElse(z.string(), ""),
  contents: orElse(z.string(), ""),
  url: orElse(z.string(), ""),
  artworkIdentifier: orElse(z.string(), ""),
  iconIdentifier: orElse(z.string(), ""),
  rows: orElse(z.array(z.array(cell)), []),
});

const nodes = z
  .array(
    z.object({
      text: z.string().nullish(),
      attributes: runStyle.extend({ line: lineStyle.optional() }).optional().catch(undefined),
      embeddedObjects: z.array(embedded).nullish(),
    }),
  )
  .default([]);

// Exports say "contents", and Day One's specification says "nodes".
const richText = z.object({ contents: nodes, nodes });

/**
 * Converts `richText` to Markdown as Apple's app writes it, so that one set of rules serves both. Undefined
 * if it can't be read, because a skipped node might have been the rule. With `withArtwork`, the picture of a song
 * or the like is written as a photo, so that it can be found in a private note.
 */
export function richTextToMarkdown(value: unknown, withArtwork = false): string | undefined {
  if (value === undefined || value === null || value === "") return "";
  const { data } = richText.safeParse(typeof value === "string" ? tryJson(value) : value);
  if (!data) return undefined;

  const lines = new Lines();
  for (const { text, attributes, embeddedObjects } of data.contents.length > 0 ? data.contents : data.nodes) {
    (text ?? "").split(LINE_END).forEach((run, index, runs) => {
      if (index > 0) lines.end();
      // The empty rest after a run's last line end does not style the line that follows.
      if (run || index < runs.length - 1) lines.add({ text: run, attributes }, attributes?.line);
    });
    for (const object of embeddedObjects ?? []) {
      const artwork = withArtwork && (object.artworkIdentifier || object.iconIdentifier);
      const markdown = artwork ? `![](dayone-moment://${artwork})` : embeddedMarkdown(object);
      if (markdown !== undefined) lines.block(markdown);
    }
  }
  return lines.join();
}

/** Only the types named here are shown: the others hold contacts, places, workouts and moods. */
function embeddedMarkdown({ type, identifier, contents, url, rows }: z.infer<typeof embedded>) {
  if (/horizontal|rule/i.test(type)) return "---";
  switch (type) {
    case "photo":
    case "image":
      return `![](dayone-moment://${identifier})`;
    case "markdown":
    case "renderableCodeBlock":
      return contents;
    case "table":
      return table(rows);
    case "externalVideo":
    case "externalAudio":
    case "preview":
      // Like an image from the web, it is a link in a whole entry, and nothing in a description.
      return /^https?:/i.test(url) ? `![](${destination(url)})` : undefined;
  }
}

function table(rows: z.infer<typeof cell>[][]): string {
  const cellOf = ({ content }: z.infer<typeof cell>) => {
    const runs = content.map((run) => ({ ...run, text: run.text.split(LINE_END).join(" ") }));
    return inlineMarkdown(runs, { inTable: true });
  };
  const [first = [], ...rest] = rows.map((row) => row.map(cellOf));
  // Markdown drops the cells beyond those of the first row.
  const width = rest.reduce((widest, row) => Math.max(widest, row.length), first.length);
  const head = Array.from({ length: width }, (_, at) => first[at] ?? "");
  return width ? [head, head.map(() => "-"), ...rest].map((row) => `| ${row.join(" | ")} |`).join("\n") : "";
}

/**
 * A text that mentions the pictures of an entry's contacts and moods, which are private wherever they stand. Day One's
 * command-line tool lists them under `relatedMedia`.
 */
export function personalPictures({ richText, relatedMedia }: RawEntry): string {
  const json = typeof richText === "string" ? richText : JSON.stringify(richText ?? "");
  const { contents, nodes } = Object(/"(contact|stateOfMind)"/.test(json) ? tryJson(json) : undefined);
  const objects = [contents, nodes].flat().flatMap((node) => Object(node).embeddedObjects ?? []);
  const personal = objects.filter((object) => /^(contact|stateOfMind)$/.test(Object(object).type));
  return personal.length > 0 || relatedMedia ? JSON.stringify([personal, relatedMedia]) : "";
}
