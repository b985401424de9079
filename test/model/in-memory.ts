// A site whose files are a map. It runs the real stages, from reading to the planned files, but no zip and no disk.
import assert from "node:assert/strict";
import { posix } from "node:path";
import { uuidOf } from "../../fixtures/make/journal.js";
import { loadJournal } from "../../src/dayone/journal-json.js";
import { readJournals } from "../../src/dayone/journals.js";
import { entryId } from "../../src/dayone/selection.js";
import { compareSites, publishedSite } from "../../src/pipeline/changes.js";
import { forecast } from "../../src/pipeline/forecast.js";
import { planYear } from "../../src/pipeline/plan/plan.js";
import { readSite } from "../../src/pipeline/read/read-site.js";
import { DiskFiles } from "../../src/site/files.js";
import { Site } from "../../src/site/site.js";
import { journalJson, tempFolder } from "../support/site.js";
import { hidingRules, SETTINGS, timeOf, toEntry, YEARS } from "./history.js";

class MemoryFiles extends DiskFiles {
  texts = { "_config.yml": `${SETTINGS}  views: false\n` };
  has = (path) => path in this.texts;
  read = (path) => (path in this.texts ? Buffer.from(this.texts[path]) : undefined);
  isFolder = () => false;
  head = () => Buffer.alloc(0);
  namesIn(dir) {
    const below = Object.keys(this.texts).filter((path) => path.startsWith(`${dir}/`));
    return [...new Set(below.map((path) => path.slice(dir.length + 1).split("/")[0]))].sort();
  }
}

const files = new MemoryFiles(tempFolder());
const site = new Site(files);

const opened = new WeakMap();

async function open(exported, year) {
  if (!opened.has(exported)) {
    const bytes = Buffer.from(journalJson(exported.entries.map(toEntry)));
    const date = exported.date === undefined ? undefined : timeOf(exported.date);
    const json = { path: "Journal.json", size: bytes.length, date, read: async () => bytes };
    const [journal] = await readJournals("", "Journal", [json], site.config.routes);
    opened.set(exported, await loadJournal(journal));
  }
  const file = `_data/${year}/Journal.zip`;
  return { file, name: "Journal", kind: "zip", journals: [{ ...opened.get(exported), file }], errors: [] };
}

const cardsOf = (entries) =>
  Object.fromEntries(
    YEARS.map((year) => [
      year,
      Object.fromEntries(
        entries
          .filter((one) => one.year === year)
          .map((one) => [one.title, `${one.category} ${one.description}`]),
      ),
    ]),
  );

/** One run on a site's files. Gives the files after it, what each year shows, and the changes. */
export async function run(before, { year: asked, folders, hidden = [] }) {
  files.texts = { ...before, ...(hidden.length > 0 && hidingRules(asked, hidden)) };
  const scope = { years: [asked] };
  const facts = await readSite(site, { years: YEARS });
  for (const folder of facts.years)
    if (folders[folder.year]) folder.exports = [await open(folders[folder.year], folder.year)];
  const { built, failures, next } = await forecast(site, facts, scope);
  assert.deepEqual([...failures.values(), ...built.flatMap(({ errors }) => errors)], []);

  const after = { ...files.texts };
  for (const year of built) {
    const dir = site.data.of(year.input.year);
    const rebuilt = (path) => !year.untouched.some(({ name }) => path.startsWith(`${dir}/${name}-`));
    for (const path in after)
      if (posix.dirname(path) === dir && !/modifier/.test(path) && rebuilt(path)) delete after[path];
    for (const { path, text } of planYear(year).files) after[path] = text;
    const published = year.verdicts.filter(({ kind }) => kind === "published").map(({ id }) => id);
    const listed = next.entries.filter((one) => one.year === year.input.year).map(({ id }) => id);
    assert.deepEqual(published.sort(), listed.sort(), "The verdicts say what is published");
  }
  const earlier = publishedSite(facts.years);
  const changes = compareSites(earlier, next);
  const shown = cardsOf(next.entries);
  assert.deepEqual(namesAfter(earlier, changes), namesAfter(next.entries, []), "The changes lead there");
  return { site: after, shown, isHeldUp: changes.some(({ kind }) => kind === "heldBack") };
}

/** Which entries each year has once the changes are made. */
function namesAfter(entries, changes) {
  const nameOf = ({ year, category, title }) => `${year} ${category} ${title}`;
  const names = new Set(entries.map(nameOf));
  for (const change of changes) {
    if (change.kind === "takenDown") names.delete(nameOf(change));
    if (change.kind === "moves") names.delete(nameOf(change.from));
    if (change.kind === "goesPublic" || change.kind === "moves") names.add(nameOf(change));
  }
  return [...names].sort();
}

export const EMPTY = { ...files.texts };

/** The manifest's record of each entry of a year, with the entry's name. */
export function recordsOf(texts, year, ids) {
  const { history = [] } = JSON.parse(texts[site.manifestFile(year)] ?? "{}");
  return history.map((record) => ({ ...record, name: ids.find((id) => entryId(uuidOf(id)) === record.id) }));
}

/** The files as git leaves them when two sites conflict in every file that differs. */
export function conflicted(ours, theirs) {
  const marked = (path) => `<<<<<<< ours\n${ours[path]}=======\n${theirs[path]}>>>>>>> theirs\n`;
  const paths = Object.keys({ ...ours, ...theirs });
  const differs = (path) => path in ours && path in theirs && ours[path] !== theirs[path];
  return Object.fromEntries(
    paths.map((path) => [path, differs(path) ? marked(path) : (ours[path] ?? theirs[path])]),
  );
}
