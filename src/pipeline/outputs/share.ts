import { posix } from "node:path";
import { checksum, digest } from "../../base/digest.js";
import type { DrawnCover } from "../../photos/drawn-cover.js";
import { BadPhoto } from "../../photos/format.js";
import type { ShareText } from "../../photos/lettering.js";
import { MAX_SHARE_COVERS, shareImage } from "../../photos/share.js";
import type { Manifest } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { readWords } from "../../site/words.js";
import { bestCovers } from "../review/covers.js";
import { drawnCover } from "../review/drawn.js";
import type { Section } from "../review/sections.js";
import type { Change } from "./changes.js";
import { type Output, type YearToPublish, yearSections } from "./output.js";

/** With more covers than this, the letters on a drawn one are too small to read. */
const MOST_WITH_DRAWN = 8;

/** Relative to the source. It has the year in its name, since years may share their photo folder. */
const sharePath = (site: Site, year: number) => posix.join(site.photosDir(year), `dayone-share-${year}.jpeg`);

export const findShareImage = (site: Site, { year, files }: Manifest) =>
  files?.find(({ file }) => file === sharePath(site, year))?.file;

/**
 * The year's picture for link previews. It is remade only when its covers or words change, because another machine
 * may encode the same picture to other bytes.
 */
export const shareFile: Output = async (toPublish, manifest) => {
  const { site, year, previous, stager } = toPublish;
  const content = shareContent(toPublish, manifest);
  if (!content) return { changes: [] };
  const { covers, drawn, text } = content;
  const recipe = digest(
    JSON.stringify([covers.map((cover) => `${cover.file} ${cover.checksum}`), text, ...drawn]),
  );
  const file = sharePath(site, year);
  const path = site.inSource(file);
  const withShareImage = (sum: string) => ({
    ...manifest,
    files: [...(manifest.files ?? []), { file, checksum: sum, recipe }],
  });

  const current = previous.sides
    .flatMap(({ manifest: { files = [] } }) => files)
    .find((old) => old.file === file && old.recipe === recipe && site.files.matches(path, old.checksum));
  if (current) return { changes: [], manifest: withShareImage(current.checksum) };

  const pictures = covers.flatMap((cover) => stager.read(cover.path) ?? []);
  // A dry run keeps no new photo, and only has to know that the picture changes.
  const isUnread = pictures.length === 0 && covers.length > 0;
  const isDryRun = isUnread && toPublish.photos.all.some(({ changes = [] }) => changes.some(isDryRunWrite));
  const bytes = isDryRun
    ? Buffer.alloc(0)
    : !isUnread && (await tryShareImage([...pictures, ...drawn], text));
  if (!bytes) {
    const message = "is not made, since the year's published covers can't be read.";
    return {
      changes: [],
      warnings: [{ file: path, message, hint: "Restore them from git, and run again." }],
    };
  }
  return { changes: await stager.put(path, bytes, "photo"), manifest: withShareImage(checksum(bytes)) };
};

/** What the share image shows. Undefined if the year has none. */
export function shareContent(toPublish: YearToPublish, manifest: Manifest) {
  const { site, year } = toPublish;
  const sections = site.settings.share_image ? yearSections(toPublish, manifest) : [];
  const best = bestCovers(sections.flatMap(({ items }) => items));
  if (best.length === 0) return undefined;
  const covers = best.slice(0, MAX_SHARE_COVERS).flatMap(({ cover, place: [category] }) => {
    if (!cover) return [];
    const image = cover.thumbnails.at(-1) ?? cover;
    return { ...image, path: site.inSource(manifest.categories[category]?.photosDir ?? "", image.file) };
  });
  const drawn = best
    .slice(covers.length, MOST_WITH_DRAWN)
    .flatMap((item) => (item.cover ? [] : drawnCover(item)));
  return { covers, drawn, text: shareText(site, year, sections) };
}

function shareText(site: Site, year: number, sections: Section[]): ShareText {
  const words = readWords(site);
  const counts = sections.flatMap(({ heading, items }) =>
    items.length > 0 ? { label: heading, count: items.length } : [],
  );
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  return {
    title: words.review,
    year,
    total: total === 1 ? words.one_entry : words.total.replaceAll("%count", String(total)),
    counts,
  };
}

const isDryRunWrite = ({ staged }: Change) => staged === "";

async function tryShareImage(
  pictures: (Buffer | DrawnCover)[],
  text: ShareText,
): Promise<Buffer | undefined> {
  try {
    return await shareImage(pictures, text);
  } catch (error) {
    if (error instanceof BadPhoto) return undefined;
    throw error;
  }
}
