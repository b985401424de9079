import type { Element, ElementContent, Properties } from "hast";
import { type Schema, sanitize } from "hast-util-sanitize";
import { toHtml } from "hast-util-to-html";
import type {
  Heading,
  Highlight,
  Image,
  Link,
  ListItem,
  PhrasingContent,
  RootContent,
  Table,
  TableRow,
  Text,
} from "mdast";
import { defaultHandlers, type Options, type State, toHast } from "mdast-util-to-hast";
import { toString as textOf } from "mdast-util-to-string";
import { linkedEntry } from "./entry-links.js";

/** Sanitised. It may end inside a paragraph, where a link follows. */
export interface HtmlPart {
  html: string;
}

/** A link to another entry, to be shown as one only if that entry is published. */
export interface LinkPart {
  /** The `entryId` of the entry's uuid. */
  link: string;
  /** The label; "" for a bare address. */
  html: string;
}

export type TextPart = HtmlPart | LinkPart;

// The HTML that a body may contain. It allows no id or name, which could clash with those of the page.
const SCHEMA: Schema = {
  tagNames: [
    ..."p h2 h3 h4 h5 h6 blockquote pre ul ol li table thead tbody tr th td".split(" "),
    ..."a br code del em mark strong label input".split(" "),
  ],
  attributes: {
    a: ["href", "dataEntry"],
    input: [["type", "checkbox"], "checked", "disabled"],
    li: [["className", "dayone-task"]],
    ol: ["start"],
    pre: ["tabIndex"],
    table: ["tabIndex"],
    td: ["align"],
    th: ["align"],
  },
  protocols: { href: ["http", "https", "mailto"] },
};

// Only our own tags hold a "<": it is escaped in text, and encoded in an address.
const ENTRY_LINK = /<a data-entry="(\w+)">(.*?)<\/a>/s;

const element = (tagName: string, children: ElementContent[] = [], properties: Properties = {}): Element => ({
  type: "element",
  tagName,
  properties,
  children,
});

/** Writes one entry's nodes as HTML. The result is called once for each stretch of text between photos. */
export function htmlWriter(): (nodes: RootContent[]) => TextPart[] {
  const handlers = { ...HANDLERS, heading: nestedHeadings() };
  return (children) => {
    const tree = sanitize(toHast({ type: "root", children }, { handlers }), SCHEMA);
    // Escaping the brace keeps Liquid from running, wherever this HTML is used.
    const pieces = toHtml(tree).replaceAll("{", "&#x7B;").split(ENTRY_LINK);
    return pieces.flatMap((html, at): TextPart[] => {
      if (at % 3 === 0) return html ? [{ html }] : [];
      return at % 3 === 2 ? [{ link: pieces[at - 1] ?? "", html }] : [];
    });
  };
}

/** Headings start at h2, below the page's title, and skip no level. */
function nestedHeadings() {
  const open: number[] = [];
  return (state: State, node: Heading) => {
    if (!textOf(node).trim()) return element("p", state.all(node));
    while ((open.at(-1) ?? 0) >= node.depth) open.pop();
    open.push(node.depth);
    return element(`h${Math.min(open.length + 1, 6)}`, state.all(node));
  };
}

/** A block that may scroll sideways must be focusable, for keyboard users. */
const focusable = (block: Element) => ({ ...block, properties: { tabIndex: 0 } });

const HANDLERS: Options["handlers"] = {
  text: (_, { value }: Text) =>
    value
      .split("\n")
      .flatMap((line, at) => [...(at ? [element("br")] : []), { type: "text", value: line } as const]),
  highlight: (state, node: Highlight) => element("mark", state.all(node)),
  code: (state, node) => focusable(defaultHandlers.code(state, node)),
  table,
  link,
  // A remote image is never fetched.
  image: (state, { url, alt }: Image) =>
    link(state, { type: "link", url, children: [{ type: "text", value: alt ?? "" }] }),
  listItem,
};

function link(state: State, node: Link): Element {
  const children = node.children.map(withoutImages);
  const entry = linkedEntry(node.url);
  if (entry) return element("a", state.all({ ...node, children }), { dataEntry: entry });
  const label: PhrasingContent[] = textOf(node).trim() ? children : [{ type: "text", value: node.url }];
  return defaultHandlers.link(state, { ...node, children: label });
}

/** An image is written as a link, and a link can't hold another. */
function withoutImages(node: PhrasingContent): PhrasingContent {
  if (node.type === "image") return { type: "text", value: node.alt ?? "" };
  return "children" in node ? { ...node, children: node.children.map(withoutImages) } : node;
}

/** An item's first paragraph needs no tag of its own, and is the label of its checkbox. */
function listItem(state: State, node: ListItem): Element {
  const [first, ...others] = node.children;
  if (first?.type !== "paragraph") return element("li", state.all(node));
  const [words, rest] = [state.all(first), state.all({ ...node, children: others })];
  if (typeof node.checked !== "boolean") return element("li", [...words, ...rest]);
  const box = element("input", [], { type: "checkbox", checked: node.checked, disabled: true });
  const label = element("label", [box, { type: "text", value: " " }, ...words]);
  return element("li", [label, ...rest], { className: ["dayone-task"] });
}

/** Short rows are not padded, because that would take quadratic time for a wide table. */
function table(state: State, { children, align }: Table): Element {
  const row = ({ children: cells }: TableRow, index: number) =>
    cells.map((cell, at) => {
      const isHeader = index === 0 && cell.children.length > 0;
      return element(isHeader ? "th" : "td", state.all(cell), { align: align?.[at] ?? undefined });
    });
  const rows = children.map(row).map((cells) => element("tr", cells));
  return focusable(element("table", [element("thead", rows.slice(0, 1)), element("tbody", rows.slice(1))]));
}
