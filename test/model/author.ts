// An author with two computers, who follows the advice in each message, and what must hold after they commit.
import { expect } from "vitest";
import { adoptCommand } from "../../src/commands/adopt/index.js";
import { hookCommand } from "../../src/commands/hook.js";
import { check } from "../../src/index.js";
import { processYears } from "../../src/pipeline/process.js";
import { curate } from "../curate/client.js";
import { download, tryImport } from "../import/support.js";
import { cloneOf } from "../support/init.js";
import { entry as exportedEntry, exportOf, said, site } from "../support/site.js";
import { DayOne, WORD, YEARS } from "./journal.js";

const exportPath = (year, journal) => `_data/${year}/DayOne exports/${journal}.zip`;
const CATEGORIES = { film: "Films", book: "Books" };

function configOf({ tags, privateTags, isLost }) {
  const routes = {
    Journal: Object.fromEntries(tags.map((tag) => [tag, CATEGORIES[tag]])),
    Games: "Games",
    Trial: "Trial",
  };
  return `dayone: ${JSON.stringify({ private_tags: privateTags, ...(!isLost && { diaries: ["Journal"], categories: routes }) })}\n`;
}

export class Author {
  dayOne = new DayOne();
  /** What the commits so far, and the runs since, have seen. It goes back with a reset or a checkout. */
  seen = {
    settings: { tags: ["film", "book"], privateTags: ["private"], isLost: true },
    /** "year word" for each word that has been published. */
    published: new Set(),
    /** By "year word": the time of the taking back that a run has seen. */
    takenBack: new Map(),
    /** By uuid: the years in which a hidden entry may stay, because it was published there too. */
    hidden: new Map(),
    /** "year journal time" for each export that a run has used. */
    used: new Set(),
    hasKeptSettings: true,
  };
  /** Whether an old export has been used. After that, a fresh one may need --accept. */
  hasUsedOldExport = false;
  commits = [];
  /** What was done and said, to show after a failure. */
  log = [];

  static async start() {
    const author = new Author();
    author.site = site({ ".gitignore": "*.zip\n", "_config.yml": configOf(author.seen.settings) }).gitInit();
    await author.commit();
    author.setSettings({ isLost: false });
    await author.commit();
    author.otherSite = cloneOf(author.site);
    return author;
  }

  setSettings(changes) {
    Object.assign(this.seen.settings, changes);
    if (changes.isLost === undefined) this.seen.hasKeptSettings = false;
    this.site.write({ "_config.yml": configOf(this.seen.settings) });
  }

  /** "year word" for each word in the outputs of the work tree. */
  wordsInOutputs() {
    const files = this.site.files().filter((file) => file.endsWith("-processed.json"));
    const wordsIn = (file) => this.site.text(file).match(new RegExp(WORD, "g")) ?? [];
    return new Set(files.flatMap((file) => wordsIn(file).map((word) => `${file.split("/")[1]} ${word}`)));
  }

  /** Puts an export in the site, by hand or with `import`. Returns the years that it now speaks for. */
  async bring(made, way, years = YEARS) {
    const hasYear = (year) => made.entries.some((entry) => entry.year === year);
    if (way === "copy") {
      for (const year of years.filter(hasYear))
        this.site.write({ [exportPath(year, made.journal)]: made.zip });
      return years.filter(hasYear);
    }
    if (made.entries.length === 0) return [];
    const options = { merge: way === "merge", years: years.length < YEARS.length ? years : [] };
    for (let tries = 0; tries < 4; tries++) {
      const { errors, warnings } = await tryImport(this.site, download(made.zip), options);
      const problems = [...errors, ...warnings];
      const inTheWay = problems.filter(({ hint }) => hint?.startsWith("Move it out of the site, and import"));
      const isTooOld = /is too old/.test(said(warnings));
      if (inTheWay.length > 0) for (const { file } of inTheWay) this.site.write({ [file]: null });
      else if (isTooOld && made.at === this.dayOne.clock && !options.accept)
        options.accept = this.mayAccept();
      else {
        const isLeftOut = (year) =>
          problems.some(({ message }) => message.includes(`${year}`) && /not imported/.test(message));
        if (errors.length > 0) expect(said(errors)).toMatch(/no current export to keep them from/);
        return errors.length > 0 ? [] : years.filter((year) => !isLeftOut(year));
      }
    }
    throw new Error("import is a dead end");
  }

