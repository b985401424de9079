import { readdirSync, statSync } from "node:fs";

/** By path in the site; a folder's ends with a slash. */
export type Stamps = Record<string, string>;

/** Names that start with a dot are passed over, by Jekyll as by us. */
export const listingStamp = (names: string[]) =>
  names
    .filter((name) => !name.startsWith("."))
    .sort()
    .join("/");

/**
 * What shows, without reading it, that a file or a folder's listing has changed; "" if it is absent.
 * A copy can keep size and modification time, but not the inode's change time.
 */
export function stampOf(root: string, path: string): string {
  try {
    if (path.endsWith("/")) return listingStamp(readdirSync(`${root}/${path}`));
    const stats = statSync(`${root}/${path}`, { throwIfNoEntry: false });
    if (!stats) return "";
    // On a disk that counts in whole seconds, a file that changed just now can change again unseen.
    if (stats.ctimeMs % 1000 === 0 && Date.now() - stats.ctimeMs < 2500) return `unsettled ${Math.random()}`;
    return `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
  } catch {
    return "";
  }
}

export function stillHold(root: string, stamps: Stamps): boolean {
  for (const path in stamps) if (stampOf(root, path) !== stamps[path]) return false;
  return true;
}
