import { isYear } from "../../base/dates.js";
import { readTextOrEmpty } from "../../base/files.js";
import { type Problem, refuse, refuseIfAny } from "../../base/problems.js";
import { compare, listSome } from "../../base/words.js";
import { makeCard } from "../../cards/card.js";
import { LINK_PLACEHOLDER, withLinkPlaceholders } from "../../cards/entry-links.js";
import { textFields } from "../../cards/fields.js";
import { EXPORT_AGAIN } from "../../dayone/archive.js";
import { type Entry, indexPhotos, toEntry, withinLimits } from "../../dayone/entries.js";
import { unescaped } from "../../dayone/escapes.js";
import { type LoadedJournal, loadJournal } from "../../dayone/journal-json.js";
import { withoutMedia } from "../../dayone/media.js";
import { bareTag } from "../../dayone/raw-entry.js";
import { routeLabels } from "../../dayone/routes.js";
import { type ClassifiedEntry, classifyEntries, entryId } from "../../dayone/selection.js";
import { selectionOf } from "../../pipeline/decide/year-input.js";
import { type Forecast, forecastSite } from "../../pipeline/forecast.js";
import { readPublished } from "../../pipeline/read/published.js";
import { readModifiers } from "../../pipeline/read/year-folder.js";
import { dueWarnings } from "../../pipeline/report.js";
import { readManifest } from "../../site/manifest.js";
import { entryParts } from "../../site/manifest-schema.js";
import { isSameCategory, STATE_DIR } from "../../site/names.js";
import { Site } from "../../site/site.js";
import { importDiary } from "../import/index.js";
import { openSource } from "../import/source.js";
import { readBaseline } from "./baseline.js";
import type { OpenJournal } from "./choice.js";
import { planChoice, readChoice, routeOf } from "./choice.js";
import { toShown } from "./entry-view.js";
import { planDeletions } from "./leaving.js";
import { type FileChanges, PlannedFiles } from "./planned-files.js";
import { Previews } from "./previews.js";
import type { Choice, ChoiceAnswer, DiaryEntry, DiaryView, Shown } from "./protocol.js";
import { findCategory, rebased } from "./protocol.js";
import { findRenames, newLabel, planRenames } from "./renames.js";
import { refuseAsGone } from "./requests.js";

const THUMBNAIL_EDGE = 320;

