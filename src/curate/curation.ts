import { lookOf } from "../modifiers/draft.js";
import { imagesNamedBy } from "../modifiers/images.js";
import { type Problem, problemsOf, Refusal, refuse } from "../problems.js";
import { DiskFiles } from "../site/files.js";
import { Transaction } from "../site/transaction.js";
import { decode } from "../text/decode.js";
import { type Baseline, headOf, readBaseline } from "./baseline.js";
import { editableView, keptView } from "./category-view.js";
import { choicesFor } from "./choices.js";
import { type Cover, cleanCover } from "./covers.js";
import { deedOf } from "./deeds.js";
import { refuseAsGone } from "./errands.js";
import { type Deed, History, reversed, save } from "./history.js";
import { Previews } from "./previews.js";
import { problemViews } from "./problem-view.js";
import type { Action, Answer, Choice, Errand, YearView } from "./protocol.js";
import { publish } from "./publish.js";
import { type Editable, Reading } from "./reading.js";
import { inSections } from "./sections.js";

const OVERTAKEN: Problem = {
  message: "the modifier or an export has changed meanwhile, so this was not done.",
  hint: "The page shows them as they are now. Look, and try again.",
};

type Outcome = Omit<Answer, "view">;

/** One year under an author's hands. It does one thing at a time, each on the files as they are then. */
export class Curation {
  readonly previews = new Previews();
  readonly history = new History();
  private readonly disk: DiskFiles;
  private baseline?: Baseline;
  private last: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly root: string,
    private readonly year: number,
    public reading: Reading,
  ) {
    this.disk = new DiskFiles(root);
  }

  /** Refuses a year that has nothing to show. */
  static async open(root: string, year: number): Promise<Curation> {
    const reading = await Reading.of(root, year);
    if (!reading.converted) throw new Refusal(reading.errors);
    return new Curation(root, year, reading);
  }

  look(): Promise<YearView> {
    return this.inTurn(async () => this.view());
  }

  choices(category: string, id: string): Promise<Choice[]> {
    return this.inTurn(async () => choicesFor(this.editable(category), id, this.previews));
  }

  act(version: string, action: Action): Promise<Answer> {
    return this.change(version, () => ("category" in action ? this.run(action) : this.travel(action.type)));
  }

  drop(version: string, category: string, id: string, image: Buffer): Promise<Answer> {
    return this.change(version, async () => {
      const cover = await cleanCover(this.editable(category).inputs, image);
      return this.run({ type: "set", category, ids: [id], fields: { photo: cover.name } }, cover);
    });
  }

  process(version: string): Promise<Answer> {
    return this.change(version, async () => {
      const images = this.reading.editables.flatMap(({ draft }) => imagesNamedBy(draft.modifier));
      const dropped = this.history.done.flatMap(({ covers }) => covers.map(({ path }) => path));
      const processed = await publish(this.root, this.year, [...images, ...dropped]);
      await this.refresh();
      return { processed };
    });
  }

  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.last.then(() => this.refresh()).then(job);
    this.last = result.catch(() => {});
    return result;
  }

  private async refresh(): Promise<void> {
    if (this.reading.isCurrent) return;
    this.reading = await Reading.of(this.root, this.year);
    this.baseline = undefined;
    this.previews.withdrawAll();
    this.history.forgetOvertaken(this.disk);
  }

  private change(version: string, job: () => Promise<Outcome>): Promise<Answer> {
    return this.inTurn(async () => {
      const attempt = version === this.reading.version ? job() : Promise.resolve({ refused: OVERTAKEN });
      const outcome = await attempt.catch(async (error) => {
        await this.refresh();
        return { refused: problemsOf(error, this.root)[0] };
      });
      return { ...outcome, view: this.view() };
    });
  }

  private async run(errand: Errand, cover?: Cover): Promise<Outcome> {
    const deed = deedOf(this, this.editable(errand.category), errand, cover);
    if (!deed) return {};
    const focus = await this.write(deed);
    this.history.record(deed);
    return { said: deed.said, focus };
  }

  private async travel(way: "undo" | "redo"): Promise<Outcome> {
    const { done, undone } = this.history;
    const [from, to] = way === "undo" ? [done, undone] : [undone, done];
    const deed = from.at(-1);
    if (!deed) return { said: `Nothing to ${way}` };
    const focus = await this.write(way === "undo" ? reversed(deed) : deed);
    to.push(from.pop() as Deed);
    return { said: `${way === "undo" ? "Undone" : "Redone"}: ${deed.said}`, focus };
  }

  /** Resolves to the first entry that is different for it. */
  private async write(deed: Deed): Promise<Answer["focus"]> {
    const { category, modifier, covers } = deed;
    const old = this.editable(category);
    const transaction = await Transaction.begin(this.root);
    try {
      // Waiting for the lock may have taken long.
      if (
        !this.reading.isCurrent &&
        (await Reading.of(this.root, this.year)).version !== this.reading.version
      )
        refuse(OVERTAKEN);
      await save(this.disk, transaction, deed);
    } finally {
      transaction.end();
    }
    const draft = old.draft.with(modifier.after ? decode(modifier.after).text : "");
    this.reading.update(
      old,
      draft,
      modifier.after,
      [modifier, ...covers].map(({ path }) => path),
    );
    const known = new Set(old.draft.modified.cards.map(lookOf));
    const fresh = draft.modified.cards.find((card) => !known.has(lookOf(card)));
    return fresh && { category, id: fresh.id };
  }

  private editable(category: string): Editable {
    return this.reading.editables.find(({ exported }) => exported.name === category) ?? refuseAsGone();
  }

  private view(): YearView {
    const { converted, editables, errors, warnings, version } = this.reading;
    const commit = headOf(this.root);
    if (converted && (!this.baseline || this.baseline.commit !== commit)) {
      this.baseline = readBaseline(converted.inputs, commit);
    }
    const before = (name: string) => this.baseline?.entries.get(name) ?? new Map();
    const categories = [
      ...editables.map((one) => editableView(one, before(one.exported.name), this.previews)),
      ...(converted?.kept.map((one) =>
        keptView(converted.inputs, one, before(one.record.name), this.previews),
      ) ?? []),
    ];
    return {
      year: this.year,
      version,
      since: commit === undefined ? "run" : "commit",
      categories: inSections(categories, converted?.inputs.site.config.sections),
      problems: problemViews(converted?.inputs.site, errors, warnings),
      undo: this.history.done.at(-1)?.said,
      redo: this.history.undone.at(-1)?.said,
    };
  }
}