  mayAccept() {
    expect(this.hasUsedOldExport, "a fresh export is called too old").toBe(true);
    return true;
  }

  /** Exports a journal now, and publishes it. */
  async publishFresh(journal, way, years = YEARS) {
    const made = this.dayOne.export(journal, way === "merge");
    const before = this.wordsInOutputs();
    const covered = await this.bring(made, way, years);
    const report = await this.process({ fresh: covered.map((year) => exportPath(year, journal)) });
    const outputs = this.wordsInOutputs();
    for (const one of way === "merge" ? before : []) {
      const { entry, takenBackAt } = this.dayOne.words.get(one.slice(5));
      const isMeant = takenBackAt === undefined && entry.journal === journal && this.meansToPublish(entry);
      const isUntouched =
        !made.entries.some(({ uuid }) => uuid === entry.uuid) && entry.text.includes(one.slice(5));
      if (isMeant && isUntouched && this.seen.hasKeptSettings && one.startsWith(entry.year))
        expect(outputs, "a merge has unpublished an entry").toContain(one);
    }
    for (const year of covered) {
      this.seen.used.add(`${year} ${journal} ${made.at}`);
      const keepsDeleted = way === "merge" || !made.entries.some((entry) => entry.year === year);
      for (const [word, { entry, takenBackAt }] of this.dayOne.words) {
        const isSeen =
          made.entries.some(({ uuid }) => uuid === entry.uuid) ||
          (entry.journal === journal && !keepsDeleted);
        if (isSeen && takenBackAt !== undefined && this.seen.published.has(`${year} ${word}`))
          this.seen.takenBack.set(`${year} ${word}`, takenBackAt);
      }
    }
    for (const entry of made.entries.filter(
      (one) => covered.includes(one.year) && this.meansToPublish(one),
    )) {
      for (const word of entry.text)
        expect(outputs, said(report.warnings)).toContain(`${entry.year} ${word}`);
    }
  }

  /** Picks a diary entry for the category Picks of its year, or takes that back, and imports the diary. */
  async togglePick(entry) {
    const file = `_data/${entry.year}/Picks-modifier.json`;
    const { pick = [], ...rest } = this.site.has(file) ? this.site.json(file) : {};
    const others = pick.filter((uuid) => uuid !== entry.uuid);
    const isPicked = others.length === pick.length;
    this.site.write({ [file]: JSON.stringify({ ...rest, pick: isPicked ? [...pick, entry.uuid] : others }) });
    this.seen.hasKeptSettings = false;
    this.dayOne.change(entry, { wasPicked: true });
    await this.publishFresh("Journal", "import");
    const isPublished = this.wordsInOutputs().has(`${entry.year} ${entry.title}`);
    if (!isPicked && entry.tags.length === 0)
      expect(isPublished, "an entry stays after its pick is gone").toBe(false);
  }

  meansToPublish({ uuid, year, journal, tags, wasHidden }) {
    const picks = `_data/${year}/Picks-modifier.json`;
    const isPicked = this.site.has(picks) && this.site.json(picks).pick?.includes(uuid);
    const { settings } = this.seen;
    const isChosen = journal === "Games" || isPicked || tags.some((tag) => settings.tags.includes(tag));
    return isChosen && !wasHidden && !tags.some((tag) => settings.privateTags.includes(tag));
  }

  /** A site that shows diary entries knows that it has a diary. Any other advice could lead to publishing it whole. */
  async expectDiaryRemembered() {
    const isFromDiary = (one) => this.dayOne.words.get(one.slice(5)).entry.journal === "Journal";
    const years = YEARS.filter((year) => this.site.has(exportPath(year, "Journal")));
    if (years.length === 0 || ![...this.wordsInOutputs()].some(isFromDiary)) return;
    const { errors } = await processYears(years, { site: this.site.dir, dryRun: true });
    expect(said(errors), "the diary is forgotten").toContain("Restore the diary's settings");
  }

