import { posix } from "node:path";
import { md5 } from "../../base/digest.js";
import { relativePath } from "../../base/files.js";
import { isRefusal, refuse } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { choosePhoto } from "../../cards/card.js";
import type { Photo, PhotoIndex } from "../../dayone/photo-index.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import { detectFormat } from "../../photos/format.js";
import type { Site } from "../../site/site.js";
import type { YearChoice } from "./copies.js";

const HINT =
  'Give "", the file name of a photo in the export, or the path of an image in the site, from the modifier.';

const EXPORTED_NAME = /^[0-9a-f]{32}\.\w+$/i;

const besideModifier = (modifier: string, name: string) =>
  posix.join(posix.dirname(modifier), name.replaceAll("\\", "/"));

/** Finds what the `photo` of a rule in `modifier` names: a photo in the export, or else an image in the site. */
export function rulePhotoFinder(year: YearChoice, modifier: string, photos?: () => PhotoIndex): FindPhoto {
  const { site, isPublished } = year;
  return (name) => {
    const fail = (why: string, hint = HINT) => refuse({ message: `the photo ${quote(name)} ${why}`, hint });
    const inExport = /^(photos\/)?[^/\\]+$/i.test(name) ? photos?.().named(name) : undefined;
    if (inExport ? inExport.isPrivate : photos?.().wasLeftOut(name))
      fail(
        "is private: a private note or a private entry shows it.",
        "Choose another, or move it above the rule.",
      );
    // A photo that was deleted in Day One must leave the site, so it is no error.
    const isDeleted =
      !inExport && EXPORTED_NAME.test(name) && !site.files.has(besideModifier(modifier, name));
    if (isDeleted) return { photo: undefined, photoMissing: true };
    return choosePhoto([inExport?.photo ?? siteImage(site, modifier, name, fail)], isPublished);
  };
}

function siteImage(site: Site, modifier: string, name: string, fail: (why: string, hint?: string) => never) {
  const path = besideModifier(modifier, name);
  let bytes: Buffer | undefined;
  try {
    if (!/^([\\/]|[a-z]:)|\0/i.test(name)) bytes = site.files.read(path);
  } catch (error) {
    if (isRefusal(error)) fail(error.message);
    throw error;
  }
  if (!bytes) fail("is neither in the export nor in the site.");
  if (!detectFormat(bytes)) fail("is not an image.");

  const { kind } = site.classify(relativePath(site.disk.root, site.disk.resolve(path)));
  if (kind === "export")
    fail("is inside an export, so it may be private.", "Name it by its file name alone.");
  if (kind === "photo")
    fail(
      "is a generated file, which a later run may delete.",
      "Name it by its file name alone, or keep a copy elsewhere.",
    );
  const read = async () => site.files.read(path) ?? fail("went missing during the run.");
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read };
  return { md5: md5(bytes), recorded: true, file } satisfies Photo;
}
