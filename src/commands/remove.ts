import { posix } from "node:path";
import fs from "fs-extra";
import { type Problem, refuse, refuseIfAny } from "../base/problems.js";
import { changedFiles } from "../base/report.js";
import { countNoun } from "../base/words.js";
import { holdsContent } from "../modifiers/match.js";
import {
  followsEntries,
  KEEP_FOLLOWING,
  noSuchCategory,
  unreadableExports,
} from "../pipeline/build/clashes.js";
import { convert } from "../pipeline/convert.js";
import type { YearInput } from "../pipeline/decide/types.js";
import { yearInputs } from "../pipeline/decide/year-input.js";
import type { YearFolder } from "../pipeline/read/facts.js";
import { readSite } from "../pipeline/read/read-site.js";
import { changeLines, fileLines } from "../print/summary.js";
import { oneLine } from "../print/terminal.js";
import { findByName } from "../site/names.js";
import { findReviewPost } from "../site/review-address.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import type { Command, Outcome } from "./command.js";

/** Holds the zips that we wrote for a year that was removed. Jekyll skips it for its dot, and it has its own .gitignore. */
const REMOVED_DIR = ".dayone-removed";

/** Modifiers are input, and stay. */
export const removeCommand: Command = (root, { years: [year = 0], flags }) => {
  const { category, "dry-run": dryRun = false } = flags;
  return Transaction.during(root, { dryRun }, (transaction) =>
    category === undefined
      ? removeYear(Site.at(root), year, transaction)
      : removeCategory(Site.at(root), year, category, transaction),
  );
};

async function removeYear(site: Site, year: number, transaction: Transaction | undefined): Promise<Outcome> {
  const scope = { years: [year], removes: true };
  const read = await readSite(site, scope);
  const folder = read.years.find((one) => one.year === year) as YearFolder;
  requireRemovableYear(site, folder);
  const years = read.years.map((one) => (one === folder ? { ...one, exports: [], raw: [] } : one));
  const moves = folder.exports.map(({ file }) => ({ from: file, to: freePath(site, year, file) }));

  // The zips go first, or a run that is killed in between would leave them to publish the year again.
  const move = (from: string, to: string) => fs.moveSync(site.disk.resolve(from), site.disk.resolve(to));
  if (transaction && moves.length > 0)
    fs.outputFileSync(site.disk.resolve(`${REMOVED_DIR}/.gitignore`), "*\n");
  for (const { from, to } of transaction ? moves : []) move(from, to);
  const { report } = await convert(site, { ...scope, transaction, facts: { ...read, years } });
  for (const { from, to } of transaction && !report.ok ? moves : []) move(to, from);
  refuseIfAny(report.errors);

  const dryRun = !transaction;
  const files = report.years.flatMap(changedFiles);
  const lines = [
    ...changeLines(report.siteChanges ?? []),
    `${year} ${dryRun ? "would be" : "is"} unpublished: ${countNoun(files.length, "file")}`,
    ...(dryRun ? report.years.flatMap(fileLines) : []),
    ...moves.map(({ from, to }) => oneLine(`${dryRun ? "Would move" : "Moved"} ${from} to ${to}`)),
  ];
  return { report: { ...report, dryRun, warnings: remainingText(site, folder) }, lines };
}

function requireRemovableYear(site: Site, { year, isInUse, errors, previous, exports }: YearFolder): void {
  refuseIfAny(errors);
  if (!isInUse)
    refuse({ file: site.data.of(year), message: "has nothing to remove.", hint: "Check the year." });
  if (previous.damage)
    refuse({ file: previous.file, message: `${previous.damage}.`, hint: "Run process to rebuild it." });
  const message = `is still here, so the next run would publish ${year} again.`;
  refuseIfAny(
    exports.flatMap(({ file, by }) =>
      by ? [] : { file, message, hint: "Move the export out of the site first." },
    ),
  );
}

/** An adopted or merged zip may hold the only copy of an entry, so none is ever overwritten. */
function freePath(site: Site, year: number, file: string, attempt = 1): string {
  const path = `${REMOVED_DIR}/${year}${attempt > 1 ? ` (${attempt})` : ""}/${posix.basename(file)}`;
  return site.disk.has(path) ? freePath(site, year, file, attempt + 1) : path;
}

/** Names the author's own files that still tell the public something of the year. */
function remainingText(site: Site, { year, modifiers }: YearFolder): Problem[] {
  const post = site.settings.views && findReviewPost(site.disk.root, site.addresses, year);
  const withText = modifiers.filter(
    ({ modifier }) =>
      !modifier || modifier.intro || modifier.rules.some((rule) => rule.add || holdsContent(rule)),
  );
  return [
    ...(post
      ? [
          {
            file: post,
            message: `is the post of ${year}, and has no review to show now.`,
            hint: "Delete it.",
          },
        ]
      : []),
    ...withText.map(({ file }) => ({
      file,
      message: `still holds text or a photo of ${year}, and is public.`,
      hint: 'Delete that if you don\'t need it. Keep the "remove" rules, which keep entries hidden if the year returns.',
    })),
  ];
}

async function removeCategory(
  site: Site,
  year: number,
  category: string,
  transaction: Transaction | undefined,
): Promise<Outcome> {
  const dryRun = !transaction;
  const scope = { years: [year], category };
  const facts = await readSite(site, scope);
  const input = yearInputs(facts, scope).find((one) => one.year === year) as YearInput;
  requireRemovable(input, category);
  const { years, errors } = (await convert(site, { ...scope, removes: true, transaction, facts })).report;
  refuseIfAny(errors);

  const lines = years.flatMap((one) => [
    `${one.year}  ${one.year === year ? category : "An entry"} ${dryRun ? "would be" : "is"} unpublished: ${countNoun(changedFiles(one).length, "file")}`,
    ...fileLines(one),
  ]);
  const modifier = findByName(input.folder.modifiers, category);
  const orphan = {
    message: "now belongs to no category.",
    hint: `Delete it, or rename it for another. ${KEEP_FOLLOWING}`,
  };
  const warnings: Problem[] =
    modifier && !followsEntries(modifier) ? [{ file: modifier.file, ...orphan }] : [];
  return { report: { ok: true, dryRun, years, warnings, errors: [] }, lines };
}

function requireRemovable(input: YearInput, category: string): void {
  const { site, year, folder, exports } = input;
  const { file, damage, categories } = folder.previous;
  refuseIfAny(folder.errors);
  if (damage) refuse({ file, message: `${damage}.`, hint: "Run process to rebuild it." });
  const { name } =
    findByName(categories, category) ??
    refuse(
      noSuchCategory(
        site.data.of(year),
        category,
        categories.map((one) => one.name),
      ),
    );
  const from = exports.find(({ categories }) => categories.includes(name));
  if (from) {
    const message = `is still here, so the next run would publish ${name} again.`;
    const hint = from.source.route?.tags
      ? `It comes from a diary. Untick the category in: ${site.command(`curate path/to/diary.zip ${year}`)}`
      : "Move the export out of the site first.";
    refuse({ file: from.file, message, hint });
  }
  refuseIfAny(unreadableExports(input, true));
}
