import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.js";

/** A file in git's index. */
export interface GitBlob {
  /** From the top of the repository. */
  path: string;
  /** Undefined for a staged deletion. */
  id: string | undefined;
  isLink?: boolean;
}

const fields = (output: Buffer) => output.toString().split("\0").slice(0, -1);

/** Leaves out submodules. `idAt` is the place of the id among the words before each path. */
function listedBlobs(listing: Buffer, idAt: number): GitBlob[] {
  return fields(listing).flatMap((line) => {
    const tab = line.indexOf("\t");
    const words = line.slice(0, tab).split(" ");
    return words[0] === "160000"
      ? []
      : { path: line.slice(tab + 1), id: words[idAt], isLink: words[0] === "120000" };
  });
}

/** All files in the index. */
export const trackedBlobs = (repository: Repository) =>
  listedBlobs(repository.run(["ls-files", "--stage", "-z"]), 1);

/** All files in a commit. Undefined if there is no such commit. */
export function committedBlobs(repository: Repository, commit: string): GitBlob[] | undefined {
  const listing = repository.attempt(["ls-tree", "-r", "-z", commit]);
  return listing && listedBlobs(listing, 2);
}

export interface Conflict {
  ours: string;
  theirs: string;
  isResolved: boolean;
}

/** By path: the conflicts of any merge, rebase, cherry-pick or stash that the index knows of, resolved or not. */
export function conflictedBlobs(repository: Repository): Map<string, Conflict> {
  const listing =
    repository.attempt(["ls-files", "-z", "-t", "--unmerged", "--resolve-undo"]) ?? Buffer.alloc(0);
  const conflicts = new Map<string, Conflict>();
  for (const line of fields(listing)) {
    const [, tag, id = "", stage, path = ""] = /^(\w) \d+ (\w+) ([23])\t(.*)$/s.exec(line) ?? [];
    const conflict = conflicts.get(path) ?? { ours: "", theirs: "", isResolved: tag === "U" };
    if (stage && conflict.isResolved === (tag === "U"))
      conflicts.set(path, { ...conflict, [stage === "2" ? "ours" : "theirs"]: id });
  }
  return conflicts;
}

/** A commit, on any branch or in the stash, in which a path has this blob. */
export function commitWithBlob(repository: Repository, path: string, id: string): string | undefined {
  const hasIt = (commit: string) =>
    repository.ask("rev-parse", "--verify", "--quiet", `${commit}:${path}`) === id;
  if (!id || hasIt("HEAD")) return id ? "HEAD" : undefined;
  const search = [
    "--all",
    "--reflog",
    "--full-history",
    "-m",
    "--no-patch",
    "--format=%H",
    `--find-object=${id}`,
  ];
  return repository
    .ask("log", ...search, "--", `:(literal)${path}`)
    .split("\n")
    .find((commit) => commit && hasIt(commit));
}

/** What the next commit adds, changes or deletes. */
export function stagedBlobs(repository: Repository): GitBlob[] {
  const args = ["diff", "--cached", "--raw", "-z", "--no-renames", "--no-abbrev", "--no-relative"];
  const lines = fields(repository.run(args));
  return lines.flatMap((line, at) => {
    if (at % 2 === 1) return [];
    const [, mode = "", , id] = line.split(" ");
    return { path: lines[at + 1] as string, id: /^1[02]0/.test(mode) ? id : undefined };
  });
}

/** The files that git stages through a filter, such as Git LFS, so that the blob is not the file's content. */
export function filteredBlobs(repository: Repository, all: GitBlob[]): GitBlob[] {
  const blobs = all.filter(({ id, isLink }) => id && !isLink);
  if (blobs.length === 0) return [];
  const input = blobs.map(({ path }) => `${path}\0`).join("");
  // Three fields for each: the path, the attribute and its value.
  const answer = fields(repository.run(["check-attr", "-z", "--stdin", "filter"], input));
  return blobs.filter((_, at) => !["unspecified", "unset"].includes(answer[3 * at + 2] ?? ""));
}

/** A blob's bytes, if the file in the work tree has exactly those. */
export function readFromWorkTree({ top }: Repository, { path, id = "" }: GitBlob): Buffer | undefined {
  try {
    const stats = lstatSync(join(top, path));
    if (!stats.isFile() || stats.size > BATCH_BYTES) return undefined;
    const bytes = readFileSync(join(top, path));
    const hash = createHash(id.length === 40 ? "sha1" : "sha256").update(`blob ${bytes.length}\0`);
    return hash.update(bytes).digest("hex") === id ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export interface BlobHead {
  blob: GitBlob;
  size: number;
  /** The first bytes, and all of a small file. */
  bytes: Buffer;
}

const BATCH_BYTES = 64 * 1024 * 1024;
const CONTENTS = ["cat-file", "--batch=%(objectsize)"];

const idLines = (blobs: GitBlob[]) => blobs.map(({ id }) => `${id}\n`).join("");

/** Reads at least the first `length` bytes of each blob, in bounded memory. Skips deletions. */
export async function* readBlobHeads(
  repository: Repository,
  all: GitBlob[],
  length: number,
): AsyncGenerator<BlobHead> {
  const blobs = all.filter(({ id }) => id);
  if (blobs.length === 0) return;
  const sizes = repository
    .run(["cat-file", "--batch-check=%(objectsize)"], idLines(blobs))
    .toString()
    .split("\n");
  let batch: GitBlob[] = [];
  let total = 0;
  function* flush() {
    yield* parseBatch(repository.run(CONTENTS, idLines(batch)), batch);
    [batch, total] = [[], 0];
  }
  for (const [at, blob] of blobs.entries()) {
    const size = Number(sizes[at]) || 0;
    if (size > BATCH_BYTES) yield { blob, size, bytes: await readBlobRange(repository, blob, 0, length) };
    else {
      batch.push(blob);
      total += size;
      if (total > BATCH_BYTES) yield* flush();
    }
  }
  if (batch.length > 0) yield* flush();
}

/** git's answer has each blob's size on a line, and then its bytes. */
function* parseBatch(output: Buffer, blobs: GitBlob[]): Generator<BlobHead> {
  let at = 0;
  for (const blob of blobs) {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start));
    // A partial clone may not have the object.
    const isMissing = Number.isNaN(size);
    if (!isMissing) yield { blob, size, bytes: output.subarray(start, start + size) };
    at = isMissing ? start : start + size + 1;
  }
}

/** git can only stream a blob from its start. */
export async function readBlobRange({ top }: Repository, { id }: GitBlob, offset: number, length: number) {
  const git = spawn("git", ["cat-file", "blob", `${id}`], { cwd: top, stdio: ["ignore", "pipe", "ignore"] });
  const parts: Buffer[] = [];
  let at = 0;
  for await (const chunk of git.stdout as AsyncIterable<Buffer>) {
    if (at + chunk.length > offset)
      parts.push(chunk.subarray(Math.max(0, offset - at), offset + length - at));
    at += chunk.length;
    if (at >= offset + length) break;
  }
  git.kill();
  return Buffer.concat(parts);
}
