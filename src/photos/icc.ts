// ICC colour profiles: a header of 128 bytes, a table of tags, and the tags' data.

export interface Profile {
  /** What the pixels are: "RGB ", "GRAY" or "CMYK". */
  space: string;
  /** With zeros for the date, the make, the model and all else that decides no colour. */
  header: Buffer;
  tags: Map<string, Buffer>;
}

const TABLE = 132;

/** The tags that affect colours. The others name or describe a device and its maker. */
const COLOUR_TAG = /^(wtpt|bkpt|chad|cicp|[rgb]XYZ|[rgbk]TRC|(A2B|B2A|D2B|B2D)[0-3])$/;

export function uint32s(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [at, value] of values.entries()) bytes.writeUInt32BE(value >>> 0, 4 * at);
  return bytes;
}

export const tag = (type: string, ...parts: Buffer[]) =>
  Buffer.concat([Buffer.from(`${type}\0\0\0\0`), ...parts]);

export const fixed = (...values: number[]) => uint32s(...values.map((value) => Math.round(value * 0x10000)));

/** The white point of the profile connection space. */
export const D50 = [0.9642, 1, 0.8249] as const;

/** Reads what decides the colours, and nothing else. Undefined for a broken profile, which browsers ignore. */
export function readProfile(bytes: Buffer): Profile | undefined {
  if (bytes.length < TABLE || bytes.toString("latin1", 36, 40) !== "acsp") return undefined;
  const tableEnd = TABLE + 12 * bytes.readUInt32BE(128);
  if (tableEnd > bytes.length) return undefined;
  const tags = new Map<string, Buffer>();
  for (let at = TABLE; at < tableEnd; at += 12) {
    const name = bytes.toString("latin1", at, at + 4);
    const [start, length] = [bytes.readUInt32BE(at + 4), bytes.readUInt32BE(at + 8)];
    if (!COLOUR_TAG.test(name) || tags.has(name)) continue;
    if (length < 12 || start + length > bytes.length) return undefined;
    tags.set(name, bytes.subarray(start, start + length));
  }
  const header = Buffer.alloc(128);
  // The version, the kind of device and the two colour spaces; then the rendering intent.
  bytes.copy(header, 8, 8, 24);
  bytes.copy(header, 64, 64, 68);
  return { space: bytes.toString("latin1", 16, 20), header, tags };
}

/** A profile must have a description and a copyright, whose types changed with version 4. */
function labels({ space, header }: Profile): [string, Buffer][] {
  const name = space.replace(/[^A-Z]/g, "");
  const unicode = (text: string) =>
    tag(
      "mluc",
      uint32s(1, 12),
      Buffer.from("enUS"),
      uint32s(2 * text.length, 28),
      Buffer.from(text, "utf16le").swap16(),
    );
  const isNew = header.readUInt8(8) >= 4;
  return [
    [
      "desc",
      isNew ? unicode(name) : tag("desc", uint32s(name.length + 1), Buffer.from(name), Buffer.alloc(79)),
    ],
    ["cprt", isNew ? unicode("-") : tag("text", Buffer.from("-\0\0\0"))],
  ];
}

export function writeProfile(profile: Profile): Buffer {
  const tags = [...labels(profile), ...profile.tags];
  const table: Buffer[] = [];
  const data: Buffer[] = [];
  const placed: { content: Buffer; start: number }[] = [];
  let end = TABLE + 12 * tags.length;
  for (const [name, content] of tags) {
    // The three curves are usually identical, and then share their data.
    let start = placed.find((other) => other.content.equals(content))?.start;
    if (start === undefined) {
      const padding = Buffer.alloc(-content.length & 3);
      start = end;
      placed.push({ content, start });
      data.push(content, padding);
      end += content.length + padding.length;
    }
    table.push(Buffer.from(name), uint32s(start, content.length));
  }
  const bytes = Buffer.concat([profile.header, uint32s(tags.length), ...table, ...data]);
  bytes.writeUInt32BE(end);
  bytes.write("acsp", 36);
  bytes.write(profile.space, 16, "latin1");
  fixed(...D50).copy(bytes, 68);
  return bytes;
}
