const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?)?$/i;

/** An ISO 8601 date as UTC in whole seconds; undefined if it is none. No offset means UTC. */
export function toUtc(text: string): string | undefined {
  const found = ISO.exec(text.trim());
  if (!found) return undefined;
  const [, year, month, day, hour = "0", minute = "00", second = "00", sign, hours = 0, minutes = 0] = found;
  const local = `${year}-${month}-${day}T${hour.padStart(2, "0")}:${minute}:${second}`;
  const time = Date.parse(`${local}Z`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(time) || new Date(time).getUTCDate() !== Number(day)) return undefined;
  const offset = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  const utc = new Date(time - offset * 60_000).toISOString();
  return utc.length === 24 ? `${utc.slice(0, 19)}Z` : undefined;
}

const formats = new Map<string, Intl.DateTimeFormat | undefined>();

function zoneOffset(zone: string, time: number): string | undefined {
  if (!formats.has(zone)) {
    try {
      formats.set(zone, new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" }));
    } catch {
      formats.set(zone, undefined);
    }
  }
  return formats.get(zone)?.format(time).split(" ").at(-1);
}

const FIXED_OFFSET = /^(?:GMT|UTC)?(?:([+-])(\d\d?):?(\d\d)?(?::(\d\d))?)?$/i;

/** The calendar day of a UTC date in a time zone; undefined for an unknown zone. */
export function dayInZone(utc: string, zone: string): string | undefined {
  const time = Date.parse(utc);
  const found = FIXED_OFFSET.exec(zone) ?? FIXED_OFFSET.exec(zoneOffset(zone, time) ?? "unknown");
  if (!found) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = found;
  const offset = (sign === "-" ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  const local = new Date(time + offset * 1000).toISOString();
  return (local.length === 24 ? local : utc).slice(0, 10);
}

export const isYear = (year: unknown) => /^[1-9]\d{3}$/.test(String(year));

/** The latest of some ISO times. */
export const latest = (...times: (string | undefined)[]) => times.filter(Boolean).sort().at(-1);

/** False if either time is unknown. */
export const isLater = (a: string | undefined, b: string | undefined) =>
  a !== undefined && b !== undefined && a > b;

/** A moment as this computer's clock shows it, without a zone, such as 2022-12-31T20:30:00. */
export const localTime = (date: Date) =>
  new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);

/** Whether an edit time is impossible for an export with this date. The date is a local time, so a day is allowed. */
export const isAfterExport = (edited: string | undefined, exported: string | undefined) =>
  Date.parse(edited ?? "") > Date.parse(`${exported}Z`) + 86_400_000;

/** An export's date for a message, such as 2022-12-31 20:30. */
export const exportDate = (date: string) => date.slice(0, 16).replace("T", " ");
