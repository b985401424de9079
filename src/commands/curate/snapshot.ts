import { decode } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, toProblems } from "../../base/problems.js";
import { refusePhoto } from "../../pipeline/read/takedown.js";
import type { CategoryWithExport } from "../../pipeline/read/with-export.js";
import type { CategoryWithoutExport } from "../../pipeline/read/without-export.js";
import { readYearCards, type YearCards } from "../../pipeline/read/year-cards.js";
import { uncommittedWarnings } from "../../pipeline/report.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import { Site } from "../../site/site.js";
import { StampedFiles } from "../../site/stamped-files.js";
import { areStampsCurrent } from "../../site/stamps.js";
import type { DraftSource } from "./rules/draft.js";
import { cardsDigest, Draft } from "./rules/draft.js";

/** A category whose rules can be changed. */
export interface Editable {
  site: Site;
  name: string;
  label: string;
  /** The category as it was read, if its export is here. `draft` has the cards after the edits since then. */
  exported?: CategoryWithExport;
  draft: Draft;
  /** The modifier as it is saved, if there is one. */
  bytes: Buffer | undefined;
}

/** A year as `process` would convert it now. Reading exports is slow, so new rules are applied to this copy. */
export class YearSnapshot {
  /** Absent if the whole year is at fault. */
  read?: { site: Site; cards: YearCards; published: PublishedPhotos };
  editables: Editable[] = [];
  /** The problems that belong to none of the editable categories. */
  errors: Problem[] = [];
  warnings: Problem[] = [];

  private constructor(private readonly disk: StampedFiles) {}

  static async of(root: string, year: number): Promise<YearSnapshot> {
    const disk = new StampedFiles(root);
    const snapshot = new YearSnapshot(disk);
    try {
      const site = new Site(disk);
      const cards = await readYearCards(site, year, {});
      const { withExport, withoutExport, errors, warnings, oneTimeWarnings } = cards;
      const results = [...withExport, ...withoutExport.map(({ modified }) => modified)];
      const own = new Set(results.flatMap((one) => [...one.errors, ...one.warnings]));
      snapshot.editables = [...withExport, ...withoutExport].map((one) => toEditable(site, cards, one));
      snapshot.errors = errors.filter((problem) => !own.has(problem));
      snapshot.warnings = [
        ...oneTimeWarnings,
        ...uncommittedWarnings(root, [cards]),
        ...warnings.filter((problem) => !own.has(problem)),
      ];
      snapshot.read = { site, cards, published: cards.published };
    } catch (error) {
      snapshot.errors = toProblems(error, root);
    }
    return snapshot;
  }

  /** Whether all the files that it was read from are unchanged. */
  get isCurrent(): boolean {
    return areStampsCurrent(this.disk.root, this.disk.stamps);
  }

  get version(): string {
    const categories = this.editables.map(({ draft }) => [draft.text, cardsDigest(draft.modified.cards)]);
    return digest(JSON.stringify([categories, this.errors]));
  }

  /** Takes in rules that have just been saved. `written` are all the files that were saved with them. */
  update(old: Editable, draft: Draft, bytes: Buffer | undefined, written: string[]): void {
    this.editables = this.editables.with(this.editables.indexOf(old), { ...old, draft, bytes });
    for (const path of written) this.disk.restamp(path);
  }
}

function toEditable(
  site: Site,
  { folder }: YearCards,
  category: CategoryWithExport | CategoryWithoutExport,
): Editable {
  const exported = "journal" in category ? category : undefined;
  const { name, label } =
    "journal" in category ? { ...category.journal, name: category.name } : category.record;
  const file = category.modifier?.file ?? `${site.data.of(folder.year)}/${name}-modifier.json`;
  const bytes = site.files.read(file, LIMITS.modifier);
  const recorded =
    folder.previous.categories.find((record) => record.name === name)?.digests.modifier ?? null;
  const source: DraftSource = {
    file,
    originals: category.originals,
    context: category.context,
    findPhoto: exported?.findPhoto ?? refusePhoto,
    published: exported ? undefined : { digest: recorded },
  };
  return { site, name, label, exported, bytes, draft: new Draft(source, bytes ? decode(bytes).text : "") };
}
