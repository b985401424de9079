import { toUtc } from "../text/dates.js";
import { quote } from "../text/words.js";

export interface TypedDate {
  utc: string;
  /** The day as typed, whatever the offset makes of it in UTC. */
  day: string;
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

const iso = (year = "", month = "", day = "") => `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;

const monthNumber = (name = "") =>
  String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1);

/** A date as a person types it; or, as a string, what is wrong with it. */
export function readTypedDate(typed: string): TypedDate | string {
  const text = typed.trim();
  const readings = [...new Set(readingsOf(text))].flatMap((reading) => {
    const utc = toUtc(reading);
    return utc ? [{ utc, day: reading.slice(0, 10) }] : [];
  });
  const [first, second] = readings;
  if (!first) return `is ${quote(typed)}, which is not a date: write it like "2022-06-01"`;
  if (second) return `is ${quote(typed)}, which is ambiguous: write "${first.day}" or "${second.day}"`;
  return first;
}

function readingsOf(text: string): string[] {
  let found = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)([T ].*)?$/i.exec(text);
  if (found) return [iso(found[1], found[2], found[3]) + (found[4] ?? "")];
  found = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})( .*)?$/.exec(text);
  if (found) {
    const [, a, b, year, time = ""] = found;
    return [iso(year, a, b) + time, iso(year, b, a) + time];
  }
  found = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})$/i.exec(text);
  if (found) return [iso(found[3], monthNumber(found[2]), found[1])];
  found = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})$/i.exec(text);
  return found ? [iso(found[3], monthNumber(found[1]), found[2])] : [];
}
