import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(dir: string): string {
  return existsSync(join(dir, "package.json")) || dir === dirname(dir) ? dir : findRoot(dirname(dir));
}

/** Our own folder, whether this runs from the source, the library or the bundled binary. */
export const PACKAGE_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

export const BINARY = join(PACKAGE_ROOT, "dist", "cli.cjs");

export const version = (): string =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
