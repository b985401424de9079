import * as z from "zod";
import { tryJson } from "../text/json.js";

const lineStyle = z.object({
  header: z.number().catch(0),
  listStyle: z.string().catch(""),
  listIndex: z.int().min(0).max(999_999_999).optional().catch(undefined),
  quote: z.boolean().catch(false),
  codeBlock: z.boolean().catch(false),
});

const embedded = z.object({
  type: z.string(),
  identifier: z.string().catch(""),
  contents: z.string().catch(""),
});

const richText = z.object({
  contents: z
    .array(
      z.object({
        text: z.string().nullish(),
        attributes: z.object({ line: lineStyle.optional() }).optional().catch(undefined),
        embeddedObjects: z.array(embedded).nullish(),
      }),
    )
    .default([]),
});

type LineStyle = z.infer<typeof lineStyle>;

/**
 * `richText` as Markdown in Apple's spelling, so that one set of rules serves both. Undefined if it
 * can't be read: a node that we skipped might have been the rule.
 */
export function richTextToMarkdown(value: unknown): string | undefined {
  if (value === undefined || value === null || value === "") return "";
  const { data } = richText.safeParse(typeof value === "string" ? tryJson(value) : value);
  if (!data) return undefined;

  const lines = new Lines();
  for (const node of data.contents) {
    (node.text ?? "").split(/\r\n?|[\n\u2028\u2029]/).forEach((run, index, runs) => {
      if (index > 0) lines.end();
      // The empty rest after a run's last line end does not style the line that follows.
      if (run || index < runs.length - 1) lines.add(run, node.attributes?.line);
    });
    for (const { type, identifier, contents } of node.embeddedObjects ?? []) {
      if (/horizontal|rule/i.test(type)) lines.block("---");
      else if (type === "photo") lines.block(`![](dayone-moment://${identifier})`);
      else if (type === "markdown") lines.block(contents);
    }
  }
  return lines.join();
}

class Lines {
  private readonly done: string[] = [];
  private text = "";
  private style: LineStyle | undefined;
  private previous = "";
  private number = 0;

  add(text: string, style: LineStyle | undefined): void {
    this.text += text;
    this.style = style ?? this.style;
  }

  end(): void {
    const { header = 0, listStyle = "", listIndex, quote, codeBlock } = this.style ?? {};
    const kind = codeBlock ? "code" : listStyle ? "list" : quote ? "quote" : "";
    if (kind !== this.previous) {
      if (this.previous === "code") this.done.push("~~~~~~~~");
      this.done.push(kind === "code" ? "~~~~~~~~" : "");
    }
    this.number = listStyle === "numbered" ? (listIndex ?? this.number + 1) : 0;
    const marker = header >= 1 ? `${"#".repeat(Math.min(header, 6))} ` : listStyle ? "- " : quote ? "> " : "";
    this.done.push(
      codeBlock
        ? this.text.replaceAll("\\", "\\\\")
        : (this.number ? `${this.number}. ` : marker) + this.text.replace(/[!#()*+\-.<=>[\\\]_`|~]/g, "\\$&"),
    );
    [this.text, this.style, this.previous] = ["", undefined, kind];
  }

  block(markdown: string): void {
    if (this.text) this.end();
    this.style = undefined;
    this.end();
    this.done.push(markdown, "");
  }

  join(): string {
    this.block("");
    return this.done.join("\n");
  }
}
