import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import type { Limit } from "../base/limits.js";
import { refuse } from "../base/problems.js";
import { quote } from "../base/words.js";

/** A folder that holds exports, inside a site or outside. Paths are relative to it. */
export interface Folder {
  walk(dir: string): string[];
  locate(path: string): { absolute: string; size: number };
}

/** A file inside a zipped or unpacked export. */
export interface Member {
  /** With forward slashes, in composed Unicode. It comes from outside: never trust it as a path. */
  path: string;
  /** The zip doesn't say which code page the name is in, so it was guessed. */
  isNameGuessed?: boolean;
  size: number;
  /** Known in a zip only. */
  crc?: number;
  /** When it was written, as a local time without a zone, such as 2022-12-31T20:30:00. Known in a zip only. */
  date?: string;
  read(limit: Limit): Promise<Buffer>;
  chunks(): AsyncIterable<Buffer>;
}

export const EXPORT_AGAIN = "Export the journal from Day One again, as JSON, and replace this file.";

/** What macOS and others add when they pack a folder. */
export const isClutter = (path: string) => /(^|\/)(__MACOSX\/|\._|\.DS_Store$)/.test(path);

export function refuseOverLimit(file: string, member: string, limit: Limit): never {
  const message = `${quote(member)} is over ${limit.text}.`;
  return refuse({ file, message, hint: "Export less at a time, or replace it with a smaller one." });
}

export function openFolder(files: Folder, folder: string): Member[] {
  return files
    .walk(folder)
    .filter((path) => !isClutter(path))
    .map((path) => {
      const { absolute, size } = files.locate(`${folder}/${path}`);
      return {
        path: path.normalize("NFC"),
        size,
        read: async (limit) => (size > limit.max ? refuseOverLimit(folder, path, limit) : readFile(absolute)),
        chunks: () => createReadStream(absolute),
      };
    });
}
