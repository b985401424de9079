import { StampedFiles } from "../cache/stamped-files.js";
import { stillHold } from "../cache/stamps.js";
import type { Converted } from "../categories/converted.js";
import { type Exported, exportedOf } from "../categories/exported.js";
import { convertYear } from "../convert.js";
import type { Inputs } from "../inputs/inputs.js";
import { rulePhotos } from "../inputs/rule-photo.js";
import { LIMITS } from "../limits.js";
import { Draft, looksOf } from "../modifiers/draft.js";
import { type Problem, problemsOf } from "../problems.js";
import { Site } from "../site/site.js";
import { decode } from "../text/decode.js";
import { digest } from "../text/digest.js";

/** A category whose export is here, so that its rules can be changed. */
export interface Editable {
  inputs: Inputs;
  exported: Exported;
  draft: Draft;
  /** The modifier as it is saved, if there is one. */
  bytes: Buffer | undefined;
}

/** A year as `process` would convert it now. Reading exports is slow, so new rules are applied to this. */
export class Reading {
  /** Absent after a fault of the whole year. */
  converted?: Converted;
  editables: Editable[] = [];
  /** Those that belong to none of the editables. */
  errors: Problem[] = [];
  warnings: Problem[] = [];

  private constructor(private readonly disk: StampedFiles) {}

  static async of(root: string, year: number): Promise<Reading> {
    const disk = new StampedFiles(root);
    const reading = new Reading(disk);
    try {
      const converted = await convertYear(new Site(disk), year, {});
      const { inputs, exported, errors, warnings } = converted;
      const own = new Set(exported.flatMap((one) => [...one.errors, ...one.warnings]));
      reading.editables = exported.map((one) => editable(inputs, one));
      reading.errors = errors.filter((problem) => !own.has(problem));
      reading.warnings = [...inputs.notices, ...warnings.filter((problem) => !own.has(problem))];
      reading.converted = converted;
    } catch (error) {
      reading.errors = problemsOf(error, root);
    }
    return reading;
  }

  /** Whether all that it was read from is still the same. */
  get isCurrent(): boolean {
    return stillHold(this.disk.root, this.disk.stamps);
  }

  get version(): string {
    const categories = this.editables.map(({ draft }) => [draft.text, looksOf(draft.modified.cards)]);
    return digest(JSON.stringify([categories, this.errors]));
  }

  /** Takes in rules that have just been saved. `written` are all the files that went with them. */
  update(old: Editable, draft: Draft, bytes: Buffer | undefined, written: string[]): void {
    const { inputs } = old;
    const exported = exportedOf(inputs, { ...old.exported, modifier: draft.modifier }, draft.modified);
    this.editables = this.editables.with(this.editables.indexOf(old), { inputs, exported, draft, bytes });
    for (const path of written) this.disk.restamp(path);
  }
}

function editable(inputs: Inputs, exported: Exported): Editable {
  const { site, year } = inputs;
  const file = exported.modifier?.file ?? `${site.data.of(year)}/${exported.name}-modifier.json`;
  const bytes = site.files.read(file, LIMITS.modifier);
  const material = { file, originals: exported.originals, findPhoto: rulePhotos(inputs, exported.read) };
  return { inputs, exported, bytes, draft: new Draft(material, bytes ? decode(bytes).text : "") };
}
