// A year's outputs as the next run would write them. They are kept in memory, and no photo is encoded.

import { posix } from "node:path";
import { decode } from "../../../base/decode.js";
import { tryJson } from "../../../base/json.js";
import { OverLimit } from "../../../base/limits.js";
import type { Photo } from "../../../dayone/photo-index.js";
import { BadPhoto } from "../../../photos/format.js";
import { type Rendered, render } from "../../../photos/render.js";
import { fitted, thumbnailSizes } from "../../../photos/sizes.js";
import { buildYear, type RuledYear } from "../../../pipeline/build/year.js";
import { eachPhoto, photoQueue } from "../../../pipeline/photos/year-photos.js";
import { planYear } from "../../../pipeline/plan/plan.js";
import { shareContent } from "../../../pipeline/plan/share.js";
import { listedFiles } from "../../../site/manifest.js";
import type { Manifest } from "../../../site/manifest-schema.js";
import type { Site } from "../../../site/site.js";
import { parseDocuments } from "../../../site/yaml.js";

export interface Sketch {
  site: Site;
  manifest: Manifest;
  /** A file as the run would leave it. */
  read(path: string): Buffer | undefined;
  /** Jekyll's `site.data`, without any export or modifier. */
  data: object;
  /** The year's photos and thumbnails, by their path in the site. */
  photos: Map<string, Photo>;
  share: ReturnType<typeof shareContent>;
}

type Measured = Pick<Rendered, "format" | "width" | "height">;

/** `measured` keeps the sizes of new photos from one sketch to the next. */
export async function sketchYear(
  site: Site,
  ruled: RuledYear,
  measured: Map<string, Measured>,
): Promise<Sketch> {
  const photos = new Map<string, Photo>();
  const results = await eachPhoto(ruled, photoQueue(), async (md5, photo, old) => {
    const known = old?.record ?? measured.get(md5) ?? (await measure(photo));
    if (!known) return {};
    if ("format" in known) measured.set(md5, known);
    const size = fitted(known, site.settings.max_photo_size);
    const file = "format" in known ? (photo.keptName ?? `${md5}.${known.format}`) : known.file;
    const thumbnails = (site.settings.thumbnails ? thumbnailSizes(size) : []).map((small) => ({
      ...small,
      file: `${md5}-${small.width}.webp`,
      checksum: "",
    }));
    for (const name of [file, ...thumbnails.map((small) => small.file)])
      photos.set(`${site.photos.of(ruled.decided.input.year)}/${name}`, { ...photo, md5 });
    return { record: { ...size, file, checksum: "", scaled: false, cleaner: 0, moments: [], thumbnails } };
  });
  const built = buildYear(ruled, results);
  const { files, manifest } = planYear(built);
  const planned = new Map(files.map(({ path, text }) => [path, Buffer.from(text)]));
  const read = (path: string) => planned.get(path) ?? site.files.read(path);
  return {
    site,
    manifest,
    read,
    data: siteData(site, manifest, read),
    photos,
    share: shareContent(built),
  };
}

/** Without scaling or thumbnails, only a HEIC has to be decoded. Undefined for a photo that won't be published. */
async function measure(photo: Photo): Promise<Measured | undefined> {
  try {
    const bytes = await photo.file?.read();
    const made = bytes && (await render(bytes, { maxEdge: null, thumbnails: false }));
    return made && { format: made.format, width: made.width, height: made.height };
  } catch (error) {
    if (error instanceof BadPhoto || error instanceof OverLimit) return undefined;
    throw error;
  }
}

function siteData(site: Site, manifest: Manifest, read: Sketch["read"]): object {
  const own = [site.manifestFile(manifest.year), ...listedFiles(site, manifest).map(({ path }) => path)];
  const others = site.files
    .walk(site.jekyllData)
    .map((path) => `${site.jekyllData}/${path}`)
    .filter((path) => {
      const { kind, year } = site.classify(path);
      return (
        year === undefined || (year !== manifest.year && ["manifest", "processed", "data"].includes(kind))
      );
    });
  const data: Record<string, unknown> = Object.create(null);
  for (const path of [...own, ...others].sort()) {
    const [, name, type] = /^(?!\.\.)(.*)\.(json|ya?ml)$/.exec(posix.relative(site.jekyllData, path)) ?? [];
    if (!name) continue;
    // Jekyll keeps only these characters in a key.
    const keys = name.split("/").map((part) => part.replace(/[^\w\s-]/g, "").replace(/\s+/g, "_"));
    let folder = data;
    for (const key of keys.slice(0, -1)) {
      folder[key] ??= Object.create(null);
      folder = Object(folder[key]);
    }
    const { text } = decode(read(path) ?? Buffer.alloc(0));
    folder[keys.at(-1) ?? ""] = type === "json" ? tryJson(text) : parseDocuments(text)[0]?.toJS();
  }
  return data;
}
