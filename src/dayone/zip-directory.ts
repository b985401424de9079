import { isUtf8 } from "node:buffer";
import { PassThrough } from "node:stream";
import { crc32 } from "node:zlib";
import unzipper from "unzipper";

/** A source with random access: a file, or a blob in git. */
export interface ByteSource {
  size: number;
  /** Shorter than `length` at the end of the source. */
  read(offset: number, length: number): Buffer | Promise<Buffer>;
}

export interface ZipRecord {
  path: string;
  isNameGuessed: boolean;
  size: number;
  packedSize: number;
  crc: number;
  date: string | undefined;
  method: number;
  encrypted: boolean;
  offset: number;
}

const END = Buffer.from("PK\x05\x06", "latin1");
const END_SIZE = 22;
const RECORD_SIZE = 46;
const MAX_DIRECTORY = 256 * 1024 * 1024;

/** The files in a zip, without folders and links; undefined if its directory is gone or damaged. */
export async function readDirectory(source: ByteSource): Promise<ZipRecord[] | undefined> {
  const place = await findDirectory(source);
  if (!place) return undefined;
  const tail = await source.read(place.start, source.size - place.start);
  const inMemory = {
    size: async () => source.size,
    stream: (offset: number) => new PassThrough().end(tail.subarray(Math.max(0, offset - place.start))),
  };
  // The typings lack the options.
  const open = unzipper.Open.custom as (from: object, options: object) => Promise<unzipper.CentralDirectory>;
  const directory = await open(inMemory, { tailSize: source.size - place.end }).catch(() => undefined);
  if (!directory?.files.every(isSound)) return undefined;
  const names = storedNames(tail, directory.files);
  return directory.files
    .filter((file) => file.externalFileAttributes >>> 28 !== 0xa)
    .map((file) => ({
      ...decodeName(names.get(file) as Buffer),
      size: file.uncompressedSize,
      packedSize: file.compressedSize,
      crc: file.crc32,
      date: recordedDate(file),
      method: file.compressionMethod,
      encrypted: (file.flags & 1) === 1,
      offset: file.offsetToLocalFileHeader,
    }))
    .filter(({ path }) => !path.endsWith("/"));
}

/** Programs that don't set a date write one such as 1980, so a date before 2002 counts as none. */
function recordedDate({ lastModifiedDate: date, lastModifiedTime: time }: unzipper.File): string | undefined {
  const year = 1980 + (date >> 9);
  const parts = [(date >> 5) & 15, date & 31, time >> 11, (time >> 5) & 63, (time & 31) * 2];
  const [month, day, ...clock] = parts.map((part) => String(part).padStart(2, "0"));
  return year > 2001 ? `${year}-${month}-${day}T${clock.join(":")}` : undefined;
}

const isSound = (file: unzipper.File) =>
  file.signature === 0x02014b50 &&
  [file.uncompressedSize, file.compressedSize, file.offsetToLocalFileHeader].every(Number.isSafeInteger);

/**
 * Finds the zip's directory. unzipper would take the first end record that it sees, even inside a comment
 * or a stored member, and trust its count of records. So we find the real one and check its numbers.
 */
async function findDirectory(source: ByteSource): Promise<{ start: number; end: number } | undefined> {
  const from = Math.max(0, source.size - 0xffff - END_SIZE - 20);
  const tail = await source.read(from, source.size - from);
  for (let at = tail.lastIndexOf(END); at >= 0; at = at > 0 ? tail.lastIndexOf(END, at - 1) : -1) {
    if (at + END_SIZE > tail.length || at + END_SIZE + tail.readUInt16LE(at + 20) > tail.length) continue;
    let records = tail.readUInt16LE(at + 10);
    let length = tail.readUInt32LE(at + 12);
    let start = tail.readUInt32LE(at + 16);
    if (records === 0xffff || start === 0xffffffff || tail.readUInt16LE(at + 4) === 0xffff) {
      const offset = at >= 20 ? Number(tail.readBigUInt64LE(at - 12)) : Infinity;
      if (offset + 56 > source.size) continue;
      const zip64 = await source.read(offset, 56);
      records = Number(zip64.readBigUInt64LE(32));
      length = Number(zip64.readBigUInt64LE(40));
      start = Number(zip64.readBigUInt64LE(48));
    }
    const room = from + at - start;
    const fits = records * RECORD_SIZE <= room && room <= MAX_DIRECTORY;
    // Only ZIP64's own records may stand between the directory and its end.
    if (fits && (length === 0xffffffff || (room >= length && room - length < 1024))) {
      return { start, end: from + at };
    }
  }
  return undefined;
}

const UNICODE_PATH = 0x7075;

/** Each file's name as bytes: from its Unicode Path field, which unzipper doesn't read, if it has one. */
function storedNames(directory: Buffer, files: unzipper.File[]): Map<unzipper.File, Buffer> {
  const names = new Map<unzipper.File, Buffer>();
  let at = 0;
  for (const file of files) {
    const name = Buffer.from(file.pathBuffer);
    const start = at + RECORD_SIZE + file.fileNameLength;
    names.set(file, unicodePath(directory.subarray(start, start + file.extraFieldLength), name) ?? name);
    at = start + file.extraFieldLength + file.fileCommentLength;
  }
  return names;
}

function unicodePath(fields: Buffer, name: Buffer): Buffer | undefined {
  for (let at = 0; at + 4 <= fields.length; at += 4 + fields.readUInt16LE(at + 2)) {
    const data = fields.subarray(at + 4, at + 4 + fields.readUInt16LE(at + 2));
    // Its checksum tells whether a tool that doesn't know the field has renamed the file since.
    const isCurrent = data.length > 5 && data.readUInt32LE(1) === crc32(name);
    if (fields.readUInt16LE(at) === UNICODE_PATH && isCurrent && isUtf8(data.subarray(5)))
      return data.subarray(5);
  }
  return undefined;
}

// The letters of code page 437, from 0x80, in which Windows' own zip writes names.
const CP437 = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

function decodeName(bytes: Buffer): { path: string; isNameGuessed: boolean } {
  const letter = (byte: string) => (byte === "\xe1" ? "ß" : (CP437[byte.charCodeAt(0) - 128] ?? "_"));
  const name = isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").replace(/[\x80-\xff]/g, letter);
  const path = name
    .replaceAll("\\", "/")
    .replace(/^(\.?\/)+/, "")
    .normalize("NFC");
  return { path, isNameGuessed: !isUtf8(bytes) };
}
