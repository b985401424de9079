import { decode } from "../base/decode.js";
import { isRecord, tryJson } from "../base/json.js";
import { refuse, unlessRefused } from "../base/problems.js";
import type { SiteFiles } from "./files.js";
import { committedFiles, conflictingContents, conflictSides, hasConflict } from "./git-files.js";
import {
  type CategoryRecord,
  type ImageRecord,
  MANIFEST_VERSION,
  type Manifest,
  manifestSchema,
  type PhotoRecord,
} from "./manifest-schema.js";
import type { Site } from "./site.js";
import type { SiteInfo } from "./site-info.js";

/** What earlier runs published for a year. */
export interface StoredManifest {
  file: string;
  /** None, one, or both sides of a merge conflict. */
  sides: Side[];
  categories: CategoryRecord[];
  /** Why the manifest must be rebuilt, in words that follow its file name. */
  damage?: string;
}

export interface Side {
  manifest: Manifest;
  /** For one side of a merge conflict: the files that this manifest describes. */
  files?: SiteFiles;
}

export function readManifest(
  site: Site,
  year: number,
  bytes = site.files.read(site.manifestFile(year)),
): StoredManifest {
  const file = site.manifestFile(year);
  if (!bytes) return { file, sides: [], categories: [] };

  const isConflict = hasConflict(bytes);
  const sides = (isConflict ? conflictSides(site, file) : [undefined]).flatMap((files) => {
    const manifest = parseManifest(file, decode(files?.read(file) ?? bytes).text);
    return manifest ? { manifest: { ...manifest, year }, files } : [];
  });
  const damage = isConflict ? "has merge conflict markers" : sides.length === 0 ? "is damaged" : undefined;
  return withCategories(site, { file, sides, damage }, year);
}

/** If a category's file is gone from a damaged year, a merge or the author has removed that category. */
function withCategories(
  site: Site,
  stored: Omit<StoredManifest, "categories">,
  year: number,
): StoredManifest {
  const records = stored.sides
    .flatMap(({ manifest }) => manifest.categories)
    .filter(({ name }) => !stored.damage || site.files.has(site.processedFile(year, name)));
  const categories = records.filter((record) => record === records.find(({ name }) => name === record.name));
  return { ...stored, categories };
}

/** The last commit's manifest, in place of one that is `lost`. It remembers the take-downs and the exports' dates. */
export function readCommittedManifest(
  site: Site,
  lost: StoredManifest,
  year: number,
): StoredManifest | undefined {
  const { file, damage = "is missing" } = lost;
  const files = committedFiles(site.disk);
  const bytes = files?.read(file);
  const manifest = bytes && parseManifest(file, decode(bytes).text);
  return (
    manifest &&
    withCategories(site, { file, damage, sides: [{ manifest: { ...manifest, year }, files }] }, year)
  );
}

/** Both sides of the manifest's conflict, if it has been resolved and not yet committed. */
export function readResolvedSides(site: Site, year: number): Manifest[] {
  const file = site.manifestFile(year);
  return conflictingContents(site.disk, file).flatMap(
    (bytes) => parseManifest(file, decode(bytes).text) ?? [],
  );
}

function parseManifest(file: string, text: string): Manifest | undefined {
  const value = tryJson(text);
  if (isRecord(value) && Number(value.version) > MANIFEST_VERSION) {
    const message = `is of version ${Number(value.version)}, from a newer dayone-jekyll than this one.`;
    refuse({ file, message, hint: "Update dayone-jekyll and run again." });
  }
  return manifestSchema.safeParse(value).data;
}

/** A year with nothing to publish or remember has no manifest. */
export const isBlank = ({ categories, history, exported, removed }: Manifest) =>
  categories.length === 0 && !history && !exported && !removed;

export const PAGE_MARK = "# Written by dayone-jekyll, and overwritten by its next run.";

/** A page is ours to overwrite or delete only while it says so. */
export const isOurPage = (bytes: Buffer) => bytes.subarray(0, 200).includes(PAGE_MARK);

const photoWithThumbnails = (photo: PhotoRecord): ImageRecord[] => [photo, ...photo.thumbnails];

export interface ListedFile {
  path: string;
  kind: "processed" | "photo" | "page" | "other";
  checksum?: string;
}

/** Every output that a manifest lists. */
export function listedFiles(site: SiteInfo, manifest: Manifest): ListedFile[] {
  const { year, page, index, files = [], categories } = manifest;
  const processed = categories.flatMap(({ name, digests }) => [
    site.processedFile(year, name),
    ...(digests.full ? [site.fullFile(year, name)] : []),
  ]);
  const pages = [page, index, ...categories.flatMap(({ entries }) => entries.map((entry) => entry.page))];
  const images = categories.flatMap(({ photosDir, photos }) =>
    photos
      .flatMap(photoWithThumbnails)
      .map(({ file, checksum }) => ({ path: site.inSource(photosDir, file), checksum })),
  );
  return [
    ...processed.map((path) => ({ kind: "processed" as const, path })),
    ...pages.flatMap((one) => (one ? { kind: "page" as const, path: site.inSource(one.file) } : [])),
    ...images.map((image) => ({ kind: "photo" as const, ...image })),
    ...files.map(({ file, checksum }) => ({ kind: "other" as const, path: site.inSource(file), checksum })),
  ];
}

/** Every path that these years' manifests list. A manifest that can't be read lists nothing here. */
export function listedPaths(site: Site, years: number[]): string[] {
  const sides = years.flatMap((year) => unlessRefused(() => readManifest(site, year).sides) ?? []);
  const files = sides.flatMap(({ manifest }) => listedFiles(site, manifest));
  return files.map(({ path }) => path);
}
