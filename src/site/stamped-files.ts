import { posix } from "node:path";
import { DiskFiles } from "./files.js";
import { listingStamp, readStamp, type Stamps } from "./stamps.js";

/** The work tree. It records a stamp of every file that is read and every folder that is listed. */
export class StampedFiles extends DiskFiles {
  private readonly listings = new Map<string, string[]>();

  readonly stamps: Stamps = {};
  private verified: Stamps = {};

  /** Files that still have these stamps are known to fit their manifest, and are not read to check that. */
  trust(verified: Stamps): void {
    this.verified = verified;
  }

  override matches(path: string, recorded: string): boolean {
    this.willLookAt(path);
    const isAsLeft = Boolean(this.verified[path]) && this.verified[path] === this.stamps[path];
    return isAsLeft || super.matches(path, recorded);
  }

  /** Brings the stamps up to date with a write or a removal of our own. */
  restamp(path: string): void {
    this.stamps[path] = readStamp(this.root, path);
    this.relist(path);
  }

  /**
   * Updates the stamps of the folders above the path, which may be new too. It doesn't list a folder again, so
   * that an export that arrived during the run is still noticed next time.
   */
  private relist(path: string): void {
    this.listings.clear();
    const [folder, name] = [`${posix.dirname(path)}/`, posix.basename(path)];
    const others = this.stamps[folder]?.split("/").filter((other) => other && other !== name);
    if (others) this.stamps[folder] = listingStamp(readStamp(this.root, path) ? [...others, name] : others);
    if (folder !== "./") this.relist(posix.dirname(path));
  }

  /** Each folder is listed once, so all the steps of a run see the names that its stamp records. */
  protected override namesIn(dir: string): string[] {
    const names = this.listings.get(dir) ?? super.namesIn(dir);
    this.listings.set(dir, names);
    return names;
  }

  /** The stamp is taken before the read, so that a change in between is noticed next time. */
  protected override willLookAt(path: string): void {
    this.stamps[path] ??= readStamp(this.root, path);
  }
}
