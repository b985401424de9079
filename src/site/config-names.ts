import { type Document, isPair, isScalar, type Pair, visit } from "yaml";
import type { Route, TagList } from "../dayone/routes.js";
import { findRoute } from "../dayone/routes.js";
import { isSameCategory } from "./names.js";

/** A limit against a file that is made to explode. Real settings stay far below it. */
export const TO_VALUES = { maxAliasCount: 10_000 };

export const pairKey = (pair: Pair) => (isScalar(pair.key) ? String(pair.key.value) : "");

export const keysAbove = (path: readonly unknown[]) => path.filter(isPair).map(pairKey);

const isOurFlag = (path: readonly unknown[]) => {
  const [block, setting = "", below] = keysAbove(path);
  return (
    block === "dayone" && below === undefined && !["sections", "diaries", "private_tags"].includes(setting)
  );
};

/** Keeps names and tags as typed. YAML 1.1 would read `no` as a boolean, and `007` as a number. */
export function keepNamesAsTyped(document: Document): void {
  visit(document, {
    Scalar(role, scalar, path) {
      // Jekyll doesn't take these two letters for yes and no.
      if (typeof scalar.value === "boolean" && /^[yn]$/i.test(scalar.source ?? "") && !isOurFlag(path))
        scalar.value = scalar.source;
      const [block, setting = "", below] = keysAbove(path);
      if (block !== "dayone" || !["categories", "sections", "diaries", "private_tags"].includes(setting))
        return;
      const isName = role === "key" ? below !== undefined : typeof scalar.value === "number";
      if (isName && scalar.source && scalar.source !== "<<") scalar.value = scalar.source;
    },
  });
}

/** Reads a setting as a Map, because an object would move numeric keys to the front. */
const inOrder = (document: Document | undefined, setting: string): Map<unknown, unknown> | unknown[] =>
  document
    ?.toJS({ ...TO_VALUES, mapAsMap: true })
    ?.get("dayone")
    ?.get(setting) ?? [];

/** A category's name, and its heading if it has one of its own. */
export type Heading = [category: string, heading: string | null];

/** The valid setting `sections`, in either of its forms. */
export function readSections(document: Document | undefined): Heading[] {
  const sections = inOrder(document, "sections");
  if (Array.isArray(sections)) return sections.map((name) => [String(name), null]);
  return [...sections].map(([name, heading]) => [String(name), heading === null ? null : String(heading)]);
}

/** The valid settings `categories` and `diaries`. A diary that `categories` doesn't name has an empty tag list. */
export function readRoutes(document: Document | undefined, diaries: string[]): Route[] {
  const categories = inOrder(document, "categories");
  const routes = (Array.isArray(categories) ? [] : [...categories]).map(([key, value]): Route => {
    const name = String(key);
    return value instanceof Map ? { name, tags: tagList(value) } : { name, label: String(value) };
  });
  const byTag = routes.filter(({ tags }) => tags);
  const byPick = diaries.flatMap((name) => (findRoute(name, byTag) ? [] : { name, tags: [] }));
  // If two lines name one journal, the one that publishes less must be found first.
  return [...byTag, ...byPick, ...routes.filter(({ tags }) => !tags)];
}

/** Labels that name the same category all get its first spelling. */
function tagList(lines: Map<unknown, unknown>): TagList {
  const labels = [...lines.values()].map(String);
  const first = (label: string) => labels.find((other) => isSameCategory(other, label)) ?? label;
  return [...lines].map(([tag, label]) => [String(tag), first(String(label))]);
}
