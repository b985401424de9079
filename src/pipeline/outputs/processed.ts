import type { Problem } from "../../base/problems.js";
import { listSome } from "../../base/words.js";
import { describeCard, shownPhotos } from "../../cards/card.js";
import { writeFull, writeProcessed } from "../../site/data-files.js";
import { isAsRecorded, type StoredManifest } from "../../site/manifest.js";
import type { CategoryRecord } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { type CategoryWithExport, cardWarnings } from "../read/with-export.js";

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
    if (!made) continue;

    const { exported } = made;
    planned.warnings.push(
      ...cardWarnings(exported.file, exported.cards),
      ...uncleanablePhotoWarnings(exported, photos),
    );
    if (previous.damage || !readCurrentOutput(site, year, previous, category.record).wasEdited) continue;
    const hint = `Edits belong in ${exported.name}-modifier.json.`;
    planned.oneTimeWarnings.push({ file, message: "was edited by hand, and is written afresh.", hint });
  }
  return planned;
};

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