  /** Uses an export that was made some time ago. */
  async publishOld(made, way) {
    this.hasUsedOldExport = true;
    await this.bring(made, way);
    await this.process();
  }

  /** Runs `process` until it succeeds. `fresh` are the exports that were made just now. */
  async process({ fresh = [] } = {}) {
    for (let tries = 0; tries < 20; tries++) {
      const before = this.wordsInOutputs();
      const report = await processYears([], { site: this.site.dir });
      this.noteRun(before, report);
      const doubted = [...report.errors, ...report.warnings].find(
        ({ file, message, hint }) =>
          /too old/.test(message) && fresh.some((path) => file === path || hint.includes(path)),
      );
      if (doubted) {
        const year = fresh.find((path) => doubted.file === path || doubted.hint.includes(path)).split("/")[1];
        await this.acceptFresh(year, fresh);
      } else if (!(await this.followAdvice(report))) return report;
    }
    throw new Error(
      `process is a dead end: ${said((await processYears([], { site: this.site.dir })).errors)}`,
    );
  }

  /** --accept covers the whole year, so the author first takes away any export that is not fresh. */
  async acceptFresh(year, fresh) {
    for (const journal of ["Journal", "Games"])
      if (!fresh.includes(exportPath(year, journal))) this.site.write({ [exportPath(year, journal)]: null });
    this.log.push(`process ${year} --accept`);
    const before = this.wordsInOutputs();
    const report = await processYears([year], { site: this.site.dir, accept: this.mayAccept() });
    this.noteRun(before, report);
    await this.followAdvice(report);
  }

  /** Nothing may leave the site without a word about it. */
  noteRun(before, { years, warnings, errors }) {
    const after = this.wordsInOutputs();
    const only = (sign, these, those) => [...these].flatMap((one) => (those.has(one) ? [] : sign + one));
    const problems = [...errors, ...warnings].map(({ file, message }) => `${file} ${message}`);
    this.log.push(
      `  run: ${[...only("+", after, before), ...only("-", before, after), ...problems].join(", ")}`,
    );
    for (const one of after) this.seen.published.add(one);
    // A new category may overwrite the file that an undone run left behind, which was never on the site.
    const remarks = years.flatMap(({ categories }) =>
      categories.flatMap(({ went, changed, came, isNew }) => [...went, ...changed, ...(isNew ? came : [])]),
    );
    if ([...before].some((one) => !after.has(one)))
      expect(remarks.length + warnings.length).toBeGreaterThan(0);
  }

  /** Does what the first error says, or a warning that asks for something before the commit. False if there is none. */
  async followAdvice({ errors, warnings }) {
    const urgent = warnings.filter(({ hint }) =>
      /before you commit|^Delete the rule|^Delete it\. If a script/.test(hint),
    );
    const [problem] = [...errors, ...urgent];
    if (!problem) return false;
    const { file, message, hint = "" } = problem;
    const year = Number(/\b202\d\b/.exec(`${file} ${hint}`)?.[0]);
    const rule = Number(/^rule (\d+)/.exec(message)?.[1]) - 1;
    const editRules = (change) =>
      this.site.write({
        [file]: JSON.stringify({ ...this.site.json(file), rules: change(this.site.json(file).rules) }),
      });
    const accept = /process (\d+) --accept --category (\S+)/.exec(hint);

    if (this.seen.settings.isLost && /diary/.test(message)) this.setSettings({ isLost: false });
    else if (/holds text that was written/.test(message)) {
      const page = await curate(this.site, /(\w+)-modifier/.exec(file)[1], year);
      const { refused } = page.category
        ? await page.attempt({ type: "dropText", rule: rule + 1 })
        : { refused: true };
      page.close();
      if (refused) editRules((rules) => rules.toSpliced(rule, 1));
    } else if (/delete the rule/i.test(hint) || /"optional": true/.test(hint))
      editRules((rules) => rules.toSpliced(rule, 1));
    else if (/belongs to no category/.test(message)) {
      const hides = (this.site.json(file).rules ?? []).filter(({ remove }) => remove);
      this.site.write({ [file]: hides.length > 0 ? JSON.stringify({ rules: hides }) : null });
    } else if (accept)
      await processYears([accept[1]], { site: this.site.dir, accept: true, category: accept[2] }).then(
        (report) => report.ok || this.followAdvice(report),
      );
    else if (/To delete it, run: git rm/.test(hint)) this.site.must("sh", "-c", /git rm .*/.exec(hint)[0]);
    else if (/^Delete it\.|^Move it to that year|^Export the journal from Day One again, with/.test(hint))
      this.site.write({ [file]: null });
    else if (
      /where the export is|new export from Day One|^Export the journal from Day One again\./.test(hint)
    ) {
      if (this.seen.settings.isLost) this.setSettings({ isLost: false });
      await this.exportAgain(/Games/.test(said([problem])) ? "Games" : "Journal", year);
    } else throw new Error(`The author doesn't know what to do about: ${said([problem])}`);
    return true;
  }

