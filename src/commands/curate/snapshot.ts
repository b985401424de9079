import { decode } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, Refusal, toProblems } from "../../base/problems.js";
import type { RuledCategory } from "../../pipeline/build/category.js";
import { rulePhotoFinder } from "../../pipeline/build/rule-photos.js";
import { yearWarnings } from "../../pipeline/build/warnings.js";
import type { BuiltYear } from "../../pipeline/build/year.js";
import type { NextSite } from "../../pipeline/changes.js";
import { forecast } from "../../pipeline/forecast.js";
import { readRuleImage, readSite } from "../../pipeline/read/read-site.js";
import { dueWarnings } from "../../pipeline/report.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import { Site } from "../../site/site.js";
import { StampedFiles } from "../../site/stamped-files.js";
import { areStampsCurrent } from "../../site/stamps.js";
import { cardsDigest, Draft } from "./rules/draft.js";

/** A category whose rules can be changed. `draft` has its cards after the edits since it was read. */
export interface Editable extends Pick<RuledCategory, "name" | "label" | "from"> {
  site: Site;
  category: RuledCategory;
  draft: Draft;
  /** The modifier as it is saved, if there is one. */
  bytes: Buffer | undefined;
}

/** A year as `process` would convert it now. Reading exports is slow, so new rules are applied to this copy. */
export class YearSnapshot {
  /** Absent if the whole year is at fault. */
  read?: { site: Site; cards: BuiltYear; published: PublishedPhotos; next: NextSite };
  /** Whether rules were saved since it was read. `read` doesn't show those. */
  isEdited = false;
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
      const scope = { years: [year] };
      const { built, failures, next } = await forecast(site, await readSite(site, scope), scope);
      const cards = built.find(({ input }) => input.year === year);
      if (!cards) throw new Refusal(failures.get(year) ?? []);
      const published = cards.input.folder.previous.photos;
      const categories = cards.categories.map(({ ruled }) => ruled).filter(({ isBroken }) => !isBroken);
      const own = new Set(categories.flatMap(({ modified }) => [...modified.errors, ...modified.warnings]));
      snapshot.editables = categories.map((category) => toEditable(site, category, published));
      snapshot.errors = cards.errors.filter((problem) => !own.has(problem));
      snapshot.warnings = dueWarnings(
        root,
        yearWarnings(cards).filter((problem) => !own.has(problem) && !problem.failsCheck),
        { isForPage: true },
      );
      snapshot.read = { site, cards, published, next };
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
    this.isEdited = true;
    for (const path of written) this.disk.restamp(path);
  }
}

function toEditable(site: Site, category: RuledCategory, published: PublishedPhotos): Editable {
  const { name, label, from, modifierFile: file, originals, context } = category;
  // An edit may name an image that no rule named when the year was read.
  const images = { get: (path: string) => readRuleImage(site, path) };
  const findPhoto = rulePhotoFinder(file, { exported: from?.photos, images, published });
  const bytes = site.files.read(file, LIMITS.modifier);
  const draft = new Draft({ file, originals, context, findPhoto }, bytes ? decode(bytes).text : "");
  return { site, name, label, from, category, bytes, draft };
}
