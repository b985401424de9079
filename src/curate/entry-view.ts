import { isDeepStrictEqual } from "node:util";
import type { Card } from "../cards/card.js";
import type { Photo } from "../dayone/photo-index.js";
import type { EntryView, Shown } from "./protocol.js";

/** An entry with nothing to say about it but how it stands against the last commit. */
export function plainView(id: string, shown: Shown, before: Shown | undefined): EntryView {
  const isChanged = before && !isDeepStrictEqual(before, shown);
  return {
    id,
    ...shown,
    status: isChanged ? "changed" : before ? "same" : "new",
    ...(isChanged && { before }),
    warnings: [],
    wasCut: false,
    parts: 1,
    photoCount: 0,
    canRevert: false,
    canSplit: false,
  };
}

/** `idOf` gives "" for a photo that won't be published. */
export function shownOf(card: Card, idOf: (photo: Photo) => string): Shown {
  const { title, subtitle, description, creationDate, day, favourite, rating } = card;
  const photo = card.photo ? idOf(card.photo) : "";
  const body = card.body && bodyView(card.body, idOf);
  return { title, subtitle, description, photo, creationDate, day, favourite, rating, body };
}

/** A link to another entry is its label here. */
export function bodyView<P>(body: ({ html: string } | { photo: P })[], idOf: (photo: P) => string) {
  const parts: Shown["body"] = [];
  for (const part of body) {
    const last = parts.at(-1);
    const photo = "photo" in part && idOf(part.photo);
    if (photo) parts.push({ photo });
    if (!("html" in part)) continue;
    if (last && "html" in last) last.html += part.html;
    else parts.push({ html: part.html });
  }
  return parts;
}

/** What `process` warns of, with the remedy that the page has. */
export function warningsOf(card: Card, photoFault: string | undefined): string[] {
  const warnings = [
    !card.title && "It has no title. Edit it to give it one.",
    card.photoMissing && "A photo is missing from the export. Export again with media, or choose another.",
    card.unknownZone && "Its time zone is unknown, and taken as UTC. Edit the date if the day is wrong.",
    photoFault && `A photo ${photoFault}, and won't be published. Choose another.`,
  ];
  return warnings.filter((warning) => typeof warning === "string");
}
