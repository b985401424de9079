import * as z from "zod";
import { tryJson } from "../text/json.js";
import { orElse } from "./raw-entry.js";
import { Lines, lineStyle } from "./rich-lines.js";
import { destination, inlineMarkdown, runStyle } from "./rich-runs.js";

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
 * `richText` as Markdown in Apple's spelling, so that one set of rules serves both. Undefined if it
 * can't be read: a node that we skipped might have been the rule.
 */
export function richTextToMarkdown(value: unknown): string | undefined {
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
      const markdown = embeddedMarkdown(object);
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
