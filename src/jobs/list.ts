import { type Card, hasText } from "../cards/card.js";
import { textFields } from "../cards/fields.js";
import type { SkippedEntry } from "../dayone/entries.js";
import { OverLimit } from "../limits.js";
import type { Step } from "../modifiers/apply.js";
import { draftYear } from "../plan/draft.js";
import type { Exported } from "../plan/exported.js";
import { findYears, yearsWithCategory } from "../plan/sources.js";
import { problemsOf } from "../problems.js";
import type { Report } from "../report.js";
import { Site } from "../site/site.js";
import { compare, quote, someOf } from "../text/words.js";

export interface ListedEntry {
  year: number;
  category: string;
  /** "" where there is none, or no export to tell it. */
  uuid: string;
  date: string;
  /** As the journal has it, before any rule. */
  title: string;
  subtitle: string;
  /** The file name in the export, as a rule would give it. */
  photo: string;
  /** What becomes of it, in words. */
  outcome: string;
}

export interface Listing extends Report {
  entries: ListedEntry[];
}

type Row = Omit<ListedEntry, "year" | "category">;

/** Every entry and what becomes of it. A rule that fails doesn't stop it: this is how one is mended. */
export async function list(root: string, named: number[], category?: string): Promise<Listing> {
  const site = Site.at(root);
  const listing: Listing = { ok: true, dryRun: true, years: [], warnings: [], errors: [], entries: [] };
  for (const year of named.length > 0 ? named : await yearsWithCategory(site, findYears(site), category)) {
    const add = (name: string, rows: Row[]) => {
      rows.sort((a, b) => compare(a.date, b.date) || compare(a.uuid, b.uuid));
      for (const row of rows) listing.entries.push({ year, category: name, ...row });
    };
    try {
      const { exported, kept, errors } = await draftYear(site, year, { category });
      listing.errors.push(...errors);
      for (const one of exported) add(one.name, rowsOf(one));
      // Beside a modifier that can't be read, the author needs the uuids and titles all the more.
      const plain =
        errors.length > 0 ? await draftYear(site, year, { category, withoutModifiers: true }) : undefined;
      for (const one of plain?.exported.filter(
        ({ name }) => !exported.some((other) => other.name === name),
      ) ?? []) {
        add(
          one.name,
          rowsOf(one).map((row) =>
            row.outcome === "published" ? { ...row, outcome: "waits for its modifier" } : row,
          ),
        );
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

const REASONS: Record<SkippedEntry["reason"], string> = {
  otherYears: "from another year",
  private: "private",
  olderCopies: "an older copy",
  unreadable: "unreadable",
};

const VERBS = {
  set: "changed",
  remove: "removed",
  merge: "merged",
  group: "grouped",
  replace: "replaced",
  add: "added",
};

function rowsOf({ originals, empty, skipped, cards, steps }: Exported): Row[] {
  // A `replace` can make several cards of one entry.
  const finals = new Map<string, Card[]>();
  for (const card of cards)
    for (const uuid of card.uuids) finals.set(uuid, [...(finals.get(uuid) ?? []), card]);
  const row = ({ uuids, day, title, subtitle, photo }: Card, outcome: string): Row => {
    return {
      uuid: uuids[0] ?? "",
      date: day,
      title,
      subtitle,
      photo: photo?.file?.name.replace(/.*\//s, "") ?? "",
      outcome,
    };
  };
  return [
    ...originals.map((card) => {
      const uuid = card.uuids[0] ?? "";
      return row(card, outcomeOf(card, finals.get(uuid) ?? [], steps.get(uuid) ?? []));
    }),
    ...empty.map((card) => row(card, "left out: nothing public")),
    ...cards.filter(({ uuids }) => uuids.length === 0).map((card) => row(card, "published; added by a rule")),
    ...skipped.map(({ uuid, reason, peek }) => {
      const { day, text } = peek();
      return { uuid, date: day, ...headingsOf(text), photo: "", outcome: `left out: ${REASONS[reason]}` };
    }),
  ];
}

function outcomeOf(card: Card, finals: Card[], steps: Step[]): string {
  const [final] = finals;
  const said = steps
    .filter(({ action }) => action !== "group" || (final?.uuids.length ?? 0) > 1)
    .map(({ rule, action }) => `${VERBS[action]} by rule ${rule}`);
  if (!final) return `left out: ${said.at(-1)}`;
  if (!hasText(final) && !final.photo) return "left out: nothing public";
  const titles = finals.map(({ title }) => quote(title));
  const published = finals.every(({ title }) => title === card.title)
    ? "published"
    : `published as ${someOf(titles)}`;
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