  async exportAgain(journal, year) {
    const made = this.dayOne.export(journal);
    this.site.write({ [exportPath(year, journal)]: made.zip });
    const { errors, warnings } = await processYears([year], { site: this.site.dir, dryRun: true });
    if (
      said([...errors, ...warnings].filter(({ message }) => /too old/.test(message))).includes(
        exportPath(year, journal),
      )
    )
      await this.acceptFresh(year, [exportPath(year, journal)]);
  }

  /** Opens `curate` on a year, and hands `edit` the page and some of a category's entries. */
  async curate(year, pick, edit) {
    if (!this.site.has(`_data/${year}/dayone-manifest.json`)) return;
    await this.process();
    if (!this.site.has(`_data/${year}/dayone-manifest.json`)) return;
    const page = await curate(this.site, undefined, year);
    const categories = page.view.categories.filter(({ entries }) => entries.length > 0);
    page.name = categories[pick % categories.length]?.name;
    const { entries = [] } = page.category ?? {};
    if (entries.length > 0)
      await edit(page, entries[pick % entries.length], entries[(pick + 1) % entries.length]);
    page.close();
    await this.process();
  }

  async hide(page, year, { id, title, description }) {
    const words = `${title} ${description}`.match(new RegExp(WORD, "g"));
    const outputs = this.wordsInOutputs();
    const { refused, said: note } = await page.attempt({ type: "hide", ids: [id] });
    expect(refused).toBeUndefined();
    for (const entry of new Set(words.map((word) => this.dayOne.words.get(word).entry))) {
      const isIn = (other) =>
        [...outputs].some(
          (one) => one.startsWith(`${other} `) && this.dayOne.words.get(one.slice(5)).entry === entry,
        );
      const staysIn = YEARS.filter((other) => other !== year && isIn(other));
      // A new modifier outlives a reset, because git doesn't know it yet.
      entry.wasHidden = true;
      this.seen.hidden.set(entry.uuid, { staysIn, keepsEdits: /stay in the modifier/.test(note) });
    }
  }

  /** An earlier script's file, with copies of the year's public games at other times of their days. */
  async adopt(year) {
    const file = `_data/${year}/Games-processed.json`;
    const games = this.dayOne.live.filter(
      (one) => one.journal === "Games" && one.year === year && this.meansToPublish(one),
    );
    const isUsed = [...this.seen.published].some(
      (one) => this.dayOne.words.get(one.slice(5)).entry.journal === "Games",
    );
    if (games.length === 0 || isUsed || this.site.has(file) || this.site.has(exportPath(year, "Games")))
      return;
    const entries = games.map(({ title, text, day }) => ({
      title,
      description: text.join(" "),
      date: `${year}-${day}T08:00:00Z`,
    }));
    for (const game of games) game.isAdopted = true;
    this.site.write({ [file]: JSON.stringify(entries) });
    await adoptCommand(this.site.dir, { years: [year], flags: {} }, {});
    await this.process();
  }

