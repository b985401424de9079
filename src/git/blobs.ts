import { spawn } from "node:child_process";
import { SNIFF_BYTES } from "../dayone/sniff.js";
import type { Repository } from "./repository.js";

/** A file in git's index. */
export interface Blob {
  /** From the top of the repository. */
  path: string;
  /** Undefined for a staged deletion. */
  id: string | undefined;
  isLink?: boolean;
}

const fields = (output: Buffer) => output.toString().split("\0").slice(0, -1);

/** All files in the index, without submodules. */
export function trackedBlobs(repository: Repository): Blob[] {
  return fields(repository.run(["ls-files", "--stage", "-z"])).flatMap((line) => {
    const [mode, id] = line.split(" ", 2);
    const path = line.slice(line.indexOf("\t") + 1);
    return mode === "160000" ? [] : { path, id, isLink: mode === "120000" };
  });
}

/** What the next commit adds, changes or deletes. */
export function stagedBlobs(repository: Repository): Blob[] {
  const args = ["diff", "--cached", "--raw", "-z", "--no-renames", "--no-abbrev", "--no-relative"];
  const lines = fields(repository.run(args));
  return lines.flatMap((line, at) => {
    if (at % 2 === 1) return [];
    const [, mode = "", , id] = line.split(" ");
    return { path: lines[at + 1] as string, id: /^1[02]0/.test(mode) ? id : undefined };
  });
}

export interface Head {
  blob: Blob;
  size: number;
  /** The first bytes, and all of a small file. */
  bytes: Buffer;
}

const BATCH_BYTES = 64 * 1024 * 1024;

/** The start of each blob, in a bounded amount of memory. Deletions are passed over. */
export async function* headsOf(repository: Repository, all: Blob[]): AsyncGenerator<Head> {
  const blobs = all.filter(({ id }) => id);
  if (blobs.length === 0) return;
  const ids = (list: Blob[]) => list.map(({ id }) => `${id}\n`).join("");
  const sizes = repository
    .run(["cat-file", "--batch-check=%(objectsize)"], ids(blobs))
    .toString()
    .split("\n");

  let batch: Omit<Head, "bytes">[] = [];
  let total = 0;
  function* flush() {
    const output = repository.run(["cat-file", "--batch"], ids(batch.map(({ blob }) => blob)));
    let at = 0;
    for (const { blob, size } of batch) {
      const start = output.indexOf("\n", at) + 1;
      yield { blob, size, bytes: output.subarray(start, start + size) };
      at = start + size + 1;
    }
    [batch, total] = [[], 0];
  }
  for (const [at, blob] of blobs.entries()) {
    const size = Number(sizes[at]);
    // A partial clone may not have the object.
    if (Number.isNaN(size)) continue;
    if (size > BATCH_BYTES)
      yield { blob, size, bytes: await readBlobRange(repository, blob, 0, SNIFF_BYTES) };
    else {
      batch.push({ blob, size });
      total += size;
      if (total > BATCH_BYTES) yield* flush();
    }
  }
  if (batch.length > 0) yield* flush();
}

/** git can only stream a blob from its start. */
export async function readBlobRange({ top }: Repository, { id }: Blob, offset: number, length: number) {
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
