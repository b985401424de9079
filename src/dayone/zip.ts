import { pipeline } from "node:stream";
import { promisify } from "node:util";
import { crc32, createInflateRaw, inflateRaw } from "node:zlib";
import { readRange } from "../base/files.js";
import type { Limit } from "../base/limits.js";
import { errorCode, refuse } from "../base/problems.js";
import { quote } from "../base/words.js";
import { EXPORT_AGAIN, isClutter, type Member, refuseOverLimit } from "./archive.js";
import { type ByteSource, readDirectory, type ZipRecord } from "./zip-directory.js";

const inflate = promisify(inflateRaw);
const STORED = 0;
const DEFLATED = 8;
const CHUNK = 4 * 1024 * 1024;

/** Opens the file for each read, so that many exports can be in use without holding file descriptors. */
export function fileSource({ absolute, size }: { absolute: string; size: number }): ByteSource {
  return { size, read: (offset, length) => readRange(absolute, offset, length) };
}

/** Reads the zip's directory. A member is unpacked, in memory, only when it is asked for. */
export async function openZip(file: string, source: ByteSource): Promise<Member[]> {
  const records = await readDirectory(source);
  if (!records) {
    const start = (await source.read(0, 2)).toString("latin1");
    const message = start === "PK" ? "is cut short or damaged." : start ? "is not a zip file." : "is empty.";
    refuse({ file, message, hint: `If it is still being copied, wait. ${EXPORT_AGAIN}` });
  }
  return records.filter(({ path }) => !isClutter(path)).map((record) => new ZipMember(file, source, record));
}

class ZipMember implements Member {
  readonly path: string;
  readonly isNameGuessed: boolean;
  readonly size: number;
  readonly crc: number;
  readonly date: string | undefined;

  constructor(
    private readonly file: string,
    private readonly source: ByteSource,
    private readonly record: ZipRecord,
  ) {
    ({ path: this.path, isNameGuessed: this.isNameGuessed, size: this.size, crc: this.crc } = record);
    this.date = record.date;
  }

  /** Inflates in one piece, because unzipper's streams take twice as long and check no CRC. */
  async read(limit: Limit): Promise<Buffer> {
    const { size, packedSize, method } = this.record;
    if (size > limit.max || packedSize > limit.max * 1.01) refuseOverLimit(this.file, this.path, limit);
    const packed = await this.source.read(await this.start(), packedSize);
    const room = Math.max(size + 1, 64);
    const bytes =
      method === STORED
        ? packed
        : await inflate(packed, { chunkSize: room, maxOutputLength: room }).catch((error) =>
            errorCode(error) === "ERR_BUFFER_TOO_LARGE"
              ? this.refuse(`is damaged: it is larger than the zip says, and may be over ${limit.text}.`)
              : this.refuse("is damaged: it does not unpack."),
          );
    this.verify(bytes.length, crc32(bytes));
    return bytes;
  }

  /** In pieces, for members of any size. */
  async *chunks(): AsyncIterable<Buffer> {
    const packed = this.packedChunks(await this.start());
    // A failure shows in the loop below, so the pipeline's callback has nothing to do.
    const unpacked = this.record.method === STORED ? packed : pipeline(packed, createInflateRaw(), () => {});
    let [size, crc] = [0, 0];
    try {
      for await (const chunk of unpacked) {
        size += chunk.length;
        if (size > this.size) break;
        crc = crc32(chunk, crc);
        yield chunk;
      }
    } catch (error) {
      if (errorCode(error)?.startsWith("Z_")) this.refuse("is damaged: it does not unpack.");
      throw error;
    }
    this.verify(size, crc);
  }

  private async *packedChunks(start: number): AsyncIterable<Buffer> {
    const { packedSize } = this.record;
    for (let at = 0; at < packedSize; at += CHUNK) {
      yield await this.source.read(start + at, Math.min(CHUNK, packedSize - at));
    }
  }

  /** Where the member's data begins, if it is of a kind that we can read. */
  private async start(): Promise<number> {
    const { offset, method, encrypted, packedSize } = this.record;
    if (encrypted) this.refuse("is encrypted with a password.");
    if (method !== STORED && method !== DEFLATED) {
      const known = "only stored and deflate are read";
      this.refuse(`is packed with unsupported compression method ${method}; ${known}.`);
    }
    const header = await this.source.read(offset, 30);
    if (header.length < 30 || header.readUInt32LE(0) !== 0x04034b50)
      this.refuse("is damaged: it has no header.");
    const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    if (start + packedSize > this.source.size) this.refuse("is damaged: it is cut short.");
    return start;
  }

  private verify(size: number, crc: number): void {
    if (size !== this.size) this.refuse("is damaged: its size is not what the zip says.");
    if (crc !== this.crc) this.refuse("is damaged: its CRC checksum is wrong.");
  }

  private refuse(fault: string): never {
    return refuse({ file: this.file, message: `${quote(this.path)} ${fault}`, hint: EXPORT_AGAIN });
  }
}
