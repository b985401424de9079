import { makeCard } from "../../src/cards/card.js";
import { momentDigest } from "../../src/dayone/media.js";
import { publicText } from "../../src/dayone/private-notes.js";
import { applyModifier } from "../../src/modifiers/apply.js";
import { parseModifier } from "../../src/modifiers/parse.js";

export const ref = (name) => `![](dayone-moment://${name})`;

/** A photo that the export holds, and whose identifier is its name. */
export const held = (name) => ({ moment: momentDigest(name), recorded: true, file: { name } });

/** The card of an entry with this text. `photos` are names, or photos. */
export function cardOf(text, options, { photos = [], uuid = "A1", ...more } = {}) {
  const entry = {
    uuid,
    creationDate: "2022-03-07T12:00:00Z",
    day: "2022-03-07",
    unknownZone: false,
    tags: [],
    starred: false,
    text: publicText(text, true),
    photos: photos.map((photo) => (typeof photo === "string" ? held(photo) : photo)),
    ...more,
  };
  return makeCard(entry, () => false, options);
}

export const modifierOf = (...rules) => parseModifier("m.json", Buffer.from(JSON.stringify({ rules })));

export const modified = (cards, ...rules) =>
  applyModifier(cards, modifierOf(...rules), (name) => ({ photo: held(name), photoMissing: false })).cards;

/** A body on one line, with «name» for a photo and ‹label› for a link to an entry. */
export const shown = ({ body }) =>
  body
    .map(({ photo, link, html }) => (photo ? `«${photo.file.name}»` : link ? `‹${html}›` : html))
    .join("")
    .replace(/(?<=>)\n(?=<)/g, "");
