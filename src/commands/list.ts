import { groupBy } from "../base/collections.js";
import { REASONS } from "../base/reasons.js";
import type { Report } from "../base/report.js";
import { compare, listSome, quote } from "../base/words.js";
import type { Card } from "../cards/card.js";
import { exactDay } from "../dayone/entries.js";
import type { ClassifiedEntry } from "../dayone/selection.js";
import type { RuledCategory } from "../pipeline/build/category.js";
import type { Verdict } from "../pipeline/build/verdict.js";
import { type BuiltYear, olderCopiesOf, verdictsOf } from "../pipeline/build/year.js";
import { headings } from "../pipeline/decide/content.js";
import { forecast } from "../pipeline/forecast.js";
import { readSite } from "../pipeline/read/read-site.js";
import { oneLine } from "../print/terminal.js";
import { Site } from "../site/site.js";
import type { Command } from "./command.js";

type Listing = Report & { entries: ListedEntry[] };
type Row = Omit<ListedEntry, "year" | "category">;

/** Lists every entry and its verdict. A failing rule doesn't stop it, because the list helps to fix that rule. */
export const listCommand: Command = async (root, { years, flags: { category } }) => {
  const site = Site.at(root);
  const scope = { years, category };
  const { decided, built, failures } = await forecast(site, await readSite(site, scope), scope);
  const report: Listing = { ok: true, dryRun: true, years: [], warnings: [], errors: [], entries: [] };
  for (const { input } of decided.filter(({ isReported }) => isReported)) {
    const own = built.find((one) => one.input === input);
    report.errors.push(...(own?.errors ?? failures.get(input.year) ?? []));
    for (const [name, rows] of own ? listYear(own, category === undefined) : []) {
      rows.sort((a, b) => compare(a.date, b.date) || compare(a.uuid, b.uuid));
      for (const row of rows) report.entries.push({ year: input.year, category: name, ...row });
    }
  }
  return { report: { ...report, ok: report.errors.length === 0 }, lines: entryTables(report.entries) };
};

/** The rows of each category, and of each diary that fills none. */
function listYear(year: BuiltYear, withIdleDiaries: boolean): [string, Row[]][] {
  const { categories, verdicts, input } = year;
  const idle = input.exports.filter(
    (from) => withIdleDiaries && !categories.some(({ ruled }) => ruled.from === from),
  );
  return [
    ...categories
      .filter(({ ruled }) => ruled.isAsked)
      .map(({ ruled, cards }): [string, Row[]] => {
        // A `replace` can make several cards of one entry.
        const bySource = groupBy(
          cards.flatMap((card) => card.sources.map((id) => ({ id, card }))),
          ({ id }) => id,
        );
        const finalsOf = (id: string) => bySource.get(id)?.map(({ card }) => card) ?? [];
        // These cards have no entry in the export: they are committed, or a rule adds them.
        const others = cards.filter(({ uuids }) => uuids.length === 0);
        const outcomeOf = ({ committed }: Card) =>
          committed
            ? `published; its export is ${ruled.from ? "out of date" : "not here"}`
            : "published; added by a rule";
        const rows = [
          ...verdictsOf(year, ruled).flatMap((verdict) => entryRow(verdict, ruled, finalsOf(verdict.id))),
          ...olderCopiesOf(year, ruled).map((entry) =>
            leftOutRow(entry, `left out: ${REASONS.olderCopies.one}`),
          ),
          ...others.map((card) => ({
            ...cardRow(card, outcomeOf(card)),
            ...(card.committed && { id: card.id }),
          })),
        ];
        return [ruled.name, rows];
      }),
    ...idle.map((from): [string, Row[]] => [
      from.source.own,
      verdicts.filter((one) => one.from === from).flatMap((one) => entryRow(one)),
    ]),
  ];
}

/** `finals` are the published cards that the entry is in. */
function entryRow(verdict: Verdict, category?: RuledCategory, finals: Card[] = []): Row | [] {
  const { id, copy, contradictedBy } = verdict;
  // Most of a diary has no listed tag and is from other years.
  if (!copy || copy.kind === "recorded" || (copy.reason === "otherYears" && copy.category === undefined))
    return [];
  const { entry } = copy.content;
  if (verdict.kind === "leftOut") {
    const outcome = `left out: ${REASONS[verdict.reason].one}${contradictedBy ? `, according to ${contradictedBy}` : ""}`;
    return leftOutRow(entry, outcome);
  }
  const steps = (category?.modified.steps.get(id) ?? [])
    .filter(({ action }) => action !== "group" || (finals[0]?.uuids.length ?? 0) > 1)
    .map(
      ({ rule, action }) =>
        `${action === "set" || action === "habits" ? "changed" : action.replace(/e?$/, "ed")} by rule ${rule}`,
    );
  const card = copy.kind === "chosen" ? copy.content.card : undefined;
  if (verdict.kind === "hidden") {
    const outcome = `left out: ${steps.at(-1) ?? `${REASONS.removed.one} by a rule in ${verdict.next.hiding.modifier}`}`;
    return card ? cardRow(card, outcome) : leftOutRow(entry, outcome);
  }
  if (!card || finals.some(({ committed }) => committed)) return [];
  const published = category?.isBroken ? "waits for its modifier" : "published";
  const titles = finals.some(({ title }) => title !== card.title)
    ? ` as ${listSome(finals.map(({ title }) => quote(title)))}`
    : "";
  return cardRow(card, [published + titles, ...steps].join("; "));
}

function cardRow({ uuids, day, title, subtitle, photo }: Card, outcome: string): Row {
  const name = photo?.file?.name.replace(/.*\//s, "") ?? photo?.keptName ?? "";
  return { uuid: uuids[0] ?? "", date: day, title, subtitle, photo: name, outcome };
}

/** Not even `list` shows the text of a diary entry that was not chosen. */
function leftOutRow(entry: ClassifiedEntry, outcome: string): Row {
  const words = entry.label === undefined ? { title: "", subtitle: "" } : headings(entry);
  return { uuid: entry.uuid, date: exactDay(entry), ...words, photo: "", outcome };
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