/** One year of a diary that lies outside the site, for the author to choose from. Looking writes nothing. */
export class Chooser {
  readonly previews = new Previews(THUMBNAIL_EDGE);
  readonly largePreviews = new Previews();
  private last: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly root: string,
    private readonly path: string,
    readonly year: number,
    private readonly journals: OpenJournal[],
    private readonly otherYears: number[],
  ) {}

  /** Without a year, it takes the latest that has entries. */
  static async open(root: string, path: string, named: number | undefined): Promise<Chooser> {
    const site = Site.at(root);
    const { file, journals: sources } = await openSource(site, path, []);
    const selection = selectionOf(site);
    const read: [LoadedJournal, ClassifiedEntry[]][] = [];
    for (const source of sources) {
      const journal = await loadJournal(source);
      read.push([journal, classifyEntries(journal.raws, journal, selection)]);
    }
    const known = [...new Set(read.flatMap(([, entries]) => entries.map(({ year }) => year)))]
      .filter(isYear)
      .sort();
    const year = named ?? known.at(-1) ?? 0;
    const journals = read.flatMap(([journal, all]): OpenJournal | [] => {
      const ofYear = all.filter((entry) => entry.year === year || site.settings.all_dates);
      const photos = indexPhotos(journal, selection);
      const entries = ofYear
        .filter(({ leftOut }) => !leftOut)
        .map((entry) =>
          withinLimits(
            file,
            () => `the entry of ${entry.roughDay}`,
            () => toEntry(entry, photos, selection),
          ),
        );
      const hidden = ofYear.filter(({ leftOut }) => leftOut === "private").length;
      const ids = new Set(all.map(({ id }) => id));
      return entries.length + hidden > 0
        ? { names: journal.names, name: journal.own, entries, ids, private: hidden }
        : [];
    });
    if (journals.length === 0) {
      const hint = known.length > 0 ? `It has entries of ${listSome(known.map(String), 30)}.` : EXPORT_AGAIN;
      refuse({ file, message: named ? `has no entries of ${named}.` : "has no entries.", hint });
    }
    return new Chooser(
      root,
      file,
      year,
      journals,
      known.filter((other) => other !== year),
    );
  }

  look(): DiaryView {
    const site = Site.at(this.root);
    const { year, journals, otherYears, previews } = this;
    const manifest = readPublished(site, year);
    for (const one of [previews, this.largePreviews]) one.reset({ site, published: manifest.photos });
    const published = new Set(manifest.categories.flatMap(({ entries }) => entries.flatMap(entryParts)));
    // Another year's modifier comes last and wins, because it would go on hiding the entry.
    const hiddenIn = new Map(
      [year, ...site.data.years(site.files).filter((other) => other !== year)].flatMap((one) =>
        readModifiers(site, one).flatMap(({ hides }) => hides.map((id) => [id, one] as const)),
      ),
    );
    const choice = readChoice(site, year, journals);
    const all = journals.flatMap(({ entries }, journal) => entries.map((entry) => ({ entry, journal })));

    const entries = all.flatMap(({ entry, journal }): DiaryEntry | [] => {
      const { uuid, day, tags, starred, photos } = entry;
      const photo = photos.find(({ file }) => file);
      const words = previewText(entry.text);
      if (!words.title && !words.text && !photo) return [];
      const id = entryId(uuid);
      const marks = { starred, isPublished: published.has(id), hiddenIn: hiddenIn.get(id) };
      return {
        id,
        journal,
        day,
        ...words,
        tags: [...new Set(tags.map(bareTag))].filter(Boolean),
        photo: photo ? previews.offer(photo) : "",
        ...marks,
      };
    });

    // On a computer that has not saved a choice yet, the chosen entries show how far the author had read.
    const times = new Map(all.map(({ entry }) => [entryId(entry.uuid), lastChange(entry)]));
    const chosenTimes = entries.flatMap((entry) =>
      findCategory(entry, choice) ? (times.get(entry.id) ?? []) : [],
    );
    const [time, ...seen] = readTextOrEmpty(`${this.root}/${this.seenFile}`).split("\n");
    const [seenUntil, seenIds] = [time || chosenTimes.sort().at(-1), new Set(seen)];
    const written = new Map(all.map(({ entry }) => [entryId(entry.uuid), entry.creationDate]));
    for (const entry of seenUntil ? entries : []) {
      const isLater = (dates: Map<string, string>) => (dates.get(entry.id) ?? "") > (seenUntil ?? "");
      const isNew = seen.length > 0 ? !seenIds.has(entry.id) : isLater(written);
      entry.change = isNew && !entry.isPublished ? "new" : isLater(times) ? "edited" : undefined;
    }

    return {
      year,
      otherYears,
      journals: journals.map((journal) => ({
        name: journal.name,
        private: journal.private,
        isDiary: Boolean(routeOf(site, journal)?.tags),
      })),
      entries: entries.sort(
        (a, b) => compare(a.day, b.day) || compare(times.get(a.id) ?? "", times.get(b.id) ?? ""),
      ),
      choice,
    };
  }

  /** An entry's whole public text and photos. `isWhole` says whether the site publishes all of those. */
  read(id: string): Shown & { isWhole: boolean } {
    const entry =
      this.journals.flatMap(({ entries }) => entries).find(({ uuid }) => entryId(uuid) === id) ??
      refuseAsGone();
    const card = withinLimits(
      this.path,
      () => `the entry of ${entry.day}`,
      () => makeCard(entry, () => false, { fullEntries: true }),
    );
    return {
      ...toShown(card, (photo) => this.largePreviews.offer(photo)),
      isWhole: Site.at(this.root).settings.full_entries,
    };
  }

  /** Writes the settings, the modifiers and the exports, or with `dryRun` only says what that would change. */
  save(choice: Choice, dryRun: boolean): Promise<ChoiceAnswer> {
    const result = this.last.then(() => this.write(choice, dryRun));
    this.last = result.catch(() => {});
    return result;
  }

  private async write(asked: Choice, dryRun: boolean): Promise<ChoiceAnswer> {
    const { root, year, journals, path } = this;
    const files: FileChanges = new Map();
    /** Adds to the files that will be written, and gives the site as it will then be. */
    const plan = (changes: FileChanges) => {
      for (const [file, content] of changes) files.set(file, content);
      return new Site(new PlannedFiles(root, files));
    };
    const start = Site.at(root);
    const before = readChoice(start, year, journals);
    const wanted = rebased(asked, before);
    const renames = findRenames(start, before, wanted);
    const picks = Object.entries(wanted.picks).map(([id, label]) => [id, newLabel(renames, label) ?? label]);
    const choice = { ...wanted, picks: Object.fromEntries(picks) };
    let site = plan(planChoice(plan(planRenames(start, renames)), year, journals, choice));
    if (!journals.some((journal) => routeOf(site, journal))) refuse({ message: "nothing is chosen yet." });

    const options = { openYear: year, earlier: readBaseline(start, year).entries };
    const run = (isDry: boolean, alongside?: FileChanges) =>
      importDiary(
        site,
        { path, years: [], flags: { "dry-run": isDry, merge: choice.keepsAbsent } },
        { ...options, alongside },
      );
    let trial = await run(true);
    refuseIfAny([
      ...trial.report.errors,
      ...trial.report.warnings.filter(() => trial.report.exports.length === 0),
    ]);
    const { changes, deletions = [] } = trial.after
      ? planDeletions(site, trial.after, categoryFinder(start))
      : {};
    if (changes?.size) {
      site = plan(changes);
      trial = await run(true);
    }
    if (trial.after) refuseIfAny(await newObstacles(start, trial.after));
    if (dryRun) {
      const warnings = dueWarnings(root, trial.warnings ?? [], { isForPage: true });
      return { changes: trial.report.siteChanges, deletions, warnings };
    }

    const entries = journals.flatMap((journal) => journal.entries);
    const seen = [entries.map(lastChange).sort().at(-1) ?? "", ...entries.map(({ uuid }) => entryId(uuid))];
    await run(false, new Map([...files, [this.seenFile, Buffer.from(seen.join("\n"))]]));
    return {};
  }

  /** Holds the time up to which the author has seen the diary, and then the id of each entry. git ignores it. */
  private get seenFile(): string {
    return `${STATE_DIR}/chosen-${this.year}`;
  }
}

