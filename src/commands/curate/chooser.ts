import { posix } from "node:path";
import { isYear } from "../../base/dates.js";
import { readTextOrEmpty } from "../../base/files.js";
import type { Limit } from "../../base/limits.js";
import { refuse, refuseIfAny } from "../../base/problems.js";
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
import { type ClassifiedEntry, classifyEntries, entryId } from "../../dayone/selection.js";
import { selectionOf } from "../../pipeline/decide/year-input.js";
import { readPublished } from "../../pipeline/read/published.js";
import { readModifiers } from "../../pipeline/read/year-folder.js";
import { dueWarnings } from "../../pipeline/report.js";
import { DiskFiles } from "../../site/files.js";
import { entryParts } from "../../site/manifest-schema.js";
import { STATE_DIR } from "../../site/names.js";
import { Site } from "../../site/site.js";
import { importDiary } from "../import/index.js";
import { openSource } from "../import/source.js";
import { readBaseline } from "./baseline.js";
import type { OpenJournal } from "./choice.js";
import { planChoice, readChoice, routeOf } from "./choice.js";
import { toShown } from "./entry-view.js";
import { Previews } from "./previews.js";
import type { Choice, ChoiceAnswer, DiaryEntry, DiaryView, Shown } from "./protocol.js";
import { findCategory } from "./protocol.js";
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

  /** Writes the settings, the picks and the year's export, or with `dryRun` only finds out whether it can. */
  save(choice: Choice, dryRun: boolean): Promise<ChoiceAnswer> {
    const result = this.last.then(() => this.write(choice, dryRun));
    this.last = result.catch(() => {});
    return result;
  }

  private async write(choice: Choice, dryRun: boolean): Promise<ChoiceAnswer> {
    const { root, year, journals, path } = this;
    const changes = planChoice(Site.at(root), year, journals, choice);
    const site = new Site(new PlannedFiles(root, changes));
    if (!journals.some((journal) => routeOf(site, journal))) refuse({ message: "nothing is chosen yet." });

    const call = (isDry: boolean) => ({
      path,
      years: [year],
      flags: { "dry-run": isDry, merge: choice.keepsAbsent },
    });
    const earlier = readBaseline(site, year).entries;
    const { report, warnings = [] } = await importDiary(site, call(true), { earlier });
    refuseIfAny([...report.errors, ...report.warnings.filter(() => report.exports.length === 0)]);
    if (dryRun)
      return { changes: report.siteChanges, warnings: dueWarnings(root, warnings, { isForPage: true }) };

    const entries = journals.flatMap((journal) => journal.entries);
    const seen = [entries.map(lastChange).sort().at(-1) ?? "", ...entries.map(({ uuid }) => entryId(uuid))];
    const alongside = new Map([...changes, [this.seenFile, Buffer.from(seen.join("\n"))]]);
    await importDiary(site, call(false), { alongside });
    return {};
  }

  /** Holds the time up to which the author has seen the diary, and then the id of each entry. git ignores it. */
  private get seenFile(): string {
    return `${STATE_DIR}/chosen-${this.year}`;
  }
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

/** The work tree as it will be once these files are written. Undefined deletes one. */
class PlannedFiles extends DiskFiles {
  constructor(
    root: string,
    private readonly planned: Map<string, Buffer | undefined>,
  ) {
    super(root);
  }

  override has(path: string): boolean {
    return this.planned.has(path) ? this.planned.get(path) !== undefined : super.has(path);
  }

  override read(path: string, limit?: Limit): Buffer | undefined {
    return this.planned.has(path) ? this.planned.get(path) : super.read(path, limit);
  }

  override list(dir: string): string[] {
    const added = [...this.planned.keys()].flatMap((path) =>
      posix.dirname(path) === dir ? posix.basename(path) : [],
    );
    const isKept = (name: string) => !this.planned.has(`${dir}/${name}`) || this.has(`${dir}/${name}`);
    return [...new Set([...super.list(dir), ...added])].filter(isKept).sort(compare);
  }
}
