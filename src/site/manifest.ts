import { decode, withUnixLines } from "../base/decode.js";
import { digest } from "../base/digest.js";
import { isRecord, tryJson } from "../base/json.js";
import { refuse, unlessRefused } from "../base/problems.js";
import {
  type CategoryRecord,
  type ImageRecord,
  MANIFEST_VERSION,
  type Manifest,
  manifestSchema,
  type PhotoRecord,
} from "./manifest-schema.js";
import type { Site } from "./site.js";

/** What earlier runs published for a year. */
export interface StoredManifest {
  file: string;
  /** None, one, or both sides of a merge conflict. */
  versions: Manifest[];
  categories: CategoryRecord[];
  /** Why the manifest must be rebuilt, in words that follow its file name. */
  damage?: string;
}

export const isAsRecorded = (processed: Buffer, { digests }: CategoryRecord) =>
  digest(withUnixLines(processed)) === digests.processed;

const CONFLICT = /^<{7}.*\n([\s\S]*?)(?:^\|{7}.*\n[\s\S]*?)?^={7}\n([\s\S]*?)^>{7}.*\n?/gm;

export function readManifest(site: Site, year: number): StoredManifest {
  const file = site.manifestFile(year);
  const bytes = site.files.read(file);
  if (!bytes) return { file, versions: [], categories: [] };

  const text = decode(bytes).text.replaceAll("\r\n", "\n");
  const isConflict = /^(<{7}|={7}|>{7})/m.test(text);
  const sides = isConflict ? ["$1", "$2"].map((side) => text.replace(CONFLICT, side)) : [text];
  const versions = sides.flatMap((side) => parseManifest(file, side) ?? []);
  const damage = isConflict ? "has merge conflict markers" : versions.length === 0 ? "is damaged" : undefined;

  // Where the sides of a conflict disagree, the one that fits the processed file is right.
  const records = new Map<string, CategoryRecord>();
  for (const record of versions.flatMap(({ categories }) => categories)) {
    const processed = isConflict ? site.files.read(site.processedFile(year, record.name)) : undefined;
    const fits = processed && isAsRecorded(processed, record);
    if (fits || (!records.has(record.name) && (processed || !isConflict))) records.set(record.name, record);
  }
  return { file, versions, categories: [...records.values()], damage };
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
export const isBlank = ({ categories, history }: Manifest) => categories.length === 0 && !history;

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
export function listedFiles(site: Site, year: number, manifest: Manifest): ListedFile[] {
  const { page, index, files = [], categories } = manifest;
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
  const files = years.flatMap((year) => {
    const versions = unlessRefused(() => readManifest(site, year).versions) ?? [];
    return versions.flatMap((version) => listedFiles(site, year, version));
  });
  return files.map(({ path }) => path);
}
