import type { RootContent } from "mdast";
import { momentDigest, photoPlaces } from "../dayone/media.js";
import type { Photo } from "../dayone/photo-index.js";
import { type Block, inGroups, parseBlocks } from "./blocks.js";
import { prepareSource } from "./fields.js";
import { htmlWriter, type TextPart } from "./html.js";

/** A photo in a whole entry. It always stands between two blocks. */
export interface PhotoPart {
  photo: Photo;
}

export type BodyPart = TextPart | PhotoPart;

/** A whole entry, including the card's own photo. Its parts, joined in order, are well-formed HTML. */
export type Body = BodyPart[];

export const isPhotoPart = (part: BodyPart): part is PhotoPart => "photo" in part;

/** `blocks` are what is left of `markdown` without its title, subtitle and rating. */
export function buildBody(markdown: string, blocks: Block[], photos: Photo[]): Body {
  const write = htmlWriter();
  const byMoment = new Map(photos.toReversed().map((photo) => [photo.moment, photo]));
  const placed = new Set<Photo["moment"]>();
  const parts: Body[] = [];
  let next = 0;
  const writeAbove = (line: number) => {
    const from = next;
    while ((blocks[next]?.line ?? line) < line) next++;
    if (next > from) parts.push(write(inGroups(blocks.slice(from, next)).map(joinGroup)));
  };

  for (const { identifier, before } of photoPlaces(markdown)) {
    const photo = byMoment.get(momentDigest(identifier));
    if (!photo) continue;
    writeAbove(before);
    parts.push([{ photo }]);
    placed.add(photo.moment);
  }
  writeAbove(Infinity);
  const unplaced = photos.filter(({ moment }) => !placed.has(moment));
  return [...parts.flat(), ...unplaced.map((photo) => ({ photo }))];
}

/** Markdown that belongs to no entry, made as safe as an entry's. */
export const markdownParts = (markdown: string): TextPart[] =>
  htmlWriter()(inGroups(parseBlocks(prepareSource(markdown))).map(joinGroup));

/** The one paragraph, list, quote or code block that a group's blocks make. */
function joinGroup(group: Block[]): RootContent {
  const { node } = group[0] as Block;
  if (!("children" in node)) return { type: "code", value: group.map(({ text }) => text).join("\n") };
  const children = group.flatMap((block, at) => [
    ...(at > 0 && node.type === "paragraph" ? [{ type: "text", value: "\n" }] : []),
    ...("children" in block.node ? block.node.children : []),
  ]);
  return { ...node, children } as RootContent;
}

/** Turns a plain description into the paragraphs of a body. */
function plainParagraphs(text: string): Body {
  const paragraphs = text
    .replace(/\r\n?/g, "\n")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.trim())
    .filter(Boolean);
  return htmlWriter()(
    paragraphs.map((value) => ({ type: "paragraph", children: [{ type: "text", value }] })),
  );
}

/** Puts plain text in place of all the text. The photos that stood above it stay there. */
export function withText(body: Body, text: string): Body {
  const first = body.findIndex((part) => !isPhotoPart(part));
  const photos: Body = body.filter(isPhotoPart);
  return photos.toSpliced(first < 0 ? body.length : first, 0, ...plainParagraphs(text));
}

/** Puts one photo, or none, in place of all the photos: where the first stood, or else on top. */
export function withPhoto(body: Body, photo: Photo | undefined): Body {
  const text: Body = body.filter((part) => !isPhotoPart(part));
  return photo ? text.toSpliced(Math.max(0, body.findIndex(isPhotoPart)), 0, { photo }) : text;
}

/** Joins the bodies of merged cards. A card without a body contributes its photo and description. */
export function joinBodies(
  cards: { body?: Body; photo: Photo | undefined; description: string }[],
): Body | undefined {
  if (!cards.some(({ body }) => body)) return undefined;
  return cards.flatMap(
    ({ body, photo, description }) => body ?? withPhoto(plainParagraphs(description), photo),
  );
}
