import { decode } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { LIMITS } from "../../base/limits.js";
import { type Problem, Refusal, toProblems } from "../../base/problems.js";
import type { RuledCategory } from "../../pipeline/build/category.js";
import { rulePhotoFinder } from "../../pipeline/build/rule-photos.js";
import { yearWarnings } from "../../pipeline/build/warnings.js";
import type { BuiltYear } from "../../pipeline/build/year.js";
import type { NextSite } from "../../pipeline/changes.js";
import type { YearInput } from "../../pipeline/decide/types.js";
import type { DecidedYear } from "../../pipeline/decide/years.js";
import { forecast } from "../../pipeline/forecast.js";
import type { OpenExport, SiteFacts } from "../../pipeline/read/facts.js";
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
  year: number;
  /** The ids of the entries that the category has or had, in any year. */
  recordedIds: Set<string>;
  category: RuledCategory;
  draft: Draft;
  /** The modifier as it is saved, if there is one. */
  bytes: Buffer | undefined;
}

/** A year as `process` would convert it now. Reading exports is slow, so new rules are applied to this copy. */
export class YearSnapshot {
  /** Absent if the whole year is at fault. */
  read?: { site: Site; cards: BuiltYear; published: PublishedPhotos; next: NextSite };
  hasExports = false;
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
      let facts = await readSite(site, { years: [year] });
      // Finish converts every year. The page needs only this year's cards, and the others' take-downs.
      const scope = {
        years: facts.years.flatMap((one) => (one.isInUse || one.year === year ? one.year : [])),
      };
      const isOpen = ({ input }: DecidedYear) => input.year === year;
      snapshot.hasExports = facts.years.some((one) => one.year === year && one.exports.length > 0);
      let result = await forecast(site, facts, scope, isOpen);
      // The page shows what is wrong with an export, and the year as it is without that export.
      for (let errors = result.failures.get(year); errors; errors = result.failures.get(year)) {
        const rest = withoutExports(facts, errors);
        if (!rest) throw new Refusal(errors);
        snapshot.errors.push(...errors);
        [facts, result] = [rest, await forecast(site, rest, scope, isOpen)];
      }
      const { next } = result;
      const cards = result.built.find(({ input }) => input.year === year) as BuiltYear;
      const published = cards.input.folder.previous.photos;
      const categories = cards.categories.map(({ ruled }) => ruled).filter(({ isBroken }) => !isBroken);
      const own = new Set(categories.flatMap(({ modified }) => [...modified.errors, ...modified.warnings]));
      snapshot.editables = categories.map((category) => toEditable(site, cards.input, category));
      snapshot.errors.push(...cards.errors.filter((problem) => !own.has(problem)));
      snapshot.warnings = dueWarnings(
        root,
        yearWarnings(cards).filter((problem) => !own.has(problem) && !problem.failsCheck),
        { isForPage: true },
      );
      snapshot.read = { site, cards, published, next };
    } catch (error) {
      if (snapshot.errors.length === 0) snapshot.errors = toProblems(error, root);
    }
    return snapshot;
  }

  /** Whether all the files that it was read from are unchanged. */
  get isCurrent(): boolean {
    return areStampsCurrent(this.disk.root, this.disk.stamps);
  }

  get version(): string {
    const categories = this.editables.map(({ draft, category }) => [
      draft.text,
      category.habits,
      cardsDigest(draft.modified.cards),
    ]);
    return digest(JSON.stringify([categories, this.errors]));
  }

  /** Takes in rules that have just been saved. `written` are all the files that were saved with them. */
  update(old: Editable, draft: Draft, bytes: Buffer | undefined, written: string[]): void {
    this.editables = this.editables.with(this.editables.indexOf(old), { ...old, draft, bytes });
    for (const path of written) this.disk.restamp(path);
  }
}

/** The site without the exports that these errors are about. Undefined if they are about none. */
function withoutExports(facts: SiteFacts, errors: Problem[]): SiteFacts | undefined {
  const isSound = ({ file }: OpenExport) => !errors.some((error) => error.file === file);
  if (facts.years.every(({ exports }) => exports.every(isSound))) return undefined;
  const years = facts.years.map((folder) => ({
    ...folder,
    exports: folder.exports.filter(isSound),
    // They can still take entries down.
    unused: [
      ...folder.unused,
      ...folder.exports.filter((one) => !isSound(one)).flatMap(({ journals }) => journals),
    ],
  }));
  return { ...facts, years };
}

function toEditable(site: Site, input: YearInput, category: RuledCategory): Editable {
  const { year, folder, history, otherHistory } = input;
  const published = folder.previous.photos;
  const { name, label, from, modifierFile: file, originals, context } = category;
  // An edit may name an image that no rule named when the year was read.
  const images = { get: (path: string) => readRuleImage(site, path) };
  const findPhoto = rulePhotoFinder(file, { exported: from?.photos, images, published });
  const bytes = site.files.read(file, LIMITS.modifier);
  const draft = new Draft({ file, originals, context, findPhoto }, bytes ? decode(bytes).text : "");
  const recordedIds = new Set(
    [...history, ...otherHistory].flatMap((past) => (past.category === name ? past.id : [])),
  );
  return { site, year, recordedIds, name, label, from, category, bytes, draft };
}
