import { entryId } from "../dayone/selection.js";

// Apple may escape any of the punctuation.
const VALUE = String.raw`[a-z\d%]+(?:\\?-[a-z\d%]+){0,9}`;
const UUID = String.raw`entryId\\?=([a-f\d]{32}|${VALUE})`;
const ADDRESS = String.raw`dayone2?\\?:[^\s:()<>[\]]{0,200}?${UUID}(?:\\?&[a-z]{1,20}\\?=${VALUE}){0,9}`;
const LINK = new RegExp(`<${ADDRESS}>|${ADDRESS}`, "gi");

/** A `entryId` between two code points that Unicode keeps for a program's own use. */
export const LINK_PLACEHOLDER = /(\ufdd0[0-9a-f]{16}\ufdd1)/g;

/** Replaces each link to an entry with a placeholder, so that no uuid reaches the parser or the output. */
export const withLinkPlaceholders = (markdown: string) =>
  markdown.replace(LINK, (_, inBrackets, bare) => `\ufdd0${entryId(inBrackets ?? bare)}\ufdd1`);

/** The `entryId` in a placeholder, or undefined for any other address. */
export const linkedEntry = (url: string) => /^\ufdd0([0-9a-f]{16})\ufdd1/.exec(url)?.[1];
