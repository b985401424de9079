import { posix } from "node:path";
import type { Photo } from "../dayone/photo-index.js";
import { LIMITS } from "../limits.js";
import { Draft } from "../modifiers/draft.js";
import { imagesNamedBy } from "../modifiers/images.js";
import { NO_RULES } from "../modifiers/rule-text.js";
import { refuse } from "../problems.js";
import { checkSize } from "../site/files.js";
import { md5 } from "../text/digest.js";
import type { Cover } from "./covers.js";
import { carryOut } from "./errands.js";
import type { Deed, History, Write } from "./history.js";
import type { Errand } from "./protocol.js";
import type { Editable, Reading } from "./reading.js";

const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** The files that an errand changes; none if all is as it asks already. `cover` is not stored yet. */
export function deedOf(
  { reading, history }: { reading: Reading; history: History },
  editable: Editable,
  errand: Errand,
  cover?: Cover,
): Deed | undefined {
  const { inputs, bytes: before } = editable;
  const { draft, said } = carryOut(cover ? withCover(editable.draft, cover) : editable.draft, errand);
  if (draft.text === editable.draft.text) return undefined;
  if (!before) requireNoMisnamed(reading);

  const path = draft.material.file;
  const isUnneeded = draft.text === NO_RULES && history.made(path);
  const after = isUnneeded ? undefined : encoded(draft.text, before);
  checkSize(path, after?.length ?? 0, LIMITS.modifier);

  const drafts = reading.editables.map((one) => (one === editable ? draft : one.draft));
  const used = new Set(drafts.flatMap(({ modifier }) => imagesNamedBy(modifier)));
  const { disk } = inputs.site;
  const covers = [...new Set(imagesNamedBy(editable.draft.modifier))]
    .filter((image) => !used.has(image) && history.made(image))
    .map((image): Write => ({ path: image, before: disk.read(image), after: undefined }));
  if (cover && !disk.has(cover.path))
    covers.push({ path: cover.path, before: undefined, after: cover.bytes });
  return { said, category: errand.category, modifier: { path, before, after }, covers };
}

/** Always UTF-8, which alone Jekyll reads. */
function encoded(text: string, old: Buffer | undefined): Buffer {
  const hadMark = old?.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  return Buffer.from(hadMark ? `\ufeff${text}` : text);
}

/** Lets a rule be tried before its image is in the site. */
function withCover({ material, text }: Draft, { path, name, bytes }: Cover): Draft {
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read: async () => bytes };
  const photo: Photo = { md5: md5(bytes), recorded: true, file };
  const findPhoto = (asked: string) =>
    asked === name ? { photo, photoMissing: false } : material.findPhoto(asked);
  return new Draft({ ...material, findPhoto }, text);
}

/** A new modifier would silence the error about a misnamed one, whose rules may hide entries. */
function requireNoMisnamed({ converted, errors }: Reading): void {
  const misnamed = converted?.inputs.sources.misnamed.map(({ file }) => file) ?? [];
  const error = errors.find(({ file = "" }) => misnamed.includes(file));
  if (error) refuse(error);
}
