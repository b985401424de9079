import { categoryId } from "../site/names.js";
import type { Heading } from "../site/routes.js";
import { compare } from "../text/words.js";
import type { CategoryView } from "./protocol.js";

/** The categories in the order of the review, and under its headings. */
export function inSections(categories: CategoryView[], named: Heading[] = []): CategoryView[] {
  return categories
    .map((category) => {
      const at = named.findIndex(([name]) => categoryId(name) === categoryId(category.name));
      return { ...category, heading: named[at]?.[1] ?? undefined, rank: at < 0 ? named.length : at };
    })
    .sort((a, b) => a.rank - b.rank || compare(a.name, b.name))
    .map(({ rank: _, ...category }) => category);
}
