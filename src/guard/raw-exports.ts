import { lstatSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { groupBy } from "../base/collections.js";
import { isFolder, readRange } from "../base/files.js";
import { isRefusal, type Problem } from "../base/problems.js";
import { alsoAffects, shellWord } from "../base/words.js";
import {
  holdsDayOneData,
  looksLikeDatabase,
  looksLikeJournal,
  looksLikeZip,
  SNIFF_BYTES,
} from "../dayone/sniff.js";
import { fileSource, openZip } from "../dayone/zip.js";
import type { ByteSource } from "../dayone/zip-directory.js";
import { type BlobHead, filteredBlobs, type GitBlob, readBlobHeads, readBlobRange } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { classifyPath, EXPORTED_MEDIA, isRaw } from "../site/paths.js";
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
    if (await isRawContent(head.blob.path, blobSource(repository, head))) found.push(head.blob);
  }
  const filtered = filteredBlobs(repository, rest).filter((blob) => !found.includes(blob));
  const modified =
    filtered.length > 0 ? repository.run(["ls-files", "-z", "--modified"]).toString().split("\0") : [];
  for (const blob of filtered) {
    const source = unfilteredSource(repository, blob, modified.includes(blob.path));
    if (source && (await isRawContent(blob.path, source))) found.push(blob);
  }
  const media = groupBy(
    rest.filter((blob) => blob.id && isBesideJournal(repository, blob, found)),
    ({ path }) => posix.dirname(path),
  );
  // The media of an unpacked export are named by their folder, so that one line takes out any number of them.
  const paths = [...found.map(({ path }) => path), ...media.keys()];
  const command = `git rm --cached -f ${media.size > 0 ? "-r " : ""}-- ${paths.map((path) => shellWord(toPathspec(path))).join(" ")}`;
  const [first, ...others] = paths.map((path) => repository.inSite(path));
  if (first === undefined) return [];
  return [
    {
      file: first,
      message: `is a raw Day One export or part of one, with your locations and private notes, and git tracks it.${alsoAffects(others)}`,
      hint:
        `Take it out of git, and keep the file: ${command}\n` +
        "If it was ever pushed, rewrite the history. In a private repository, set commit_exports: true.",
    },
  ];
}

/** Whether a file is named and placed like a photo or video of an unpacked export, and that export's JSON is there. */
function isBesideJournal({ top }: Repository, { path }: GitBlob, journals: GitBlob[]): boolean {
  if (!EXPORTED_MEDIA.test(path)) return false;
  const folder = posix.dirname(posix.dirname(path));
  return journals.some((one) => posix.dirname(one.path) === folder) || holdsJournalJson(join(top, folder));
}

function holdsJournalJson(folder: string): boolean {
  const names = isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const jsons = names.filter((one) => one.isFile() && /\.json$/i.test(one.name));
  return jsons.some(({ name }) => looksLikeJournal(readRange(join(folder, name), 0, 65_536)));
}

/** Turns a path relative to the repository's top into one that works in the folder where git was called. */
export const toPathspec = (path: string) =>
  process.env.GIT_PREFIX || path.startsWith(":") ? `:/:${path}` : path;

const blobSource = (repository: Repository, { blob, size, bytes }: BlobHead): ByteSource => ({
  size,
  read: (offset, length) =>
    Math.min(offset + length, size) <= bytes.length
      ? bytes.subarray(offset, offset + length)
      : readBlobRange(repository, blob, offset, length),
});

/** What a filtered blob stands for. That is the file in the work tree, unless it has changed since it was staged. */
function unfilteredSource(
  repository: Repository,
  { id, path }: GitBlob,
  isModified: boolean,
): ByteSource | undefined {
  const bytes = isModified && repository.attempt(["cat-file", "--filters", `--path=${path}`, `${id}`]);
  if (bytes) return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
  const absolute = join(repository.top, path);
  const stats = lstatSync(absolute, { throwIfNoEntry: false });
  return stats?.isFile() ? fileSource({ absolute, size: stats.size }) : undefined;
}

const PIECE_BYTES = 64 * 1024 * 1024;

async function isRawContent(path: string, source: ByteSource): Promise<boolean> {
  const head = await source.read(0, Math.min(source.size, SNIFF_BYTES));
  if (looksLikeZip(head)) return holdsJournal(path, source, head);
  if (!looksLikeDatabase(head)) return looksLikeJournal(head);
  // A database's schema may lie anywhere in it.
  for (let at = 0; at < source.size; at += PIECE_BYTES) {
    if (holdsDayOneData(await source.read(at, Math.min(PIECE_BYTES + 64, source.size - at)))) return true;
  }
  return false;
}

async function holdsJournal(path: string, source: ByteSource, bytes: Buffer): Promise<boolean> {
  try {
    for (const member of await openZip(path, source)) {
      if (!/\.(json|sqlite3?|db)(-wal)?$/i.test(member.path)) continue;
      const chunks: Buffer[] = [];
      let length = 0;
      for await (const chunk of member.chunks()) {
        chunks.push(chunk);
        length += chunk.length;
        if (length >= SNIFF_BYTES) break;
      }
      const head = Buffer.concat(chunks);
      if (looksLikeDatabase(head) ? holdsDayOneData(head) : looksLikeJournal(head)) return true;
    }
    return false;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // A repair tool might open a zip that we can't, so a broken zip is judged by the file names in it.
    return /\.json|photos[\\/][0-9a-f]{32}/i.test(bytes.toString("latin1", 0, SNIFF_BYTES));
  }
}
