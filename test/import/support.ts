import { join } from "node:path";
import fs from "fs-extra";
import { expect } from "vitest";
import { makeDatabase } from "../../fixtures/make/database.js";
import { LIMITS } from "../../src/base/limits.js";
import { importCommand } from "../../src/commands/import/index.js";
import { fileSource, openZip } from "../../src/dayone/zip.js";
import { runOnSite } from "../../src/pipeline/run.js";
import { EXPORTS, entry, exportOf, journalJson, said, site, tempFolder } from "../support/site.js";

export const FILED = `${EXPORTS}/Journal.zip`;

export const config = (more = "", tags = "{ film: Films, book: Books }") => ({
  "_config.yml": `dayone:\n  categories:\n    Journal: ${tags}\n${more.replace(/^(?=.)/gm, "  ")}\n`,
});

export const diarySite = (files) => site({ ...config(), ...files });

export const film = (title, more) => entry(`# ${title}`, { tags: ["film"], ...more });

export const inYear = (year, one) => ({ ...one, creationDate: `${year}${one.creationDate.slice(4)}` });

/** A file outside any site. */
export function download(bytes, name = "12-21-2026_8-30-PM.zip") {
  const file = join(tempFolder(), name);
  fs.writeFileSync(file, bytes);
  return file;
}

export const zipped = (entries, photos) => download(exportOf(entries, photos));

export const database = (journals, options) =>
  makeDatabase(join(tempFolder(), "DayOne.sqlite"), journals, options);

/** The command, without a process of its own. Gives its report, and what it would print as `text`. */
export async function tryImport(to, path, { years = [], onProgress, ...flags } = {}) {
  const run = (root) => importCommand(root, { path, years, flags }, { onProgress });
  const outcome = await runOnSite({ site: to.dir }, run);
  const { report = outcome, lines = [] } = outcome;
  return { ...report, text: [...lines, said([...report.warnings, ...report.errors])].join("\n") };
}

export async function imported(to, path, options) {
  const report = await tryImport(to, path, options);
  expect(report.errors).toEqual([]);
  return report;
}

/** Expects a failure that changes nothing, and gives its words. */
export async function refused(to, path, options) {
  const before = to.tree();
  const { ok, errors } = await tryImport(to, path, options);
  expect(ok).toBe(false);
  expect(to.tree()).toEqual(before);
  expect(said(errors)).not.toMatch(/unexpected|undefined/);
  return said(errors);
}

/** What a filed export holds. */
export async function filed(from, file = FILED) {
  const absolute = from.path(file);
  const [json, ...photos] = await openZip(file, fileSource({ absolute, size: fs.statSync(absolute).size }));
  const { entries } = JSON.parse(await json.read(LIMITS.journal));
  return {
    name: json.path,
    entries,
    titles: entries.map(({ text }) => /^# (.*)/.exec(text)?.[1]),
    photos: photos.map(({ path }) => path.replace("photos/", "")),
  };
}

/** An export as it lies in Downloads once a browser has unpacked it. */
export function unpacked(entries, photos = []) {
  const files = Object.assign(
    { "Journal.json": journalJson(entries) },
    ...photos.map(({ member }) => member),
  );
  return site(files).dir;
}
