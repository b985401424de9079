import { isDeepStrictEqual } from "node:util";
import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { isRefusal, type Problem } from "../../base/problems.js";
import { shorten } from "../../base/words.js";
import type { Card } from "../../cards/card.js";
import type { PublishedFields, WithEvery } from "../../cards/published-fields.js";
import type { Finding } from "../../cards/second-look.js";
import { listKinds } from "../../cards/second-look.js";
import type { Site } from "../../site/site.js";
import type { EntryView, ProblemView, Shown } from "./protocol.js";

/** The view of an entry without any warnings or actions. It only compares the entry with the last commit. */
export function plainView(id: string, shown: Shown, before: Shown | undefined): EntryView {
  const isChanged = before && !isDeepStrictEqual(before, shown);
  return {
    id,
    ...shown,
    status: isChanged ? "changed" : before ? "same" : "new",
    ...(isChanged && { before }),
    warnings: [],
    sensitive: [],
    wasCut: false,
    parts: 1,
    photoCount: 0,
    canRevert: false,
    canSplit: false,
    splitLosesEdits: false,
    suggestions: [],
    habits: [],
  };
}

/** `idOf` gives "" for a photo that won't be published. */
export function toShown<P>(entry: PublishedFields<P>, idOf: (photo: P) => string): Shown {
  const { title, subtitle, description, creationDate, day, favourite, rating, details } = entry;
  const photo = entry.photo ? idOf(entry.photo) : "";
  const body = entry.body && bodyView(entry.body, idOf);
  return {
    title,
    subtitle,
    description,
    photo,
    creationDate,
    day,
    favourite,
    rating,
    details,
    body,
  } satisfies WithEvery;
}

/** Converts a body for the page. A link to another entry is shown as its label. */
function bodyView<P>(body: ({ html: string } | { photo: P })[], idOf: (photo: P) => string) {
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
export function entryWarnings(card: Card, photoFault: string | undefined, findings: Finding[]): string[] {
  const warnings = [
    findings.length > 0 && `Take a second look: it seems to hold ${listKinds(findings)}.`,
    !card.title && "It has no title. Edit it to give it one.",
    card.photoMissing && "A photo is missing from the export. Export again with media, or choose another.",
    card.unknownZone && "Its time zone is unknown, and taken as UTC. Edit the date if the day is wrong.",
    photoFault && `A photo ${photoFault}, and won't be published. Choose another.`,
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

export function problemViews(site: Site | undefined, errors: Problem[], warnings: Problem[]): ProblemView[] {
  const view = (severity: ProblemView["severity"]) => (problem: Problem) => {
    const excerpt = site && modifierLine(site, problem);
    return { ...problem, severity, ...(excerpt && { excerpt }) };
  };
  return [...errors.map(view("error")), ...warnings.map(view("warning"))];
}

/** The line that a problem is about. Only modifiers are quoted, because they are public and exports are not. */
function modifierLine(site: Site, { file, line }: Problem): string | undefined {
  if (!file || !line || site.classify(file).kind !== "modifier") return undefined;
  try {
    const { text } = decode(site.files.read(file, LIMITS.modifier) ?? Buffer.alloc(0));
    return shorten(text.split(/\r\n?|\n/)[line - 1]?.trim() ?? "", 300);
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}