/** Gives a function that says whether the site has a category, by its settings, its picks or its manifests. */
function categoryFinder(site: Site): (name: string) => boolean {
  const inYears = site.data
    .years(site.files)
    .flatMap((year) => [
      ...readManifest(site, year).categories,
      ...readModifiers(site, year).filter(({ modifier }) => modifier?.pick),
    ]);
  const names = [...site.config.routes.flatMap(routeLabels), ...inYears.map(({ name }) => name)];
  return (name) => names.some((other) => isSameCategory(other, name));
}

/** The errors that a choice would bring, and that would keep it from being finished. */
async function newObstacles(site: Site, after: Forecast): Promise<Problem[]> {
  // The page has buttons for the faults of rules.
  const obstacles = ({ built, failures }: Forecast) => {
    const ofRules = built.flatMap(({ categories }) =>
      categories.flatMap(({ ruled }) => ruled.modified.errors),
    );
    const all = [...failures.values(), ...built.map(({ errors }) => errors)].flat();
    return all.filter((error) => !ofRules.includes(error));
  };
  if (obstacles(after).length === 0) return [];
  const old = obstacles(await forecastSite(site));
  return obstacles(after).filter(
    ({ file, message }) => !old.some((one) => one.file === file && one.message === message),
  );
}

const lastChange = ({ edited, creationDate }: Entry) => edited ?? creationDate;

/** An entry's title and the rest of its text. Only the first line is parsed, because a year may have thousands. */
function previewText(markdown: string): Pick<DiaryEntry, "title" | "text"> {
  const [first = "", ...rest] = withLinkPlaceholders(withoutMedia(markdown))
    .replace(LINK_PLACEHOLDER, "")
    .trim()
    .split("\n");
  const plain = (lines: string[]) =>
    unescaped(lines.join(" ").replace(/(?<!\\)(#+ |\*+)/g, ""))
      .replace(/\s+/g, " ")
      .trim();
  const title = first.length <= 300 ? textFields(first.replace(/>{9,}/, "")).title : "";
  return { title, text: plain(title ? rest : [first, ...rest]) };
}
