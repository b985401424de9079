import type { List, Nodes, PhrasingContent, Root } from "mdast";
import { toString as textOf } from "mdast-util-to-string";

/** Apple escapes inside code and bare addresses too, where Markdown doesn't undo it. */
const withoutEscapes = (text: string) => text.replace(/\\([.\-!()#+`\\*_[\]{}])/g, "$1");

// Stands for "=" in code while highlights are removed. The parser lets no NUL through.
const KEPT_EQUALS = "\0";
const HIGHLIGHT = /(?<![\w=])==([^\s=](?:[^=\n]*[^\s=])?)==(?![\w=])/g;

/** Writes the nodes of one Markdown tree as plain text. */
export class PlainText {
  private readonly referenced = new Set<string>();

  constructor(
    private readonly source: string,
    tree: Root,
  ) {
    const visit = (node: Nodes) => {
      if (node.type === "linkReference" || node.type === "imageReference")
        this.referenced.add(node.identifier);
      if ("children" in node) node.children.forEach(visit);
    };
    visit(tree);
  }

  block(node: Nodes): string {
    switch (node.type) {
      case "paragraph":
      case "heading":
      case "tableCell":
        return this.line(node.children);
      case "code":
        return withoutEscapes(node.value).trimEnd();
      case "list":
        return this.list(node);
      case "blockquote":
        return this.blocks(node.children, "\n\n");
      case "table":
        return this.blocks(node.children, "\n");
      case "tableRow":
        return this.blocks(node.children, " · ");
      case "footnoteDefinition":
        return `[${node.label}] ${this.blocks(node.children, "\n")}`;
      case "definition":
        // "[Verdict]: superb" parses as the address of a link, but none uses it.
        return this.referenced.has(node.identifier) ? "" : withoutEscapes(this.sourceOf(node));
      default:
        return textOf(node);
    }
  }

  private blocks(nodes: Nodes[], between: string): string {
    return nodes
      .map((node) => this.block(node))
      .filter(Boolean)
      .join(between);
  }

  private list(list: List): string {
    return list.children
      .map((item, index) => {
        const text = this.blocks(item.children, "\n");
        const marker = list.ordered ? `${(list.start ?? 1) + index}.` : "•";
        // A number alone on its line, as in "1984.", is text and not an empty item.
        return text ? `${marker} ${text}` : list.ordered ? this.sourceOf(item).trim() : "";
      })
      .filter(Boolean)
      .join("\n");
  }

  private line(nodes: PhrasingContent[]): string {
    return this.inline(nodes)
      .replace(HIGHLIGHT, "$1")
      .replaceAll(KEPT_EQUALS, "=")
      .split("\n")
      .map((line) => line.trim())
      .join("\n")
      .trim();
  }

  private inline(nodes: PhrasingContent[]): string {
    return nodes
      .map((node) => {
        if (node.type === "break") return "\n";
        if (node.type === "footnoteReference") return `[${node.label}]`;
        if (node.type === "inlineCode" || (node.type === "link" && /^[^[]/.test(this.sourceOf(node)))) {
          return withoutEscapes(textOf(node)).replaceAll("=", KEPT_EQUALS);
        }
        return "children" in node ? this.inline(node.children) : textOf(node, { includeImageAlt: false });
      })
      .join("");
  }

  private sourceOf({ position }: Nodes): string {
    return position ? this.source.slice(position.start.offset, position.end.offset) : "";
  }
}
