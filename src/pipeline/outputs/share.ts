import { posix } from "node:path";
import { checksum, digest } from "../../base/digest.js";
import { BadPhoto } from "../../photos/format.js";
import { MAX_SHARE_COVERS, shareImage } from "../../photos/share.js";
import type { Site } from "../../site/site.js";
import { bestCovers } from "../review/covers.js";
import type { Change } from "./changes.js";
import { type Output, yearSections } from "./output.js";

/** Relative to the source. It has the year in its name, since years may share their photo folder. */
export const sharePath = (site: Site, year: number) =>
  posix.join(site.photosDir(year), `dayone-share-${year}.jpeg`);

/**
 * The year's picture for link previews. It is remade only when its covers change, because another machine
 * may encode the same picture to other bytes.
 */
export const shareFile: Output = async (toPublish, manifest) => {
  const { site, year, previous, stager } = toPublish;
  const best = site.settings.share_image ? bestCovers(yearSections(toPublish, manifest)) : [];
  if (best.length === 0) return { changes: [] };
  const covers = best.slice(0, MAX_SHARE_COVERS).map(({ cover, place: [category] }) => {
    const image = cover.thumbnails.at(-1) ?? cover;
    return { ...image, path: site.inSource(manifest.categories[category]?.photosDir ?? "", image.file) };
  });
  const recipe = digest(covers.map((cover) => `${cover.file} ${cover.checksum}`).join("\n"));
  const file = sharePath(site, year);
  const path = site.inSource(file);
  const withShareImage = (sum: string) => ({
    ...manifest,
    files: [...(manifest.files ?? []), { file, checksum: sum, recipe }],
  });

  const current = previous.versions
    .flatMap(({ files = [] }) => files)
    .find((old) => old.file === file && old.recipe === recipe && site.files.matches(path, old.checksum));
  if (current) return { changes: [], manifest: withShareImage(current.checksum) };

  const pictures = covers.flatMap((cover) => stager.read(cover.path) ?? []);
  // A dry run keeps no new photo, and only has to know that the picture changes.
  const isDryRun =
    pictures.length === 0 && toPublish.photos.all.some(({ changes = [] }) => changes.some(isDryRunWrite));
  const bytes = isDryRun ? Buffer.alloc(0) : await tryShareImage(pictures);
  if (!bytes) {
    const message = "is not made, since the year's published covers can't be read.";
    return {
      changes: [],
      warnings: [{ file: path, message, hint: "Restore them from git, and run again." }],
    };
  }
  return { changes: await stager.put(path, bytes, "photo"), manifest: withShareImage(checksum(bytes)) };
};

const isDryRunWrite = ({ staged }: Change) => staged === "";

async function tryShareImage(pictures: Buffer[]): Promise<Buffer | undefined> {
  try {
    return pictures.length > 0 ? await shareImage(pictures) : undefined;
  } catch (error) {
    if (error instanceof BadPhoto) return undefined;
    throw error;
  }
}
