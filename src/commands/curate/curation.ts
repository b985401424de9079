import { changesOfKind, type SiteChanges, withoutPrivateTitles } from "../../base/changes.js";
import { decode } from "../../base/decode.js";
import { readTextOrEmpty } from "../../base/files.js";
import { type Problem, Refusal, refuse, toProblems } from "../../base/problems.js";
import { imagesNamedBy } from "../../modifiers/parse.js";
import { compareSites, type NextSite } from "../../pipeline/changes.js";
import { forecastSite } from "../../pipeline/forecast.js";
import { DiskFiles } from "../../site/files.js";
import type { CategoryFile } from "../../site/names.js";
import { isSameCategory, STATE_DIR } from "../../site/names.js";
import { findReviewPost } from "../../site/review-address.js";
import { Site } from "../../site/site.js";
import { Transaction } from "../../site/transaction.js";
import { type Baseline, headCommit, readBaseline } from "./baseline.js";
import { brokenView, categoryView, inSections, photoChoices } from "./category-view.js";
import { type Cover, cleanCover, needsExport, planEdit } from "./edits.js";
import { problemViews } from "./entry-view.js";
import { History, type ModifierEdit, reverseEdit, saveEdit, saveWrites } from "./history.js";
import { planRuleMoves } from "./moved-rules.js";
import { ReviewPreview } from "./preview/preview.js";
import { Previews } from "./previews.js";
import type {
  Action,
  Answer,
  EditRequest,
  Outlook,
  PhotoChoice,
  PreviewStatus,
  YearView,
} from "./protocol.js";
import { publish } from "./publish.js";
import { refuseAsGone } from "./requests.js";
import { cardDigest } from "./rules/draft.js";
import { type Editable, YearSnapshot } from "./snapshot.js";

const CHANGED_MEANWHILE: Problem = {
  message: "the site's files have changed in the meantime, so this was not done.",
  hint: "The page now shows the current state. Check it, and try again.",
};

const DECLINED_FILE = `${STATE_DIR}/declined`;

const nameOf = (edit: ModifierEdit | undefined) => edit && { id: edit.id, description: edit.description };

type Outcome = Omit<Answer, "view">;

