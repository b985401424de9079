import { refuse } from "../problems.js";
import { decode, withUnixLines } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { isRecord, jekyllJson, tryJson } from "../text/json.js";
import { type CategoryRecord, MANIFEST_VERSION, type Manifest, manifestSchema } from "./manifest-schema.js";
import { MANIFEST, processedName } from "./names.js";
import type { Site } from "./site.js";

/** What earlier runs published for a year. */
export interface Previous {
  file: string;
  /** None, one, or both sides of a merge conflict. */
  versions: Manifest[];
  categories: CategoryRecord[];
  /** Why the manifest must be rebuilt. Reads on from its name. */
  damage?: string;
}

const CONFLICT = /^<{7}.*\n([\s\S]*?)(?:^\|{7}.*\n[\s\S]*?)?^={7}\n([\s\S]*?)^>{7}.*\n?/gm;

export function readPrevious(site: Site, year: number): Previous {
  const dir = site.data.of(year);
  const file = `${dir}/${MANIFEST}`;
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
    const processed = isConflict ? site.files.read(`${dir}/${processedName(record.name)}`) : undefined;
    const fits = processed && digest(withUnixLines(processed)) === record.digests.processed;
    if (fits || (!records.has(record.name) && (processed || !isConflict))) records.set(record.name, record);
  }
  return { file, versions, categories: [...records.values()], damage };
}

function parseManifest(file: string, text: string): Manifest | undefined {
  const value = tryJson(text);
  if (isRecord(value) && Number(value.version) > MANIFEST_VERSION) {
    refuse({
      file,
      message: `is of version ${Number(value.version)}, from a newer dayone-jekyll than this one.`,
      hint: "Update dayone-jekyll and run again.",
    });
  }
  return manifestSchema.safeParse(value).data;
}

/** Through the schema, which fixes the order of the keys. */
export const writeManifest = (manifest: Manifest) => `${jekyllJson(manifestSchema.parse(manifest))}\n`;

export interface ListedFile {
  path: string;
  kind: "processed" | "photo" | "page";
  checksum?: string;
}

/** Every output that a manifest lists. */
export function listedFiles(site: Site, year: number, manifest: Manifest): ListedFile[] {
  const { categories } = manifest;
  const pages = [
    manifest.page,
    manifest.index,
    ...categories.flatMap(({ entries }) => entries.map(({ page }) => page)),
  ];
  return [
    ...categories.map(
      ({ name }): ListedFile => ({ kind: "processed", path: `${site.data.of(year)}/${processedName(name)}` }),
    ),
    ...pages.flatMap((page): ListedFile[] =>
      page ? [{ kind: "page", path: site.inSource(page.file) }] : [],
    ),
    ...categories.flatMap(({ photosDir, photos }) =>
      photos
        .flatMap((photo) => [photo, ...photo.thumbnails])
        .map(
          ({ file, checksum }): ListedFile => ({
            kind: "photo",
            path: site.inSource(photosDir, file),
            checksum,
          }),
        ),
    ),
  ];
}
