import { toUtc } from "../text/dates.js";

/** An earlier script's entry, as far as we keep it. */
export interface OldEntry {
  title: string;
  subtitle: string;
  description: string;
  photo: string;
  creationDate: string;
  /** It had none that could be read, and takes that of the entry before it. */
  lacksDate: boolean;
  /** The latest date so far, which keeps the file's order whatever the dates are. */
  sortedAt: string;
}

const KEPT_KEYS = ["title", "subtitle", "description", "photo", "creationDate", "date"];

const APPLE_EPOCH = Date.UTC(2001, 0, 1);

/** ISO text, or seconds since 2001 as Apple counts them. */
function utcOf(value: unknown): string | undefined {
  const isSeconds =
    typeof value === "number" || (typeof value === "string" && /^-?\d{5,}(\.\d+)?$/.test(value));
  if (!isSeconds) return typeof value === "string" ? toUtc(value) : undefined;
  const date = new Date(APPLE_EPOCH + Math.floor(Number(value)) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : toUtc(date.toISOString());
}

const isText = (value: unknown) => typeof value === "string" || typeof value === "number";

const textOf = (value: unknown) => (isText(value) ? String(value) : "");

export function readOldEntries(given: Record<string, unknown>[], year: number): OldEntry[] {
  let [creationDate, sortedAt] = [`${year}-01-01T00:00:00Z`, ""];
  return given.map((entry) => {
    const own = utcOf(entry.creationDate) ?? utcOf(entry.date);
    creationDate = own ?? creationDate;
    if (creationDate > sortedAt) sortedAt = creationDate;
    const [title, subtitle, description] = [
      textOf(entry.title),
      textOf(entry.subtitle),
      textOf(entry.description),
    ];
    return {
      title,
      subtitle,
      description,
      photo: textOf(entry.photo),
      creationDate,
      lacksDate: !own,
      sortedAt,
    };
  });
}

/** The keys that a processed file has no place for, and those whose value is no text. */
export function keysThatGo(given: Record<string, unknown>[]): string[] {
  const goes = ([key, value]: [string, unknown]) =>
    !KEPT_KEYS.includes(key) || (value !== null && !isText(value));
  return [
    ...new Set(
      given.flatMap((entry) =>
        Object.entries(entry)
          .filter(goes)
          .map(([key]) => key),
      ),
    ),
  ].sort();
}
