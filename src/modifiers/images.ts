import { posix } from "node:path";
import type { Modifier } from "./parse.js";

/** The paths, from the site, of all that a modifier's rules name as a photo. */
export function imagesNamedBy({ file, rules }: Modifier): string[] {
  const fields = rules.flatMap(({ set, merge, add = [], replace = [] }) => [set, merge, ...add, ...replace]);
  return fields.flatMap((given) =>
    given?.photo ? posix.join(posix.dirname(file), given.photo.replaceAll("\\", "/")) : [],
  );
}
