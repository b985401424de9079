import { posix } from "node:path";
import { cachedFor } from "../base/collections.js";
import { LIMITS, type Limit } from "../base/limits.js";
import { withUnixLines } from "../base/lines.js";
import {
  committedBlobs,
  commitWithBlob,
  conflictedBlobs,
  type GitBlob,
  readFromWorkTree,
  trackedBlobs,
} from "../git/blobs.js";
import { Repository } from "../git/repository.js";
import { checkSize, DiskFiles, hasChecksum, type SiteFiles } from "./files.js";
import { Site } from "./site.js";

/** The site as git's index or a commit has it. */
class GitFiles implements SiteFiles {
  private readonly blobs = new Map<string, GitBlob>();

  constructor(
    private readonly repository: Repository,
    blobs: GitBlob[],
  ) {
    for (const blob of blobs) {
      if (blob.path.startsWith(repository.prefix)) this.blobs.set(repository.inSite(blob.path), blob);
    }
  }

  has(path: string): boolean {
    return this.blobs.has(this.follow(path));
  }

  read(path: string, limit: Limit = LIMITS.photo): Buffer | undefined {
    const blob = this.blobs.get(this.follow(path));
    if (!blob) return undefined;
    let bytes = this.contentOf(blob);
    // Git LFS stages a pointer, and the site gets what it points to.
    if (bytes.toString("latin1", 0, 24) === "version https://git-lfs.") {
      bytes = this.repository.run(["cat-file", "--filters", `--path=${blob.path}`, `${blob.id}`]);
    }
    checkSize(path, bytes.length, limit);
    return bytes;
  }

  matches(path: string, recorded: string): boolean {
    return hasChecksum(this.read(path), recorded);
  }

  list(dir: string): string[] {
    return [...new Set(this.walk(dir).map((path) => path.replace(/\/.*/s, "")))].sort();
  }

  walk(dir: string): string[] {
    const start = dir === "." ? "" : `${this.follow(dir)}/`;
    return [...this.blobs.keys()]
      .flatMap((path) => (path.startsWith(start) ? path.slice(start.length) : []))
      .filter((path) => !/(^|\/)\./.test(path));
  }

  /** Symbolic links are followed within the index, and so never out of the site. */
  private follow(path: string, hops = 0): string {
    const parts = posix.normalize(path).split("/");
    for (let length = 1; length <= parts.length && hops < 8; length++) {
      const blob = this.blobs.get(parts.slice(0, length).join("/"));
      if (!blob?.isLink) continue;
      const target = this.contentOf(blob).toString();
      return this.follow(posix.join(...parts.slice(0, length - 1), target, ...parts.slice(length)), hops + 1);
    }
    return parts.join("/");
  }

  /** Starting git for each file is slow, and the work tree usually has the same bytes. */
  private contentOf(blob: GitBlob): Buffer {
    return readFromWorkTree(this.repository, blob) ?? this.repository.run(["cat-file", "blob", `${blob.id}`]);
  }
}

/** The site as the next commit would have it. */
export const stagedSite = (root: string, repository: Repository) =>
  new Site(new DiskFiles(root), new GitFiles(repository, trackedBlobs(repository)));

/** The files of the last commit. Undefined without a repository or a commit. A run asks git once. */
export const committedFiles = cachedFor((disk: DiskFiles): SiteFiles | undefined => {
  const repository = Repository.around(disk.root);
  return repository && filesAt(repository, "HEAD");
});

function filesAt(repository: Repository, commit: string): SiteFiles | undefined {
  const blobs = committedBlobs(repository, commit);
  return blobs && new GitFiles(repository, blobs);
}

/** The site as its last commit has it, under today's settings. Without a commit, it has no files. */
export function committedSite({ disk, config }: Site): Site {
  const repository = Repository.require(disk.root);
  return new Site(disk, filesAt(repository, "HEAD") ?? new GitFiles(repository, []), config);
}

export const hasConflict = (bytes: Buffer) => /^(<{7}|={7}|>{7})/m.test(bytes.toString());

const conflictsIn = cachedFor((disk: DiskFiles) => {
  const repository = Repository.around(disk.root);
  return repository && { repository, conflicts: conflictedBlobs(repository) };
});

/** Our side and their side of a file's conflict, as git's index has them. There are none once ours is no longer committed. */
function sideBlobs(disk: DiskFiles, file: string) {
  const { repository, conflicts } = conflictsIn(disk) ?? {};
  const path = `${repository?.prefix}${file}`;
  const conflict = conflicts?.get(path);
  if (!repository || !conflict) return undefined;
  // git keeps the sides of a resolved conflict long after the operation has ended.
  const isOver = conflict.isResolved && repository.ask("rev-parse", `HEAD:${path}`) !== conflict.ours;
  return isOver ? undefined : { repository, path, ids: [conflict.ours, conflict.theirs] };
}

/** The two versions of a file that git could not merge. */
export function conflictingContents(disk: DiskFiles, file: string): Buffer[] {
  const { repository, ids = [] } = sideBlobs(disk, file) ?? {};
  return ids.flatMap((id) => repository?.attempt(["cat-file", "blob", id]) ?? []);
}

/**
 * The site on each side of a merge conflict in `file`. The index says which versions of it conflict, and a commit that
 * has such a version has the files that go with it. Without that, a side is cut from the markers.
 */
export function conflictSides(site: Site, file: string): SiteFiles[] {
  const found = sideBlobs(site.disk, file);
  return ["$1", "$2"].map((side, at) => {
    const commit = found && commitWithBlob(found.repository, found.path, found.ids[at] ?? "");
    return (commit && filesAt(found.repository, commit)) || markedSide(site.files, side);
  });
}

const CONFLICT = /^<{7}.*\n([\s\S]*?)(?:^\|{7}.*\n[\s\S]*?)?^={7}\n([\s\S]*?)^>{7}.*\n?/gm;

/** The files, with one side of each conflict in those that are JSON. */
const markedSide = (files: SiteFiles, side: string): SiteFiles => ({
  has: (path) => files.has(path),
  matches: (path, recorded) => files.matches(path, recorded),
  list: (dir) => files.list(dir),
  walk: (dir) => files.walk(dir),
  read(path, limit) {
    const bytes = files.read(path, limit);
    return bytes && path.endsWith(".json")
      ? Buffer.from(withUnixLines(bytes).replace(CONFLICT, side))
      : bytes;
  },
});
