import { looksLikeJournal, looksLikeZip, SNIFF_BYTES } from "../dayone/sniff.js";
import { openZip } from "../dayone/zip.js";
import type { ByteSource } from "../dayone/zip-directory.js";
import { isExportPath, isUnpackedMedia } from "../inputs/find.js";
import { isRefusal, type Problem } from "../problems.js";
import type { Site } from "../site/site.js";
import { shellWord } from "../text/words.js";
import { type Blob, type Head, headsOf, readBlobRange } from "./blobs.js";
import type { Repository } from "./repository.js";

/** Errors for those blobs that are raw exports, by their place in the site or by their content. */
export async function rawExportsAmong(
  repository: Repository,
  blobs: Blob[],
  site?: Site,
): Promise<Problem[]> {
  if (site?.settings.commit_exports) return [];
  const isInPlace = ({ path, id }: Blob) => {
    const file = repository.inSite(path);
    const inYear = site?.data.split(file)?.rest ?? "";
    const isDatabase = /(^|\/)DayOne[^/]*\.sqlite(-wal)?$/i.test(path);
    return (
      id && (isDatabase || isExportPath(inYear) || (isUnpackedMedia(inYear) && !site?.photos.split(file)))
    );
  };
  const found = blobs.filter(isInPlace);
  const rest = blobs.filter((blob) => !isInPlace(blob));
  for await (const head of headsOf(repository, rest)) {
    if (looksLikeZip(head.bytes) ? await holdsJournal(repository, head) : looksLikeJournal(head.bytes)) {
      found.push(head.blob);
    }
  }
  return found.slice(0, 20).map(({ path }) => ({
    file: repository.inSite(path),
    message:
      "is a raw Day One export or part of one, with your locations and private notes, and git tracks it.",
    hint:
      `Take it out of git, and keep the file: git rm --cached -f -- ${shellWord(fromCaller(path))}\n` +
      "If it was ever pushed, rewrite the history. In a private repository, set commit_exports: true.",
  }));
}

/** A path from the top, as a pathspec that works from the folder where git was called. */
export const fromCaller = (path: string) =>
  process.env.GIT_PREFIX || path.startsWith(":") ? `:/:${path}` : path;

async function holdsJournal(repository: Repository, { blob, size, bytes }: Head): Promise<boolean> {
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
    // What we can't open, a repair tool may. So a broken zip is judged by the names in it.
    return /\.json|photos[\\/][0-9a-f]{32}/i.test(bytes.toString("latin1", 0, SNIFF_BYTES));
  }
}
