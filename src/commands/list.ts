import { OverLimit } from "../base/limits.js";
import { toProblems } from "../base/problems.js";
import type { Report } from "../base/report.js";
import { compare, listSome, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { textFields } from "../cards/fields.js";
import type { SkippedEntry } from "../dayone/entries.js";
import { entryId } from "../dayone/selection.js";

import type { RuleStep } from "../modifiers/apply.js";
import { type CategoryWithExport, isShown } from "../pipeline/read/with-export.js";
import { readYearCards } from "../pipeline/read/year-cards.js";
import { hasName, yearsToConvert } from "../pipeline/read/year-folder.js";
import { oneLine } from "../print/terminal.js";
import { Site } from "../site/site.js";
import type { Command } from "./command.js";

type Listing = Report & { entries: ListedEntry[] };
type Row = Omit<ListedEntry, "year" | "category">;

export const listCommand: Command = async (root, { years, flags }) => {
  const report = await list(root, years, flags.category);
  return { report, lines: entryTables(report.entries) };
};

/**
 * Lists every entry and what becomes of it. A failing rule doesn't stop it, because the list helps to fix
 * that rule.
 */
async function list(root: string, named: number[], category?: string): Promise<Listing> {
  const site = Site.at(root);
  const listing: Listing = { ok: true, dryRun: true, years: [], warnings: [], errors: [], entries: [] };
  for (const year of await yearsToConvert(site, named, category)) {
    const add = (name: string, rows: Row[]) => {
      rows.sort((a, b) => compare(a.date, b.date) || compare(a.uuid, b.uuid));
      for (const row of rows) listing.entries.push({ year, category: name, ...row });
    };
    try {
      const { withExport, withoutExport, errors } = await readYearCards(site, year, { category });
      listing.errors.push(...errors);
      for (const one of withExport) add(one.name, listRows(one, "published"));
      // If a modifier can't be read, list its entries without it. The author needs their uuids and titles.
      const plain =
        errors.length > 0 && (await readYearCards(site, year, { category, withoutModifiers: true }));
      for (const one of plain ? plain.withExport : []) {
        if (!hasName(withExport, one.name)) add(one.name, listRows(one, "waits for its modifier"));
      }
      for (const { record, entries } of withoutExport) {
        const rows = entries.map(({ title, subtitle, photo }, at) => {
          const { id, day: date = "" } = record.entries[at] ?? {};
          return { uuid: "", id, date, title, subtitle, photo, outcome: "published; its export is not here" };
        });
        add(record.name, rows);
      }
    } catch (error) {
      listing.errors.push(...toProblems(error, root));
    }
  }
  return { ...listing, ok: listing.errors.length === 0 };
}

const REASONS: Record<SkippedEntry["reason"], string> = {
  otherYears: "from another year",
  private: "private",
  untagged: "no listed tag",
  olderCopies: "an older copy",
  unreadable: "unreadable",
};

const pastTense = (action: RuleStep["action"]) =>
  action === "set" ? "changed" : action.replace(/e?$/, "ed");

function listRows(category: CategoryWithExport, published: string): Row[] {
  const { originals, hiddenElsewhere, exported, empty, read, cards, steps } = category;
  const hiderOf = ({ sources: [id = ""] }: Card) => exported.hidden.get(id)?.hiddenBy;
  // A `replace` can make several cards of one entry.
  const finals = new Map<string, Card[]>();
  for (const card of cards)
    for (const uuid of card.uuids) finals.set(uuid, [...(finals.get(uuid) ?? []), card]);
  const row = ({ uuids, day, title, subtitle, photo }: Card, outcome: string): Row => {
    const name = photo?.file?.name.replace(/.*\//s, "") ?? "";
    return { uuid: uuids[0] ?? "", date: day, title, subtitle, photo: name, outcome };
  };
  return [
    ...originals.map((card) => {
      const uuid = card.uuids[0] ?? "";
      return row(
        card,
        describeOutcome(card, finals.get(uuid) ?? [], steps.get(entryId(uuid)) ?? [], published),
      );
    }),
    ...hiddenElsewhere.map((card) => row(card, `left out: removed by a rule in ${hiderOf(card)}`)),
    ...empty.map((card) => row(card, "left out: nothing public")),
    ...cards.filter(({ uuids }) => uuids.length === 0).map((card) => row(card, "published; added by a rule")),
    // Most of a diary has no listed tag and is from other years.
    ...read.skipped
      .filter(({ isUntagged, reason }) => !isUntagged || reason !== "otherYears")
      .map(({ uuid, reason, peek }) => {
        const { day, text } = peek();
        return { uuid, date: day, ...readHeadings(text), photo: "", outcome: `left out: ${REASONS[reason]}` };
      }),
  ];
}

function describeOutcome(card: Card, finals: Card[], steps: RuleStep[], published: string): string {
  const [final] = finals;
  const said = steps
    .filter(({ action }) => action !== "group" || (final?.uuids.length ?? 0) > 1)
    .map(({ rule, action }) => `${pastTense(action)} by rule ${rule}`);
  if (!final) return `left out: ${said.at(-1)}`;
  if (!isShown(final)) return "left out: nothing public";
  const titles = finals.map(({ title }) => quote(title));
  const isRetitled = finals.some(({ title }) => title !== card.title);
  return [isRetitled ? `${published} as ${listSome(titles)}` : published, ...said].join("; ");
}

function readHeadings(text: string): { title: string; subtitle: string } {
  try {
    const { title, subtitle } = textFields(text);
    return { title, subtitle };
  } catch (error) {
    if (error instanceof OverLimit) return { title: "", subtitle: "" };
    throw error;
  }
}

export interface ListedEntry {
  year: number;
  category: string;
  /** "" if the entry has none, or the export is absent. */
  uuid: string;
  /** Its id in the manifest, by which a rule can match it. Given only if the export is absent. */
  id?: string;
  date: string;
  /** As the journal has it, before any rule. */
  title: string;
  subtitle: string;
  /** The file name in the export, as a rule would give it. */
  photo: string;
  /** What becomes of it, in words. */
  outcome: string;
}

const COLUMNS = 80;
const INDENT = " ".repeat("  2022-01-01  ".length);

/** `list`'s entries below a heading for each category. A uuid is too long to share a line with a title. */
function entryTables(entries: ListedEntry[]): string[] {
  return entries.flatMap(({ year, category, uuid, id, date, title, subtitle, outcome }, at) => {
    const before = entries[at - 1];
    const isFirst = before?.year !== year || before.category !== category;
    const heading = isFirst ? [...(before ? [""] : []), clipLine(`${year}  ${oneLine(category)}`)] : [];
    const name = [title, subtitle].filter(Boolean).map(oneLine).join(" · ");
    const key = id ? `id ${id}` : oneLine(uuid);
    const details = wrapWords([...(key ? [`${key} `] : []), ...oneLine(outcome).split(" ")]);
    return [...heading, clipLine(`  ${date.padEnd(10)}  ${name}`.trimEnd()), ...details];
  });
}

function clipLine(line: string): string {
  if (stringWidth(line) <= COLUMNS) return line;
  const characters = [...line].slice(0, COLUMNS);
  while (stringWidth(characters.join("")) >= COLUMNS) characters.pop();
  return `${characters.join("")}…`;
}

function wrapWords(words: string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && stringWidth(longer) <= COLUMNS) lines[lines.length - 1] = longer;
    else lines.push(clipLine(INDENT + word));
  }
  return lines.map((line) => line.trimEnd());
}

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u30ff\uff00-\uff60]|\ufe0f/gu;

/** East Asian letters and emoji take two of a terminal's columns. */
const stringWidth = (text: string) => [...text].length + (text.match(WIDE)?.length ?? 0);
