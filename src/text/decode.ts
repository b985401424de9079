import { isUtf8 } from "node:buffer";

export type Encoding = "UTF-8" | "UTF-16" | "UTF-32" | "Windows-1252" | "damaged UTF-8";

// Bytes 0x80 to 0x9F. Some Node 20 releases decode "windows-1252" as Latin-1, which lacks these.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Text as editors save it. The encoding is told by a byte-order mark, or else by the bytes. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const { text, encoding } = decodeWithMark(bytes);
  return { text: text.replace(/^\ufeff+/, ""), encoding };
}

function decodeWithMark(bytes: Buffer): { text: string; encoding: Encoding } {
  const head = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(head)) {
    return { text: utf32(bytes, head.startsWith("0000")), encoding: "UTF-32" };
  }
  if (/^(fffe|..00)/.test(head)) return { text: bytes.toString("utf16le"), encoding: "UTF-16" };
  if (/^(feff|00..)/.test(head)) {
    const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return { text: even.swap16().toString("utf16le"), encoding: "UTF-16" };
  }
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return { text, encoding: "UTF-8" };
  // Sound UTF-8 letters beside bad bytes: reading it all as Windows-1252 would garble them.
  if (/[\x80-\ufffc]/.test(text)) return { text, encoding: "damaged UTF-8" };
  return {
    text: bytes.toString("latin1").replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252.charAt(c.charCodeAt(0) - 128)),
    encoding: "Windows-1252",
  };
}

function utf32(bytes: Buffer, bigEndian: boolean): string {
  const out = Buffer.alloc(bytes.length);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    length += out.write(String.fromCodePoint(point > 0x10ffff ? 0xfffd : point), length, "utf16le");
  }
  return out.toString("utf16le", 0, length);
}

export function lineAt(text: string, offset: number): number {
  const ends = /\r\n?|\n/g;
  let line = 1;
  while (ends.test(text) && ends.lastIndex <= offset) line++;
  return line;
}

/** A text file as git may have checked it out, with the line ends that we wrote. */
export const withUnixLines = (bytes: Buffer) => bytes.toString("utf8").replaceAll("\r\n", "\n");
