import { parseBuffer } from "bplist-parser";

const APPLE_EPOCH = Date.UTC(2001, 0, 1);

/** Seconds since 2001 as an export writes them. The column may hold them as text. */
export function dateFrom(value: unknown): string | undefined {
  const seconds =
    typeof value === "number" ? value : typeof value === "string" && value.trim() ? +value : NaN;
  const date = new Date(APPLE_EPOCH + Math.floor(seconds) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().replace(".000", "");
}

export function textFrom(value: unknown): string | undefined {
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  return value === null || value === undefined ? undefined : String(value);
}

/** The name in an archived NSTimeZone. One that can't be read is an unknown zone, which gets a warning. */
export function zoneFrom(value: unknown): string | undefined {
  if (!(value instanceof Uint8Array)) return textFrom(value);
  try {
    const [{ $objects: objects, $top: top }] = parseBuffer(Buffer.from(value));
    const name = objects[objects[top.root.UID]["NS.name"].UID];
    return typeof name === "string" ? name : "unknown";
  } catch {
    return "unknown";
  }
}
