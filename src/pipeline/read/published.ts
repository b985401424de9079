// Reads what a site publishes now, from the work tree, git's index or a commit.

import { groupBy, memoized } from "../../base/collections.js";
import { digest } from "../../base/digest.js";
import { withUnixLines } from "../../base/lines.js";
import { type Problem, unlessRefused } from "../../base/problems.js";
import { parseFull, parseProcessed, publishedEntries } from "../../site/data-files.js";
import type { SiteFiles } from "../../site/files.js";
import { readMemory, type TakenDown } from "../../site/history.js";
import { readCommittedManifest, readManifest, readResolvedSides } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import { originalMd5, type PublishedPhoto, PublishedPhotos } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import type { ProcessedFile, PublishedYear, SiteFacts, StoredCategory } from "./facts.js";

export const nothingPublished = (file: string): PublishedYear => ({
  file,
  sides: [],
  categories: [],
  published: [],
  processed: [],
  photos: new PublishedPhotos([]),
  lostTakeDowns: new Map(),
});

/** Every year that can be read, for a comparison. */
export const readPublishedYears = (site: Site) =>
  site.data.years(site.files).map((year) => ({
    year,
    previous: unlessRefused(() => readPublished(site, year)) ?? nothingPublished(site.manifestFile(year)),
  }));

/** `contents` gains the bytes of each file that is read. */
export function readPublished(
  site: Site,
  year: number,
  contents: SiteFacts["contents"] = new Map(),
  hasExports = false,
): PublishedYear {
  const own = openFiles(site.files, contents);
  const inFolder = readManifest(site, year, own.bytes(site.manifestFile(year)));
  const processedFiles = site.categoryFiles(year, "processed");
  // A year with nothing left in its folder was removed on purpose.
  const isLost = inFolder.sides.length === 0 && (inFolder.damage || hasExports || processedFiles.length > 0);
  const { file, damage, categories, ...stored } =
    (isLost && readCommittedManifest(site, inFolder, year)) || inFolder;
  const photos: PublishedPhoto[] = [];
  const sides = stored.sides.map(({ manifest, files }) => {
    const side = files ? openFiles(files, new Map()) : own;
    const readCategory = (record: CategoryRecord) => {
      const dir = site.inSource(record.photosDir);
      const present = record.photos.filter((photo) => side.has(dir, photo.file));
      photos.push(...present.map((one) => ({ md5: originalMd5(one), dir, record: one, files: side.files })));
      return storedCategory(site, year, record, side, new Set(present.map((photo) => photo.file)));
    };
    return { manifest, categories: manifest.categories.map(readCategory) };
  });
  return {
    file,
    damage,
    sides,
    categories,
    published: sides.flatMap((side) => side.categories).filter(({ record }) => categories.includes(record)),
    processed: processedFiles.flatMap((one): ProcessedFile | [] => {
      const content = own.processed(one.file);
      return content ? { ...one, ...content } : [];
    }),
    photos: new PublishedPhotos(photos),
    lostTakeDowns: damage || sides.length === 0 ? new Map() : readLostTakeDowns(site, year),
  };
}

/** What only one side of a conflict took down. Choosing a side, as with `git checkout --ours`, would forget that. */
function readLostTakeDowns(site: Site, year: number): Map<string, TakenDown> {
  const sides = readResolvedSides(site, year).map((manifest) =>
    readMemory(manifest, () => undefined).history.filter((past) => past.state === "takenDown"),
  );
  const byId = groupBy(sides.flat(), ({ id }) => id);
  return new Map([...byId].flatMap(([id, [only, other]]) => (only && !other ? [[id, only] as const] : [])));
}

/** Reads and parses each file once, and lists each folder once. */
function openFiles(files: SiteFiles, contents: SiteFacts["contents"]) {
  const namesIn = memoized((dir: string) => new Set(files.list(dir)));
  const bytes = (path: string) => {
    if (!contents.has(path)) contents.set(path, files.read(path));
    return contents.get(path);
  };
  const processed = memoized((path: string) => {
    const content = bytes(path);
    if (!content) return undefined;
    const { data, error } = parseProcessed(content);
    return {
      digest: digest(withUnixLines(content)),
      entries: data?.entries,
      misfit: error?.issues[0]?.path.join("."),
    };
  });
  // A disk may list a name in another letter case or Unicode form.
  const has = (dir: string, name: string) => namesIn(dir).has(name) || files.has(`${dir}/${name}`);
  return { files, bytes, processed, has };
}

function storedCategory(
  site: Site,
  year: number,
  record: CategoryRecord,
  side: ReturnType<typeof openFiles>,
  photos: Set<string>,
): StoredCategory {
  const { name, digests } = record;
  const [file, fullFile] = [site.processedFile(year, name), site.fullFile(year, name)];
  const processed = side.processed(file);
  const full = digests.full ? side.bytes(fullFile) : undefined;
  const entries = processed?.entries?.length === record.entries.length ? processed.entries : [];
  const category = { record, entries, bodies: full && parseFull(full) };

  const findFault = (): Problem | undefined => {
    if (!processed) return { file, message: "is gone" };
    if (processed.digest !== digests.processed || entries.length !== record.entries.length)
      return { file, message: "is not what the manifest records", hint: " Edits belong in the modifier." };
    // Dropping the whole entries publishes less, so it needs no export.
    const needsFull = digests.full && site.settings.full_entries;
    if (needsFull && !full) return { file: fullFile, message: "is gone" };
    if (needsFull && full && digest(withUnixLines(full)) !== digests.full)
      return { file: fullFile, message: "is not what the manifest records" };
    const shown = publishedEntries(category).flatMap(({ photo, body = [] }) => [
      ...(photo ? [photo] : []),
      ...body.flatMap((part) => (needsFull && "photo" in part ? part.photo : [])),
    ]);
    const missing = shown.find((photo) => !photos.has(photo));
    return missing
      ? { file: site.inSource(record.photosDir, missing), message: "is a published photo that is missing" }
      : undefined;
  };
  return { ...category, fault: findFault() };
}
