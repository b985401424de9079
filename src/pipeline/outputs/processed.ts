import type { Problem } from "../../base/problems.js";
import { listSome, quote } from "../../base/words.js";
import { describeCard, shownPhotos } from "../../cards/card.js";
import { findSensitiveText, listKinds, publicWords } from "../../cards/second-look.js";
import { parseFull, parseProcessed, writeFull, writeProcessed } from "../../site/data-files.js";
import { isAsRecorded, type StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { type CategoryWithExport, cardWarnings } from "../read/with-export.js";
import type { CategoryToPublish } from "./category.js";

import type { Output, OutputPlan, YearPhotos } from "./output.js";

/** `<category>-processed.json`, and any `-full.json` beside it. */
export const processedFiles: Output = async ({ site, year, previous, categories, photos, stager }) => {
  const planned: Required<Omit<OutputPlan, "manifest">> = { changes: [], warnings: [], oneTimeWarnings: [] };
  for (const category of categories) {
    const { record, entries, bodies, made } = category;
    const file = site.processedFile(year, record.name);
    planned.changes.push(...(await stager.put(file, writeProcessed(entries))));
    if (bodies)
      planned.changes.push(...(await stager.put(site.fullFile(year, record.name), writeFull(bodies))));
    planned.oneTimeWarnings.push(...secondLookWarnings(site, year, category));
    if (!made) continue;

    const { exported } = made;
    planned.warnings.push(
      ...cardWarnings(exported.file, exported.cards),
      ...uncleanablePhotoWarnings(exported, photos),
    );
    if (previous.damage || !readCurrentOutput(site, year, previous, category.record).wasEdited) continue;
    const hint = `Edits belong in ${exported.name}-modifier.json.`;
    planned.oneTimeWarnings.push({ file, message: "was edited by hand, and is overwritten.", hint });
  }
  return planned;
};

/** Warns once about each new or changed entry that seems to hold something private. It never quotes that. */
function secondLookWarnings(
  site: Site,
  year: number,
  { record, entries, bodies }: CategoryToPublish,
): Problem[] {
  const file = site.processedFile(year, record.name);
  const read = (path: string) => site.files.read(path) ?? Buffer.alloc(0);
  const oldBodies = bodies && parseFull(read(site.fullFile(year, record.name)));
  const old = new Set(
    parseProcessed(read(file)).data?.entries.map((entry, at) => publicWords(entry, oldBodies?.[at])),
  );
  return entries.flatMap((entry, at) => {
    const words = publicWords(entry, bodies?.[at]);
    const findings = old.has(words) ? [] : findSensitiveText(words);
    if (findings.length === 0) return [];
    const day = record.entries[at]?.day;
    const canName = entry.title && !findings.some(({ text }) => entry.title.includes(text));
    return {
      file,
      message: `${canName ? `${quote(entry.title)} (${day})` : `the entry of ${day}`} deserves a second look: it seems to hold ${listKinds(findings)}.`,
      hint: "If that is private, move it below a horizontal rule in Day One, or edit the entry in curate.",
      advisory: true,
    };
  });
}

/** A category's record and processed file before this run. */
export function readCurrentOutput(
  site: Site,
  year: number,
  previous: StoredManifest,
  record: CategoryRecord,
) {
  const bytes = site.files.read(site.processedFile(year, record.name));
  const old = previous.categories.find(({ name }) => name === record.name);
  const wasEdited = bytes && old && !isAsRecorded(bytes, old) && !isAsRecorded(bytes, record);
  return { old, bytes, wasEdited };
}

function uncleanablePhotoWarnings({ file, cards }: CategoryWithExport, photos: YearPhotos): Problem[] {
  const faults = cards.flatMap((card) =>
    shownPhotos(card).flatMap((photo) => {
      const fault = photos.of(photo)?.fault;
      return fault ? `that of ${describeCard(card)} ${fault}` : [];
    }),
  );
  if (faults.length === 0) return [];
  const message = `a photo that can't be cleaned is not published: ${listSome(faults)}.`;
  return [{ file, message, hint: "Replace it in Day One with a JPEG or PNG, and export again." }];
}
