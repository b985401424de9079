import { posix } from "node:path";
import type { ShareText } from "../../photos/lettering.js";
import { MAX_SHARE_COVERS } from "../../photos/share.js";
import type { Manifest } from "../../site/manifest-schema.js";
import type { SiteInfo } from "../../site/site-info.js";
import type { BuiltYear } from "../build/year.js";
import type { Templates } from "../read/facts.js";
import { bestCovers } from "../review/covers.js";
import { drawnCover } from "../review/drawn.js";
import type { Section } from "../review/sections.js";
import { yearRecords, yearSections } from "./output.js";

/** With more covers than this, the letters on a drawn one are too small to read. */
const MOST_WITH_DRAWN = 8;

/** Relative to the source. It has the year in its name, since years may share their photo folder. */
export const sharePath = (site: SiteInfo, year: number) =>
  posix.join(site.photosDir(year), `dayone-share-${year}.jpeg`);

export const findShareImage = (site: SiteInfo, { year, files }: Manifest) =>
  files?.find(({ file }) => file === sharePath(site, year))?.file;

/** What the share image shows. Undefined if the year has none. */
export function shareContent(built: BuiltYear) {
  const { site, year, facts } = built.input;
  const records = yearRecords(built);
  const sections = site.settings.share_image ? yearSections(built, records) : [];
  const best = bestCovers(sections.flatMap(({ items }) => items));
  if (best.length === 0) return undefined;
  const covers = best.slice(0, MAX_SHARE_COVERS).flatMap(({ cover, place: [category] }) => {
    if (!cover) return [];
    const image = cover.thumbnails.at(-1) ?? cover;
    return { ...image, path: site.inSource(records[category]?.photosDir ?? "", image.file) };
  });
  const drawn = best
    .slice(covers.length, MOST_WITH_DRAWN)
    .flatMap((item) => (item.cover ? [] : drawnCover(item)));
  return { covers, drawn, text: shareText(facts.templates, year, sections) };
}

function shareText({ words }: Templates, year: number, sections: Section[]): ShareText {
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
