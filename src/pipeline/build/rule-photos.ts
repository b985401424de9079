import { refuse } from "../../base/problems.js";
import { quote } from "../../base/words.js";
import { choosePhoto } from "../../cards/card.js";
import type { PhotoIndex } from "../../dayone/photo-index.js";
import type { FindPhoto } from "../../modifiers/actions.js";
import { imagePath } from "../../modifiers/parse.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import type { RuleImage } from "../read/facts.js";

const HINT =
  'Give "", the file name of a photo in the export, or the path of an image in the site, from the modifier.';

const EXPORTED_NAME = /^[0-9a-f]{32}\.\w+$/i;
const ABSOLUTE_PATH = /^([\\/]|[a-z]:)/i;

/** Where a rule's photo can come from. */
export interface PhotoSources {
  /** The category's export, if that is here. */
  exported: PhotoIndex | undefined;
  /** The site's own images, by path. */
  images: Pick<Map<string, RuleImage>, "get">;
  published: PublishedPhotos;
}

/** Finds what the `photo` of a rule in `modifier` names: a photo in the export, or else an image in the site. */
export function rulePhotoFinder(modifier: string, { exported, images, published }: PhotoSources): FindPhoto {
  return (name) => {
    const fail = (why: string, hint = HINT) => refuse({ message: `the photo ${quote(name)} ${why}`, hint });
    const inExport = /^(photos\/)?[^/\\]+$/i.test(name) ? exported?.named(name) : undefined;
    if (inExport ? inExport.isPrivate : exported?.wasLeftOut(name))
      fail(
        "is private: a private note or a private entry shows it.",
        "Choose another, or move it above the rule.",
      );
    if (inExport) return choosePhoto([inExport.photo], published.has);

    const image = ABSOLUTE_PATH.test(name) ? undefined : images.get(imagePath(modifier, name));
    if (!image) return fail("is neither in the export nor in the site.");
    if ("photo" in image) return choosePhoto([image.photo], published.has);
    // A photo that was deleted in Day One must leave the site, so it is no error.
    if (image.isAbsent && EXPORTED_NAME.test(name)) return { photo: undefined, photoMissing: true };
    return fail(image.fault.message, image.fault.hint);
  };
}