/** The state of one year while it is curated. Requests run one at a time, each on the current files. */
export class Curation {
  readonly previews = new Previews();
  readonly history = new History();
  readonly preview: ReviewPreview;
  private readonly disk: DiskFiles;
  private baseline?: Baseline;
  private last: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly root: string,
    private readonly year: number,
    public snapshot: YearSnapshot,
    base: string,
  ) {
    this.preview = new ReviewPreview(root, year, base, this.previews);
    this.disk = new DiskFiles(root);
    this.previews.reset(snapshot.read);
  }

  /** Refuses a year that has nothing to show. `base` is the address of the preview. */
  static async open(root: string, year: number, base: string): Promise<Curation> {
    const snapshot = await YearSnapshot.of(root, year);
    if (!snapshot.read && !snapshot.hasExports) throw new Refusal(snapshot.errors);
    return new Curation(root, year, snapshot, base);
  }

  look(): Promise<YearView> {
    return this.inTurn(async () => this.view());
  }

  outlook(): Promise<Outlook> {
    return this.inTurn(async () => {
      const site = Site.at(this.root);
      const { built, failures, next } = await forecastSite(site);
      const errors = new Map([
        ...built.map(({ input, errors }) => [input.year, errors] as const),
        ...failures,
      ]);
      // The page shows this year's errors among its entries.
      const elsewhere = [...errors].flatMap(([year, own]) =>
        (year === this.year ? [] : own).map((error) => ({
          ...error,
          hint: `${error.hint ?? ""}\nThis is about ${year}, which you can open with: ${site.command(`curate ${year}`)}`.trim(),
        })),
      );
      return { changes: this.changesTo(next), problems: problemViews(undefined, elsewhere, []) };
    });
  }

  previewStatus(): Promise<PreviewStatus> {
    return this.inTurn(() => this.preview.status());
  }

  choices(category: string, id: string): Promise<PhotoChoice[]> {
    return this.inTurn(async () => photoChoices(this.editable(category), id, this.previews));
  }

  act(version: string, action: Action): Promise<Answer> {
    return this.change(version, () => ("category" in action ? this.run(action) : this.travel(action)));
  }

  drop(version: string, category: string, id: string, image: Buffer): Promise<Answer> {
    return this.change(version, async () => {
      if (!this.editable(category).from) refuse(needsExport(this.editable(category)));
      const cover = await cleanCover(this.editable(category).site, this.year, image);
      return this.run({ type: "set", category, ids: [id], fields: { photo: cover.name } }, cover);
    });
  }

  /** The offers that the author has turned down on this computer. */
  get declined(): string[] {
    return readTextOrEmpty(`${this.root}/${DECLINED_FILE}`).split("\n").filter(Boolean);
  }

  decline(key: string): Promise<void> {
    return Transaction.during(this.root, {}, async (transaction) =>
      transaction?.tryToWrite(DECLINED_FILE, [...this.declined, key].join("\n")),
    );
  }

  /** With `withPost`, it also writes the post that shows the year. */
  process(version: string, withPost = false): Promise<Answer> {
    return this.change(version, async () => {
      const images = this.snapshot.editables.flatMap(({ draft }) => imagesNamedBy(draft.modifier));
      const dropped = this.history.done.flatMap(({ covers }) => covers.map(({ path }) => path));
      const changes = this.changesTo((await forecastSite(Site.at(this.root))).next);
      const processed = await publish(this.root, this.year, [...images, ...dropped], withPost);
      await this.refresh();
      return { processed: { ...processed, changes } };
    });
  }

  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.last.then(() => this.refresh()).then(job);
    this.last = result.catch(() => {});
    return result;
  }

  private async refresh(): Promise<void> {
    if (this.snapshot.isCurrent) return;
    this.snapshot = await YearSnapshot.of(this.root, this.year);
    this.baseline = undefined;
    this.previews.reset(this.snapshot.read);
    this.history.forgetOvertaken(this.disk);
  }

  private change(version: string, job: () => Promise<Outcome>): Promise<Answer> {
    return this.inTurn(async () => {
      const attempt =
        version === this.snapshot.version ? job() : Promise.resolve({ refused: CHANGED_MEANWHILE });
      const outcome = await attempt.catch(async (error) => {
        await this.refresh();
        return { refused: toProblems(error, this.root)[0] };
      });
      return { ...outcome, view: this.view() };
    });
  }

  private async run(request: EditRequest, cover?: Cover): Promise<Outcome> {
    const moves = planRuleMoves(this.editable(request.category), request);
    if (moves.length > 0) {
      await Transaction.during(
        this.root,
        {},
        async (transaction) => transaction && saveWrites(this.disk, transaction, moves),
      );
      await this.refresh();
    }
    const edit = planEdit(this, this.editable(request.category), request, cover);
    if (!edit) return {};
    const focus = await this.write(edit);
    this.history.record(edit);
    if (edit.settings) await this.refresh();
    return { said: edit.description, focus };
  }

  private async travel({ type: way, edit: id }: Action & { type: "undo" | "redo" }): Promise<Outcome> {
    const { done, undone } = this.history;
    const [from, to] = way === "undo" ? [done, undone] : [undone, done];
    const edit = from.at(-1);
    if (!edit) return { said: `Nothing to ${way}` };
    if (edit.id !== id) return {};
    const focus = await this.write(way === "undo" ? reverseEdit(edit) : edit);
    to.push(from.pop() as ModifierEdit);
    if (edit.settings) await this.refresh();
    return { said: `${way === "undo" ? "Undone" : "Redone"}: ${edit.description}`, focus };
  }

  /** Saves an edit, and returns the first entry that it changed. */
  private async write(edit: ModifierEdit): Promise<Answer["focus"]> {
    const { category, modifier, covers } = edit;
    const old = this.editable(category);
    const text = modifier.after ? decode(modifier.after).text : "";
    if (old.draft.with(text).modified.needsExport) refuse(needsExport(old));
    const transaction = await Transaction.begin(this.root);
    try {
      // Waiting for the lock may have taken long.
      if (
        !this.snapshot.isCurrent &&
        (await YearSnapshot.of(this.root, this.year)).version !== this.snapshot.version
      )
        refuse(CHANGED_MEANWHILE);
      await saveEdit(this.disk, transaction, edit);
    } finally {
      transaction.end();
    }
    // The rules are applied only now, because they may name a cover that was just saved.
    const draft = old.draft.with(text);
    this.snapshot.update(
      old,
      draft,
      modifier.after,
      [modifier, ...covers].map(({ path }) => path),
    );
    const known = new Set(old.draft.modified.cards.map(cardDigest));
    const fresh = draft.modified.cards.find((card) => !known.has(cardDigest(card)));
    return fresh && { category, id: fresh.id };
  }

  private editable(category: string): Editable {
    return this.snapshot.editables.find((one) => one.name === category) ?? refuseAsGone();
  }

  private currentBaseline(): Baseline | undefined {
    const site = this.snapshot.read?.site;
    if (site && (!this.baseline || this.baseline.commit !== headCommit(this.root)))
      this.baseline = readBaseline(site, this.year);
    return this.baseline;
  }

  private changesTo(next: NextSite | undefined): SiteChanges {
    const baseline = this.currentBaseline();
    return baseline && next ? withoutPrivateTitles(compareSites(baseline.entries, next)) : [];
  }

  private view(): YearView {
    const { read, editables, errors, warnings, version } = this.snapshot;
    const baseline = this.currentBaseline();
    const before = (name: string) => baseline?.shown.get(name) ?? new Map();
    const errorsIn = ({ file }: CategoryFile) => errors.filter((error) => error.file === file);
    const broken = (read?.cards.input.folder.modifiers ?? []).filter(
      (modifier) =>
        errorsIn(modifier).length > 0 && !editables.some(({ name }) => isSameCategory(name, modifier.name)),
    );
    const declined = new Set(this.declined);
    const categories = [
      ...editables.flatMap((one) =>
        read ? categoryView(one, read.cards, before(one.name), this.previews, declined) : [],
      ),
      ...broken.flatMap((modifier) => (read ? brokenView(read.site, modifier, errorsIn(modifier)) : [])),
    ];
    // The page lists what its own edits hide, and those may be newer than the snapshot.
    const leaving = changesOfKind(this.changesTo(read?.next), "takenDown").filter(
      ({ year, why = "removed" }) => year !== this.year || why !== "removed",
    );
    return {
      year: this.year,
      version,
      since: baseline?.commit === undefined ? "run" : "commit",
      categories: inSections(categories, read?.site.config.sections),
      problems: problemViews(
        read?.site,
        errors.filter(({ file }) => !broken.some((modifier) => modifier.file === file)),
        warnings,
      ),
      leaving,
      hasViews: read?.site.settings.views ?? false,
      needsPost: Boolean(
        read?.site.settings.views &&
          read.site.disk.has(`${read.site.views}/review.html`) &&
          !findReviewPost(this.root, read.site.addresses, this.year),
      ),
      declined: [...declined],
      undo: nameOf(this.history.done.at(-1)),
      redo: nameOf(this.history.undone.at(-1)),
    };
  }
}
