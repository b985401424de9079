// Images that an author drops on the page.
import { posix } from "node:path";
import type { Inputs } from "../inputs/inputs.js";
import { OverLimit } from "../limits.js";
import { BadPhoto } from "../photos/format.js";
import { render } from "../photos/render.js";
import { refuse } from "../problems.js";
import { md5 } from "../text/digest.js";

/** Jekyll passes over a folder with an underscore, so only the copy that `process` makes is served. */
const FOLDER = "_dayone_covers";

export interface Cover {
  /** From the site. */
  path: string;
  /** From the modifier, as a rule names it. */
  name: string;
  bytes: Buffer;
}

export async function cleanCover({ site, year }: Inputs, dropped: Buffer): Promise<Cover> {
  try {
    // Making thumbnails proves that it can be decoded.
    const { bytes, format } = await render(dropped, {
      maxEdge: site.settings.max_photo_size,
      thumbnails: true,
    });
    const path = site.inSource(FOLDER, String(year), `${md5(bytes).slice(0, 12)}.${format}`);
    return { path, name: posix.relative(`/${site.data.of(year)}`, `/${path}`), bytes };
  } catch (error) {
    if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
    const message = `that file ${error.message.replace(/\.$/, "")}.`;
    return refuse({ message, hint: "Choose a JPEG, PNG, WebP, GIF or HEIC." });
  }
}
