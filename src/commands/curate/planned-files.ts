import { posix } from "node:path";
import type { Limit } from "../../base/limits.js";
import { compare } from "../../base/words.js";
import { DiskFiles } from "../../site/files.js";

/** By path: a file's new content. Undefined deletes the file. */
export type FileChanges = Map<string, Buffer | undefined>;

/** The work tree as it will be once these files are written. */
export class PlannedFiles extends DiskFiles {
  constructor(
    root: string,
    private readonly planned: FileChanges,
  ) {
    super(root);
  }

  override has(path: string): boolean {
    return this.planned.has(path) ? this.planned.get(path) !== undefined : super.has(path);
  }

  override read(path: string, limit?: Limit): Buffer | undefined {
    return this.planned.has(path) ? this.planned.get(path) : super.read(path, limit);
  }

  override list(dir: string): string[] {
    const added = [...this.planned.keys()].flatMap((path) =>
      posix.dirname(path) === dir ? posix.basename(path) : [],
    );
    const isKept = (name: string) => !this.planned.has(`${dir}/${name}`) || this.has(`${dir}/${name}`);
    return [...new Set([...super.list(dir), ...added])].filter(isKept).sort(compare);
  }
}