  /** Stages everything and commits, doing what the hook says until it passes. */
  async commit() {
    for (let tries = 0; tries < 20; tries++) {
      this.site.git("add", "-A");
      const before = this.wordsInOutputs();
      const { report } = await hookCommand(this.site.dir, { years: [], flags: {} }, {});
      this.noteRun(before, report);
      if (report.ok) {
        this.site.git("commit", "-qm", "Change", "--allow-empty");
        this.commits.push({
          id: this.site.git("rev-parse", "HEAD").trim(),
          seen: structuredClone(this.seen),
        });
        return this.expectSoundCommit();
      }
      const errors = report.errors.filter(({ hint }) => !/stage it/.test(hint));
      await this.followAdvice({ errors, warnings: [] });
    }
    throw new Error(
      `The hook is a dead end: ${said((await hookCommand(this.site.dir, {}, {})).report.errors)}`,
    );
  }

  async expectSoundCommit() {
    const { takenBack, hidden, used } = this.seen;
    const found = this.site.run("git", ["grep", "-oE", WORD, "HEAD"]).stdout.split("\n").filter(Boolean);
    for (const line of found) {
      const [, file, word] = line.split(":");
      const year = Number(file.split("/")[1]);
      const { entry, takenBackAt, wasPublic } = this.dayOne.words.get(word);
      expect(wasPublic, `${line} was never meant to be public`).toBe(true);

      // Nothing can show that a deleted entry is older than an export that no run has seen.
      const isUnseen = (one) =>
        !used.has(`${year} ${one.journal} ${one.at}`) && one.entries.some(({ uuid }) => uuid === entry.uuid);
      const isBeyondKnowing = entry.isDeleted && this.hasUsedOldExport && this.dayOne.exports.some(isUnseen);
      const isTakenBack = takenBackAt !== undefined && takenBack.get(`${year} ${word}`) === takenBackAt;
      expect(isTakenBack && !isBeyondKnowing, `${line} was taken back`).toBe(false);

      const hiding = hidden.get(entry.uuid);
      const mayStay =
        hiding?.staysIn.includes(year) || (hiding?.keepsEdits && file.endsWith("-modifier.json"));
      expect(hiding !== undefined && !mayStay, `${line} is hidden`).toBe(false);
    }
    const { errors } = await check({ site: cloneOf(this.site).dir });
    expect(said(errors), "check fails in a fresh clone").toBe("");
  }

  /** Goes to a commit. Exports stay on the disk, and so do files that git doesn't know. */
  goTo({ id, seen }) {
    this.site.git("reset", "-q", "--hard", id);
    this.seen = structuredClone(seen);
    this.hasUsedOldExport = true;
  }

  /** Converts a journal only to see how it looks, then undoes that with git and deletes the zip. */
  async tryAndUndo(year) {
    await this.commit();
    const trial = exportedEntry(`# ${this.dayOne.newWord({ journal: "Trial" })}`, {
      creationDate: `${year}-05-05T12:00:00Z`,
    });
    this.site.write({ [exportPath(year, "Trial")]: exportOf([trial], [], "Trial") });
    await processYears([year], { site: this.site.dir });
    this.site.write({ [exportPath(year, "Trial")]: null });
    this.goTo(this.commits.at(-1));
    await this.commit();
  }

  loseExports(year) {
    this.site.write({ [`_data/${year}/DayOne exports`]: null });
  }

  async switchComputer() {
    await this.commit();
    this.otherSite.git("fetch", "-q", this.site.dir, "HEAD");
    [this.site, this.otherSite] = [this.otherSite, this.site];
    this.goTo(this.commits.at(-1));
  }

  /** Commits something on an older branch, and comes back. */
  async visitBranch(pick) {
    await this.commit();
    const main = [...this.commits];
    this.goTo(main[pick % main.length]);
    this.site.write({ "about.md": `About ${main.length}` });
    await this.commit();
    this.commits = main;
    this.goTo(main.at(-1));
  }
}
