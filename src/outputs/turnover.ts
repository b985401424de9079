import { diffArrays } from "diff";
import type { EntryRecord } from "../published/manifest-schema.js";
import type { ChangedEntry, EntryName } from "../report.js";
import type { StoredPart } from "../site/full.js";
import type { ProcessedEntry } from "../site/processed.js";
import type { Category } from "./category.js";

type Published = Pick<Category, "record" | "entries" | "bodies">;

/** All that the public sees of an entry, as lines. */
type Shown = Record<ChangedEntry["what"][number], string[]>;

interface Seen extends EntryName {
  /** Undefined where the processed file can't tell. */
  shown?: Shown;
}

/** Which of a category's entries come, go and change. */
export function turnoverOf(before: Published | undefined, after: Published, withDiff: boolean) {
  const [old, now] = [seenById(before), seenById(after)];
  const named = ({ title, day }: Seen, from?: Shown, to?: Shown) => ({
    title,
    day,
    ...(withDiff && { diff: changedLines(from, to) }),
  });
  const changed = [...now].flatMap(([id, entry]): ChangedEntry[] => {
    const [from, to] = [old.get(id)?.shown, entry.shown];
    const what = ASPECTS.filter((aspect) => from && to && from[aspect].join("\n") !== to[aspect].join("\n"));
    return what.length > 0 ? [{ ...named(entry, from, to), what }] : [];
  });
  return {
    came: [...now].flatMap(([id, entry]) => (old.has(id) ? [] : named(entry, undefined, entry.shown))),
    went: [...old].flatMap(([id, entry]) => (now.has(id) ? [] : named(entry, entry.shown))),
    changed,
  };
}

const ASPECTS = ["text", "photo", "date", "rating", "favourite"] as const;

function seenById(category: Published | undefined): Map<string, Seen> {
  const seen = category?.record.entries.map((record, at): [string, Seen] => {
    const entry = category.entries[at];
    const shown = entry && shownOf(record, entry, category.bodies?.[at] ?? undefined);
    return [record.id, { title: entry?.title ?? "", day: record.day, shown }];
  });
  return new Map(seen);
}

function shownOf({ rating, favourite }: EntryRecord, entry: ProcessedEntry, body?: StoredPart[]): Shown {
  const labelled = (label: string, value: unknown) => (value ? [`${label}: ${value}`] : []);
  const photos = new Set([
    entry.photo,
    ...(body ?? []).flatMap((part) => ("photo" in part ? part.photo : [])),
  ]);
  // A whole entry shows more than its description, such as where its links lead.
  const text = body?.map((part) => ("html" in part ? part.html : "\n")).join("") ?? entry.description;
  return {
    text: [
      ...labelled("title", entry.title),
      ...labelled("subtitle", entry.subtitle),
      ...text.split("\n").filter(Boolean),
    ],
    photo: [...photos].flatMap((file) => labelled("photo", file)),
    date: labelled("date", entry.creationDate),
    rating: labelled("rating", rating),
    favourite: labelled("favourite", favourite),
  };
}

function changedLines(from: Shown | undefined, to: Shown | undefined): string[] {
  const linesOf = (shown?: Shown) => ASPECTS.flatMap((aspect) => shown?.[aspect] ?? []);
  return diffArrays(linesOf(from), linesOf(to)).flatMap(({ added, removed, value }) =>
    added || removed ? value.map((line) => `${added ? "+" : "-"} ${line}`) : [],
  );
}
