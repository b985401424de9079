import { posix } from "node:path";
import { DiskFiles } from "../site/files.js";
import { listingStamp, type Stamps, stampOf } from "./stamps.js";

/** The work tree, with a stamp of all that is looked at. */
export class StampedFiles extends DiskFiles {
  /** `vouched` are the stamps of files that were known to fit their manifest. */
  constructor(
    root: string,
    readonly stamps: Stamps = {},
    private readonly vouched: Stamps = {},
  ) {
    super(root);
  }

  override matches(path: string, recorded: string): boolean {
    this.willLookAt(path);
    const isAsLeft = Boolean(this.vouched[path]) && this.vouched[path] === this.stamps[path];
    return isAsLeft || super.matches(path, recorded);
  }

  /** Brings the stamps up to date with a write or a removal of our own. */
  restamp(path: string): void {
    this.stamps[path] = stampOf(this.root, path);
    this.relist(path);
  }

  /** The same for its folder alone. Not listed afresh: an export that came meanwhile is still news. */
  relist(path: string): void {
    const [folder, name] = [`${posix.dirname(path)}/`, posix.basename(path)];
    const others = this.stamps[folder]?.split("/").filter((other) => other && other !== name);
    if (others) this.stamps[folder] = listingStamp(stampOf(this.root, path) ? [...others, name] : others);
  }

  /** Before the read, so that a change in between shows next time. */
  protected override willLookAt(path: string): void {
    this.stamps[path] ??= stampOf(this.root, path);
  }
}
