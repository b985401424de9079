import { checksum, digest } from "../../base/digest.js";
import type { Warning } from "../../base/report.js";
import type { DrawnCover } from "../../photos/drawn-cover.js";
import { BadPhoto } from "../../photos/format.js";
import type { ShareText } from "../../photos/lettering.js";
import { shareImage } from "../../photos/share.js";
import type { FileRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import type { BuiltYear } from "../build/year.js";
import { shareContent, sharePath } from "../plan/share.js";
import type { FileChange, Stager } from "../write/stager.js";

export interface ShareImage {
  /** Absent if the year has no share image. */
  record?: FileRecord;
  changes: FileChange[];
  warnings: Warning[];
}

/**
 * The year's picture for link previews. It is remade only when its covers or words change, because another machine
 * may encode the same picture to other bytes.
 */
export async function makeShareImage(site: Site, built: BuiltYear, stager: Stager): Promise<ShareImage> {
  const content = shareContent(built);
  if (!content) return { changes: [], warnings: [] };
  const { covers, drawn, text } = content;
  const { year, folder } = built.input;
  const recipe = digest(
    JSON.stringify([covers.map((cover) => `${cover.file} ${cover.checksum}`), text, ...drawn]),
  );
  const file = sharePath(site, year);
  const path = site.inSource(file);

  const record = folder.previous.sides
    .flatMap(({ manifest: { files = [] } }) => files)
    .find((old) => old.file === file && old.recipe === recipe && site.files.matches(path, old.checksum));
  if (record) return { record, changes: [], warnings: [] };

  const pictures = covers.flatMap((cover) => stager.read(cover.path) ?? []);
  const isUnread = pictures.length === 0 && covers.length > 0;
  // A dry run keeps no new photo, and only has to know that the picture changes.
  const bytes = isUnread
    ? stager.isDryRun && Buffer.alloc(0)
    : await tryShareImage([...pictures, ...drawn], text);
  if (!bytes) {
    const message = "is not made, since the year's published covers can't be read.";
    return {
      changes: [],
      warnings: [{ file: path, message, hint: "Restore them from git, and run again." }],
    };
  }
  const changes = await stager.put(path, bytes, "photo");
  return { record: { file, checksum: checksum(bytes), recipe }, changes, warnings: [] };
}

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
