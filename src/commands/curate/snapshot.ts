import { decode } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, toProblems } from "../../base/problems.js";
import type { Category } from "../../pipeline/read/category.js";
import { type DecidedYear, decideSite } from "../../pipeline/read/site-facts.js";
import { buildYear, type YearCards } from "../../pipeline/read/year-cards.js";
import { dueWarnings } from "../../pipeline/report.js";
import { PublishedPhotos } from "../../site/published-photos.js";
import { Site } from "../../site/site.js";
import { StampedFiles } from "../../site/stamped-files.js";
import { areStampsCurrent } from "../../site/stamps.js";
import { cardsDigest, Draft } from "./rules/draft.js";

/** A category whose rules can be changed. `draft` has its cards after the edits since it was read. */
export interface Editable extends Pick<Category, "name" | "label" | "from"> {
  site: Site;
  category: Category;
  draft: Draft;
  /** The modifier as it is saved, if there is one. */
  bytes: Buffer | undefined;
}

/** A year as `process` would convert it now. Reading exports is slow, so new rules are applied to this copy. */
export class YearSnapshot {
  /** Absent if the whole year is at fault. */
  read?: { site: Site; cards: YearCards; published: PublishedPhotos };
  editables: Editable[] = [];
  /** The problems that are not about the rules of an editable category. */
  errors: Problem[] = [];
  warnings: Problem[] = [];

  private constructor(private readonly disk: StampedFiles) {}

  static async of(root: string, year: number): Promise<YearSnapshot> {
    const disk = new StampedFiles(root);
    const snapshot = new YearSnapshot(disk);
    try {
      const site = new Site(disk);
      const cards = await readYearCards(site, year);
      const categories = cards.categories.filter(({ isBroken }) => !isBroken);
      const own = new Set(categories.flatMap(({ modified }) => [...modified.errors, ...modified.warnings]));
      snapshot.editables = categories.map((category) => toEditable(site, category));
      snapshot.errors = cards.errors.filter((problem) => !own.has(problem));
      snapshot.warnings = dueWarnings(
        root,
        cards.warnings.filter((problem) => !own.has(problem) && !problem.failsCheck),
        { isForPage: true },
      );
      snapshot.read = { site, cards, published: new PublishedPhotos(site, cards.folder.previous) };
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

export async function readYearCards(site: Site, year: number): Promise<YearCards> {
  const all = await decideSite(site, { years: [year] });
  return buildYear(all.find((one) => one.year === year) as DecidedYear);
}

function toEditable(site: Site, category: Category): Editable {
  const { name, label, from, modifierFile: file, originals, context, findPhoto } = category;
  const bytes = site.files.read(file, LIMITS.modifier);
  const draft = new Draft({ file, originals, context, findPhoto }, bytes ? decode(bytes).text : "");
  return { site, name, label, from, category, bytes, draft };
}
