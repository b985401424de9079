import { posix } from "node:path";
import { choosePhoto } from "../cards/card.js";
import type { JournalEntries } from "../dayone/entries.js";
import type { Photo } from "../dayone/photo-index.js";
import type { FindPhoto } from "../modifiers/actions.js";
import { formatOf } from "../photos/format.js";
import { isRefusal, refuse } from "../problems.js";
import { PHOTO } from "../site/names.js";
import type { Site } from "../site/site.js";
import { md5 } from "../text/digest.js";
import { quote } from "../text/words.js";
import { isExportPath } from "./find.js";
import type { Inputs } from "./inputs.js";

const HINT =
  'Give "", the file name of a photo in the export, or the path of an image in the site, from the modifier.';

/** Finds what a rule's `photo` names: a photo in the export, or else an image in the site. */
export function rulePhotos({ site, year, published }: Inputs, { photos }: JournalEntries): FindPhoto {
  return (name) => {
    const fail = (why: string, hint = HINT) => refuse({ message: `the photo ${quote(name)} ${why}`, hint });
    const inExport = /^(photos\/)?[^/\\]+$/i.test(name) ? photos.named(name) : undefined;
    if (inExport?.isPrivate) {
      const hint = "Choose another, or move it above the rule.";
      fail("is private: a private note or a private entry shows it.", hint);
    }
    return choosePhoto([inExport?.photo ?? siteImage(site, year, name, fail)], published.has);
  };
}

function siteImage(site: Site, year: number, name: string, fail: (why: string, hint?: string) => never) {
  const path = posix.join(site.data.of(year), name.replaceAll("\\", "/"));
  let bytes: Buffer | undefined;
  try {
    if (!/^([\\/]|[a-z]:)|\0/i.test(name)) bytes = site.files.read(path);
  } catch (error) {
    if (isRefusal(error)) fail(error.message);
    throw error;
  }
  if (!bytes) fail("is neither in the export nor in the site.");
  if (!formatOf(bytes)) fail("is not an image.");

  const real = posix.relative(site.disk.root, site.disk.resolve(path));
  if (isExportPath(site.data.split(real)?.rest ?? "")) {
    fail("lies in an export, where it may be private.", "Name it by its file name alone.");
  }
  if (site.photos.split(real) && PHOTO.test(posix.basename(real))) {
    const hint = "Name it by its file name alone, or keep a copy elsewhere.";
    fail("is one of our outputs, which come and go.", hint);
  }
  const read = async () => site.files.read(path) ?? fail("went missing during the run.");
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read };
  return { md5: md5(bytes), recorded: true, file } satisfies Photo;
}
