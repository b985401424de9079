import type { Definition, Link, ListItem, Nodes, Paragraph, PhrasingContent, Root, RootContent } from "mdast";
import { unescaped, unescapedCode } from "../dayone/escapes.js";
import { LINK_PLACEHOLDER, linkedEntry } from "./entry-links.js";

const WEB = /^(https?:\/\/|mailto:)\S/i;

const withoutPlaceholders = (text: string) => text.replace(LINK_PLACEHOLDER, "");

/**
 * Simplifies the parser's tree. The result has no references, footnotes, breaks or empty nodes, and links
 * only to the web and to entries. Both the fields and the HTML are made from it.
 */
export const tidy = (tree: Root, source: string) => new Tidier(tree, source).all(tree.children);

class Tidier {
  private readonly definitions = new Map<string, Definition>();
  private readonly referenced = new Set<string>();
  private inLink = false;

  constructor(
    tree: Root,
    private readonly source: string,
  ) {
    const visit = (node: Nodes) => {
      if ("referenceType" in node) this.referenced.add(node.identifier);
      if (node.type === "definition" && !this.definitions.has(node.identifier)) {
        this.definitions.set(node.identifier, node);
      }
      if ("children" in node) node.children.forEach(visit);
    };
    visit(tree);
  }

  all<T extends RootContent>(nodes: T[]): T[] {
    return nodes.flatMap((node) => this.one(node)) as T[];
  }

  private one(node: RootContent): RootContent[] {
    switch (node.type) {
      case "text":
        return this.text(node.value);
      case "break":
        return this.text("\n");
      case "code":
      case "inlineCode": {
        const code = withoutPlaceholders(unescapedCode(node.value));
        const value = node.type === "code" ? code.trimEnd() : code;
        return value ? [{ type: node.type, value, position: node.position }] : [];
      }
      case "link":
        if (!this.sourceOf(node).startsWith("<")) return this.link(node.url, node.children);
        return this.link(unescaped(node.url), [
          { type: "text", value: unescaped(this.sourceOf(node).slice(1, -1)) },
        ]);
      case "linkReference":
        return this.link(this.definitions.get(node.identifier)?.url ?? "", node.children);
      case "image":
      case "imageReference": {
        const url = ("url" in node ? node : this.definitions.get(node.identifier))?.url ?? "";
        const alt = withoutPlaceholders(node.alt ?? "");
        return WEB.test(url) ? [{ type: "image", url: withoutPlaceholders(url), alt }] : [];
      }
      case "definition":
        // "[Verdict]: superb" parses as a link definition. If no link uses it, it is ordinary text.
        return this.referenced.has(node.identifier) ? [] : [this.asTyped(node)];
      case "footnoteReference":
        return this.text(`[${node.label}]`);
      case "footnoteDefinition": {
        const [first, ...rest] = node.children;
        const words = first?.type === "paragraph" ? first.children : undefined;
        const children = [{ type: "text", value: `[${node.label}] ` } as const, ...(words ?? [])];
        return this.all([
          { type: "paragraph", children, position: node.position },
          ...(words ? rest : node.children),
        ]);
      }
      case "highlight":
        if (!this.isComparison(node)) break;
        return [...this.text("=="), ...this.all(node.children), ...this.text("==")];
      case "list": {
        // A number alone on its line, as in "1984.", is text and not an empty item.
        if (node.ordered && node.children.every((item) => item.children.length === 0))
          return [this.asTyped(node)];
        const items = node.children.map((item) => this.item(item));
        const children = items.filter((item) => node.ordered || item.children.length > 0);
        return children.length > 0 ? [{ ...node, children }] : [];
      }
      case "tableCell":
        return [{ ...node, children: this.all(node.children) }];
    }
    const children = "children" in node ? this.all<RootContent>(node.children) : [];
    return children.length > 0 ? [{ ...node, children } as RootContent] : [];
  }

  /** The bare address of an entry is a link without a label. */
  private text(value: string): PhrasingContent[] {
    return value.split(LINK_PLACEHOLDER).flatMap((part, at): PhrasingContent[] => {
      if (at % 2 === 0) return part ? [{ type: "text", value: part }] : [];
      return this.inLink ? [] : [{ type: "link", url: part, children: [] }];
    });
  }

  private link(typed: string, label: Link["children"]): PhrasingContent[] {
    const url = linkedEntry(typed) ? typed : withoutPlaceholders(typed).replace(/^(?=www\.)/i, "http://");
    if (this.inLink || !(linkedEntry(url) || WEB.test(url))) return this.all(label);
    this.inLink = true;
    const children = this.all(label);
    this.inLink = false;
    return [{ type: "link", url, children }];
  }

  /** GFM takes the box of an empty checklist item for its text. */
  private item(item: ListItem): ListItem {
    const isBox = (node: Nodes, at: number) => at === 0 && /^\[[ xX]\]\s*$/.test(this.sourceOf(node));
    return { ...item, children: this.all(item.children.filter((node, at) => !isBox(node, at))) };
  }

  /** Detects text such as "a==b or c==d". A highlight of several words doesn't begin in mid-word. */
  private isComparison(node: Nodes): boolean {
    const { start, end } = node.position ?? {};
    const widened = this.source.slice(Math.max(0, (start?.offset ?? 0) - 1), (end?.offset ?? 0) + 1);
    return /^\w==/.test(widened) && /==\w$/.test(widened) && /\s/.test(widened);
  }

  private asTyped(node: Nodes): Paragraph {
    return {
      type: "paragraph",
      children: this.text(unescaped(this.sourceOf(node))),
      position: node.position,
    };
  }

  private sourceOf({ position }: Nodes): string {
    return position ? this.source.slice(position.start.offset, position.end.offset) : "";
  }
}
