import { readdirSync, statSync } from "node:fs";

/** Stamps by path in the site. A folder's path ends with a slash. */
export type Stamps = Record<string, string>;

export const ICLOUD_PLACEHOLDER = /^\.(.+)\.icloud$/s;

/** Other names that start with a dot are passed over, by Jekyll as by us. */
export const listingStamp = (names: string[]) =>
  names
    .filter((name) => !name.startsWith(".") || ICLOUD_PLACEHOLDER.test(name))
    .sort()
    .join("/");

/**
 * A stamp shows whether a file or a folder's listing has changed, without reading it. It is "" for an
 * absent file. It includes the inode's change time, because a copy can keep the size and modification time.
 */
export function readStamp(root: string, path: string): string {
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

export function areStampsCurrent(root: string, stamps: Stamps): boolean {
  for (const path in stamps) if (readStamp(root, path) !== stamps[path]) return false;
  return true;
}
