import { randomUUID } from "node:crypto";
import { posix } from "node:path";
import { md5 } from "../../base/digest.js";
import { LIMITS, OverLimit } from "../../base/limits.js";
import { type Problem, refuse } from "../../base/problems.js";
import { HABITS, type Habits } from "../../cards/habit-names.js";
import type { Photo } from "../../dayone/photo-index.js";
import { splitPrivate } from "../../dayone/private-notes.js";
import { namedImages } from "../../guard/leftovers.js";
import { imagesNamedBy } from "../../modifiers/parse.js";
import { BadPhoto } from "../../photos/format.js";
import { render } from "../../photos/render.js";
import { checkSize } from "../../site/files.js";
import type { Site } from "../../site/site.js";
import { planHabits } from "./habit-settings.js";
import type { History, ModifierEdit, Write } from "./history.js";
import type { EditRequest, FieldProblem } from "./protocol.js";
import { applyRequest, habitsAfter } from "./requests.js";
import { Draft } from "./rules/draft.js";
import { NO_RULES, type RuleEdit } from "./rules/rule-text.js";
import type { Editable, YearSnapshot } from "./snapshot.js";

const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** Works out which files a request changes. Undefined if it changes nothing. `cover` is not stored yet. */
export function planEdit(
  { snapshot, history, declined }: { snapshot: YearSnapshot; history: History; declined: string[] },
  editable: Editable,
  request: EditRequest,
  cover?: Cover,
): ModifierEdit | undefined {
  const { site, bytes: before } = editable;
  const fields = request.type === "set" ? request.fields : {};
  if (!editable.from && (fields.photo || fields.creationDate)) refuse(needsExport(editable));
  const fault = findFieldFault(editable, request);
  if (fault) refuse(fault);
  const habits = habitsAfter(editable.category.habits, request);
  const settings = planHabits(site, editable.label, habits);
  const start = cover ? withCover(editable.draft, cover) : editable.draft;
  const { draft, said } = applyRequest(
    settings ? withDeclinedOff(start, editable, habits, declined) : start,
    request,
    habits,
  );
  if (draft.text === editable.draft.text && !settings) return undefined;
  if (!before) requireNoMisnamed(site, snapshot.errors);

  const path = draft.source.file;
  const isUnneeded = (draft.text === NO_RULES && history.made(path)) || (!before && !draft.text);
  const after = isUnneeded ? undefined : encodeModifier(draft.text, before);
  checkSize(path, after?.length ?? 0, LIMITS.modifier);

  const drafts = snapshot.editables.map((one) => (one === editable ? draft : one.draft));
  const used = new Set(drafts.flatMap(({ modifier }) => imagesNamedBy(modifier)));
  const { disk } = site;
  const isUnusedCover = (image: string) =>
    site.classify(image).kind === "cover" && !namedImages(site, path).includes(image);
  const covers = [...new Set(imagesNamedBy(editable.draft.modifier))]
    .filter((image) => !used.has(image) && isUnusedCover(image))
    .map((image): Write => ({ path: image, before: disk.read(image), after: undefined }));
  if (cover && !disk.has(cover.path))
    covers.push({ path: cover.path, before: undefined, after: cover.bytes });
  return {
    id: randomUUID(),
    description: said,
    category: request.category,
    modifier: { path, before, after },
    covers,
    settings,
  };
}

/**
 * Version 0.4.0 noted on this computer which suggestions the author had declined. A habit that is turned on must leave
 * those entries alone. A rule follows its entry, so this year's modifier can do that for every year.
 */
function withDeclinedOff(
  draft: Draft,
  { category, recordedIds }: Editable,
  habits: Habits,
  declined: string[],
): Draft {
  const rules = declined.flatMap((key): RuleEdit | [] => {
    const [id = "", kind] = key.split(" ");
    const habit = HABITS.find((one) => one === `${kind}s` && habits[one] && !category.habits[one]);
    const isOurs = recordedIds.has(id) || draft.index.withId(id).length > 0;
    return habit && isOurs ? { append: { match: { id }, habits: { [habit]: false } } } : [];
  });
  return draft.edited(rules);
}

/** What is wrong with something that the author typed, in words for the field that has it. */
function findFieldFault({ site, year, draft }: Editable, request: EditRequest): FieldProblem | undefined {
  if (
    request.type === "intro" &&
    splitPrivate(request.text, site.settings.private_notes).shown.trim() !== request.text.trim()
  )
    return {
      field: "intro",
      message:
        "text below a dividing line, or in an HTML comment, is not shown. But anyone could read it in your repository.",
      hint: "Delete it.",
    };
  if (request.type !== "add" && request.type !== "set") return undefined;
  const { title, creationDate } = request.fields;
  if (request.type === "add" && !title?.trim())
    return { field: "title", message: "an entry that you add needs a title." };
  const takesAllDates = draft.modifier.allDates ?? site.settings.all_dates;
  if (creationDate !== undefined && !creationDate.startsWith(`${year}-`) && !takesAllDates)
    return {
      field: "creationDate",
      message: `choose a date in ${year}.`,
      hint: "To move an entry to another year, change its date in Day One.",
    };
  return undefined;
}

export const needsExport = ({ label, from }: Editable): Problem => ({
  message: from
    ? `that needs a newer export of ${label}.`
    : `that needs the export of ${label}, which is not here.`,
  hint: "Without it you can hide an entry, or change its text, rating and favourite, or take its photo away.",
});

/** Always writes UTF-8, because Jekyll reads nothing else. */
export function encodeModifier(text: string, old: Buffer | undefined): Buffer {
  const hadMark = old?.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  return Buffer.from(hadMark ? `\ufeff${text}` : text);
}

/** Lets a rule be tried before its image is in the site. */
function withCover({ source, text }: Draft, { path, name, bytes }: Cover): Draft {
  const file = { origin: path, name: posix.basename(path), size: bytes.length, read: async () => bytes };
  const photo: Photo = { md5: md5(bytes), recorded: true, file };
  const findPhoto = (asked: string) =>
    asked === name ? { photo, photoMissing: false } : source.findPhoto(asked);
  return new Draft({ ...source, findPhoto }, text);
}

/** A new modifier would silence the error about a misnamed one, whose rules may hide entries. */
function requireNoMisnamed(site: Site, errors: Problem[]): void {
  const error = errors.find(({ file = "" }) => site.classify(file).kind === "misnamedModifier");
  if (error) refuse(error);
}

/** An image that the author dropped on the page. */
export interface Cover {
  /** Relative to the site. */
  path: string;
  /** Relative to the modifier, as a rule names it. */
  name: string;
  bytes: Buffer;
}

export async function cleanCover(site: Site, year: number, dropped: Buffer): Promise<Cover> {
  try {
    // Making thumbnails proves that it can be decoded.
    const { bytes, format } = await render(dropped, {
      maxEdge: site.settings.max_photo_size,
      thumbnails: true,
    });
    const path = `${site.covers.of(year)}/${md5(bytes).slice(0, 12)}.${format}`;
    return { path, name: posix.relative(`/${site.data.of(year)}`, `/${path}`), bytes };
  } catch (error) {
    if (!(error instanceof BadPhoto || error instanceof OverLimit)) throw error;
    const message = `that file ${error.message.replace(/\.$/, "")}.`;
    return refuse({ message, hint: "Choose a JPEG, PNG, WebP, GIF or HEIC." });
  }
}
