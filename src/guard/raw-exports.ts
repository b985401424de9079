import { isRefusal, type Problem } from "../base/problems.js";
import { shellWord } from "../base/words.js";
import { looksLikeJournal, looksLikeZip, SNIFF_BYTES } from "../dayone/sniff.js";
import { openZip } from "../dayone/zip.js";
import type { ByteSource } from "../dayone/zip-directory.js";
import { type BlobHead, type GitBlob, readBlobHeads, readBlobRange } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { classifyPath, isRaw } from "../site/paths.js";
import type { Site } from "../site/site.js";

/** Reports the blobs that are raw exports, going by their path or their content. */
export async function findRawExports(
  repository: Repository,
  blobs: GitBlob[],
  site?: Site,
): Promise<Problem[]> {
  if (site?.settings.commit_exports) return [];
  const hasRawPath = ({ path, id }: GitBlob) =>
    id && isRaw(classifyPath(repository.inSite(path), site?.layout));
  const found = blobs.filter(hasRawPath);
  const rest = blobs.filter((blob) => !hasRawPath(blob));
  for await (const head of readBlobHeads(repository, rest, SNIFF_BYTES)) {
    if (looksLikeZip(head.bytes) ? await holdsJournal(repository, head) : looksLikeJournal(head.bytes)) {
      found.push(head.blob);
    }
  }
  return found.slice(0, 20).map(({ path }) => ({
    file: repository.inSite(path),
    message:
      "is a raw Day One export or part of one, with your locations and private notes, and git tracks it.",
    hint:
      `Take it out of git, and keep the file: git rm --cached -f -- ${shellWord(toPathspec(path))}\n` +
      "If it was ever pushed, rewrite the history. In a private repository, set commit_exports: true.",
  }));
}

/** Turns a path relative to the repository's top into one that works in the folder where git was called. */
export const toPathspec = (path: string) =>
  process.env.GIT_PREFIX || path.startsWith(":") ? `:/:${path}` : path;

async function holdsJournal(repository: Repository, { blob, size, bytes }: BlobHead): Promise<boolean> {
  const source: ByteSource = {
    size,
    read: (offset, length) =>
      Math.min(offset + length, size) <= bytes.length
        ? bytes.subarray(offset, offset + length)
        : readBlobRange(repository, blob, offset, length),
  };
  try {
    for (const member of await openZip(blob.path, source)) {
      if (!/\.json$/i.test(member.path)) continue;
      const chunks: Buffer[] = [];
      let length = 0;
      for await (const chunk of member.chunks()) {
        chunks.push(chunk);
        length += chunk.length;
        if (length >= SNIFF_BYTES) break;
      }
      if (looksLikeJournal(Buffer.concat(chunks))) return true;
    }
    return false;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // A repair tool might open a zip that we can't, so a broken zip is judged by the file names in it.
    return /\.json|photos[\\/][0-9a-f]{32}/i.test(bytes.toString("latin1", 0, SNIFF_BYTES));
  }
}
