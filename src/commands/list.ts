import type { Card } from "../cards/card.js";
import { textFields } from "../cards/fields.js";
import { type Exported, isShown } from "../categories/exported.js";
import type { Run } from "../cli/perform.js";
import { entryTables, type ListedEntry } from "../cli/table.js";
import { convertYear } from "../convert.js";
import type { SkippedEntry } from "../dayone/entries.js";
import { isAmong } from "../inputs/inputs.js";
import { yearsToConvert } from "../inputs/years.js";
import { OverLimit } from "../limits.js";
import type { Step } from "../modifiers/apply.js";
import { problemsOf } from "../problems.js";
import type { Report } from "../report.js";
import { Site } from "../site/site.js";
import { compare, quote, someOf } from "../text/words.js";

type Listing = Report & { entries: ListedEntry[] };
type Row = Omit<ListedEntry, "year" | "category">;

export const listCommand: Run = async (root, { years, flags }) => {
  const report = await list(root, years, flags.category);
  return { report, lines: entryTables(report.entries) };
};

/** Every entry and what becomes of it. A rule that fails doesn't stop it: this is how one is mended. */
async function list(root: string, named: number[], category?: string): Promise<Listing> {
  const site = Site.at(root);
  const listing: Listing = { ok: true, dryRun: true, years: [], warnings: [], errors: [], entries: [] };
  for (const year of await yearsToConvert(site, named, category)) {
    const add = (name: string, rows: Row[]) => {
      rows.sort((a, b) => compare(a.date, b.date) || compare(a.uuid, b.uuid));
      for (const row of rows) listing.entries.push({ year, category: name, ...row });
    };
    try {
      const { exported, kept, errors } = await convertYear(site, year, { category });
      listing.errors.push(...errors);
      for (const one of exported) add(one.name, rowsOf(one));
      // Beside a modifier that can't be read, the author needs the uuids and titles all the more.
      const plain =
        errors.length > 0 && (await convertYear(site, year, { category, withoutModifiers: true }));
      for (const one of plain ? plain.exported : []) {
        if (!isAmong(exported, one.name)) add(one.name, rowsOf(one).map(asWaiting));
      }
      for (const { record, entries } of kept) {
        const rows = entries.map(({ title, subtitle, photo }, at) => {
          const date = record.entries[at]?.day ?? "";
          return { uuid: "", date, title, subtitle, photo, outcome: "published; its export is not here" };
        });
        add(record.name, rows);
      }
    } catch (error) {
      listing.errors.push(...problemsOf(error, root));
    }
  }
  return { ...listing, ok: listing.errors.length === 0 };
}

const asWaiting = (row: Row) =>
  row.outcome === "published" ? { ...row, outcome: "waits for its modifier" } : row;

const REASONS: Record<SkippedEntry["reason"], string> = {
  otherYears: "from another year",
  private: "private",
  untagged: "no listed tag",
  olderCopies: "an older copy",
  unreadable: "unreadable",
};

const pastTense = (action: Step["action"]) => (action === "set" ? "changed" : action.replace(/e?$/, "ed"));

function rowsOf({ originals, empty, read, cards, steps }: Exported): Row[] {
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
      return row(card, outcomeOf(card, finals.get(uuid) ?? [], steps.get(uuid) ?? []));
    }),
    ...empty.map((card) => row(card, "left out: nothing public")),
    ...cards.filter(({ uuids }) => uuids.length === 0).map((card) => row(card, "published; added by a rule")),
    // Most of a diary has no listed tag and is from other years.
    ...read.skipped
      .filter(({ isUntagged, reason }) => !isUntagged || reason !== "otherYears")
      .map(({ uuid, reason, peek }) => {
        const { day, text } = peek();
        return { uuid, date: day, ...headingsOf(text), photo: "", outcome: `left out: ${REASONS[reason]}` };
      }),
  ];
}

function outcomeOf(card: Card, finals: Card[], steps: Step[]): string {
  const [final] = finals;
  const said = steps
    .filter(({ action }) => action !== "group" || (final?.uuids.length ?? 0) > 1)
    .map(({ rule, action }) => `${pastTense(action)} by rule ${rule}`);
  if (!final) return `left out: ${said.at(-1)}`;
  if (!isShown(final)) return "left out: nothing public";
  const titles = finals.map(({ title }) => quote(title));
  const isRetitled = finals.some(({ title }) => title !== card.title);
  const published = isRetitled ? `published as ${someOf(titles)}` : "published";
  return [published, ...said].join("; ");
}

function headingsOf(text: string): { title: string; subtitle: string } {
  try {
    const { title, subtitle } = textFields(text);
    return { title, subtitle };
  } catch (error) {
    if (error instanceof OverLimit) return { title: "", subtitle: "" };
    throw error;
  }
}
