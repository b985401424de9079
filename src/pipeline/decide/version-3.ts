// Version 3 of the manifest recorded other digests than today's. They can't be converted without the entry's text, so
// they are compared here until an export's copy replaces the record.

import { isLater } from "../../base/dates.js";
import { digest } from "../../base/digest.js";
import type { Past } from "../../site/history.js";
import type { Copy } from "./types.js";

const wordsDigest = (copy: Copy) =>
  copy.kind === "recorded" ? "" : digest(copy.content.essence(/[\p{L}\p{N}\p{So}]+/gu));

export const hasVersion3Text = (copy: Copy, { edited, version3 }: Past) =>
  copy.edited === edited && version3.digest !== undefined && wordsDigest(copy) === version3.digest;

/** Whether a copy has a text that the author took back without a later edit time. */
export const wasRetracted = (copy: Copy, past: Past | undefined) =>
  copy.kind === "chosen" &&
  !isLater(copy.edited, past?.edited) &&
  past?.version3.earlier?.includes(wordsDigest(copy)) === true;
