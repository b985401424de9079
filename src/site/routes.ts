import { type Document, isMap, isPair, isScalar, type Node, type Pair, visit } from "yaml";
import type { Route, TagList } from "../dayone/routes.js";
import { lineAt } from "../text/decode.js";
import { categoryId } from "./names.js";

/** A journal's name under which the settings seem to list tags, but in a way that is not read as such. */
export interface Slip {
  name: string;
  line: number;
}

export const keyOf = (pair: Pair) => (isScalar(pair.key) ? String(pair.key.value) : "");

export const keysAbove = (path: readonly unknown[]) => path.filter(isPair).map(keyOf);

/** YAML 1.1 makes a boolean of the key `no`, and a number of `007`. Names and tags stay as typed. */
export function keepNamesAsTyped(document: Document): void {
  visit(document, {
    Scalar(role, scalar, path) {
      const [block, setting = "", below] = keysAbove(path);
      if (block !== "dayone" || !["categories", "sections", "private_tags"].includes(setting)) return;
      const isName = role === "key" ? below !== undefined : typeof scalar.value === "number";
      if (isName && scalar.source && scalar.source !== "<<") scalar.value = scalar.source;
    },
  });
}

/** An object would put numbers first, and a Map keeps the order of the lines. */
const inOrder = (document: Document | undefined, setting: string): Map<unknown, unknown> | unknown[] =>
  document?.toJS({ mapAsMap: true })?.get("dayone")?.get(setting) ?? [];

/** A category's name, and its heading if it has one of its own. */
export type Heading = [category: string, heading: string | null];

/** The valid setting `sections`, in either of its forms. */
export function sectionsIn(document: Document | undefined): Heading[] {
  const sections = inOrder(document, "sections");
  if (Array.isArray(sections)) return sections.map((name) => [String(name), null]);
  return [...sections].map(([name, heading]) => [String(name), heading === null ? null : String(heading)]);
}

/** The valid setting `categories`. */
export function routesIn(document: Document | undefined): Route[] {
  const categories = inOrder(document, "categories");
  const routes = (Array.isArray(categories) ? [] : [...categories]).map(([key, value]): Route => {
    const name = String(key);
    return value instanceof Map ? { name, tags: tagList(value) } : { name, label: String(value) };
  });
  // Of two spellings of one name, the one that publishes less is found first.
  return [...routes.filter(({ tags }) => tags), ...routes.filter(({ tags }) => !tags)];
}

/** Labels that are one category take its first spelling. */
function tagList(lines: Map<unknown, unknown>): TagList {
  const labels = [...lines.values()].map(String);
  const first = (label: string) => labels.find((other) => categoryId(other) === categoryId(label)) ?? label;
  return [...lines].map(([tag, label]) => [String(tag), first(String(label))]);
}

/**
 * Whatever looks like a tag list: also in a block that is misplaced, misspelt or replaced by a second
 * one, and lines such as `film:Films`, which YAML joins into one text for want of a space.
 */
export function slipsIn(documents: Document[], text: string): Slip[] {
  const slips: Slip[] = [];
  const lineOf = (node: unknown) => lineAt(text, (node as Node).range?.[0] ?? 0);
  const looksLikeTags = ({ key, value }: Pair) => {
    if (!isScalar(value) || value.value === null) return isMap(value);
    return lineOf(value) > lineOf(key) || /^#|\S[:=]\S/.test(String(value.value));
  };
  for (const document of documents) {
    visit(document, {
      Pair(_, pair, path) {
        const isNearOurs = keysAbove(path).some((key) => /^(day.?one|categor\w*)$/i.test(key));
        if (isNearOurs && looksLikeTags(pair)) slips.push({ name: keyOf(pair), line: lineOf(pair.key) });
      },
    });
  }
  return slips;
}
