import { nameOf } from "../cards/card.js";
import { cardWarnings, type Exported } from "../categories/exported.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Problem } from "../problems.js";
import { isAsRecorded } from "../published/manifest.js";
import { writeFull } from "../site/full.js";
import { someOf } from "../text/words.js";
import { type Category, shownPhotos } from "./category.js";
import type { Output, Planned, YearPhotos } from "./edition.js";

/** `<category>-processed.json`, and any `-full.json` beside it, for each category that has its export. */
export const processedFiles: Output = async (edition) => {
  const { site, year, previous, categories, photos, stager } = edition;
  const planned: Required<Omit<Planned, "manifest">> = {
    changes: [],
    warnings: [],
    notices: [...edition.notices],
  };
  for (const category of categories) {
    if (!category.made) continue;
    const { exported, text } = category.made;
    const file = site.processedFile(year, exported.name);
    planned.changes.push(...(await stager.put(file, text)));
    const { bodies } = category;
    if (bodies)
      planned.changes.push(...(await stager.put(site.fullFile(year, exported.name), writeFull(bodies))));
    planned.warnings.push(...cardWarnings(exported.file, exported.cards), ...uncleanable(exported, photos));
    if (previous.damage || !onSiteNow(edition, category).wasEdited) continue;
    const hint = `Edits belong in ${exported.name}-modifier.json.`;
    planned.notices.push({ file, message: "was edited by hand, and is written afresh.", hint });
  }
  return planned;
};

/** A category's record and processed file before this run. */
export function onSiteNow({ site, year, previous }: Inputs, { record }: Category) {
  const bytes = site.files.read(site.processedFile(year, record.name));
  const old = previous.categories.find(({ name }) => name === record.name);
  const wasEdited = bytes && old && !isAsRecorded(bytes, old) && !isAsRecorded(bytes, record);
  return { old, bytes, wasEdited };
}

function uncleanable({ file, cards }: Exported, photos: YearPhotos): Problem[] {
  const faults = cards.flatMap((card) =>
    shownPhotos(card).flatMap((photo) => {
      const fault = photos.of(photo)?.fault;
      return fault ? `that of ${nameOf(card)} ${fault}` : [];
    }),
  );
  if (faults.length === 0) return [];
  const message = `a photo that can't be cleaned is not published: ${someOf(faults)}.`;
  return [{ file, message, hint: "Replace it in Day One with a JPEG or PNG, and export again." }];
}
