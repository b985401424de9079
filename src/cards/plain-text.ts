import type { List, Nodes, PhrasingContent } from "mdast";

// Marks where words were left out, until the surrounding spaces and commas are fixed. Parsed text has no NUL.
const GAP = "\0";
const GAPS = new RegExp(`(,?)((?: ?${GAP})+)([ ,.;:!?)]?)`, "g");

/** A node of a tidy tree as plain text. */
export function plainText(node: Nodes): string {
  switch (node.type) {
    case "paragraph":
    case "heading":
    case "tableCell":
      return lines(node.children);
    case "list":
      return list(node);
    case "blockquote":
      return joined(node.children.map(plainText), "\n\n");
    case "listItem":
    case "table":
      return joined(node.children.map(plainText), "\n");
    case "tableRow":
      return joined(node.children.map(plainText), " · ");
    default:
      return "value" in node ? node.value : "";
  }
}

const joined = (texts: string[], between: string) => texts.filter(Boolean).join(between);

function list({ children, ordered, start }: List): string {
  const items = children.map((item, index) => {
    const text = plainText(item);
    const box = typeof item.checked === "boolean" && (item.checked ? "☑" : "☐");
    const marker = box || (ordered ? `${(start ?? 1) + index}.` : "•");
    if (item.children.length === 0) return marker;
    return text && `${marker} ${text}`;
  });
  return joined(items, "\n");
}

function lines(nodes: PhrasingContent[]): string {
  const text = inline(nodes).replace(GAPS, closeGap);
  return joined(
    text.split("\n").map((line) => line.trim()),
    "\n",
  );
}

/** Struck-out words are dropped. Plain text can't strike them, so they would say what the author took back. */
function inline(nodes: PhrasingContent[]): string {
  return nodes
    .map((node) => {
      if ("value" in node) return node.value;
      return ("children" in node && node.type !== "delete" && inline(node.children)) || GAP;
    })
    .join("");
}

function closeGap(_: string, comma: string, gap: string, next: string): string {
  if (next === "") return gap.includes(" ") ? `${comma} ` : comma;
  return next === " " ? `${comma} ` : next;
}
