import { withoutMedia } from "../dayone/media.js";
import { plainBlocks } from "./blocks.js";

const MAX_PLAIN_TITLE = 100;

/** Title, subtitle and description from an entry's public Markdown. */
export function textFields(markdown: string): { title: string; subtitle: string; description: string } {
  // Android escapes nothing, and a first line of "1984. A reread" is no list.
  const source = withoutMedia(markdown)
    .trim()
    .replace(/^(\d{2,9})\. (?!.*\n+\d+\. )/, "$1\\. ");
  const blocks = plainBlocks(source);
  const first = blocks[0];
  let [title, subtitle] = ["", ""];

  if (first?.depth) {
    title = first.text;
    blocks.shift();
  } else if (first?.type === "paragraph") {
    const [line = "", ...rest] = first.text.split("\n");
    if ([...line].length <= MAX_PLAIN_TITLE) {
      title = line;
      first.text = rest.join("\n").trim();
      if (!first.text) blocks.shift();
    }
  }
  if (title && (blocks[0]?.depth ?? 0) >= 2) subtitle = blocks.shift()?.text ?? "";
  return { title, subtitle, description: blocks.map(({ text }) => text).join("\n\n") };
}
