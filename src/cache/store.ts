import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../package.js";
import type { YearResult } from "../report.js";
import type { ProcessOptions } from "../run.js";
import { STATE_DIR } from "../site/names.js";
import { type Stamps, stampOf, stillHold } from "./stamps.js";

export const CACHE_FILE = `${STATE_DIR}/cache`;

/** What a run would say again of a year, as long as every file that it looked at is as it was. */
export interface CachedYear extends YearResult {
  stamps: Stamps;
}

export interface Cache {
  /** The years that the site has. */
  all?: { stamps: Stamps; years: number[] };
  years: Record<number, CachedYear>;
}

/** Another build of ours, or another Node with its time zones, may reach other results. */
const toolStamp = () =>
  [process.version, stampOf(PACKAGE_ROOT, "package.json"), stampOf(PACKAGE_ROOT, "dist/cli.cjs")].join(" ");

const PRIME = 2n ** 63n - 25n;

// The bytes as one number, modulo a prime. Loading node:crypto or node:zlib, or a loop that V8 has yet
// to compile, would be a good part of a cached run's time.
const sum = (bytes: Buffer) => BigInt(`0x1${bytes.toString("hex")}`) % PRIME;

export function serializeCache(cache: Cache): string {
  const body = JSON.stringify(cache);
  return `${toolStamp()} ${sum(Buffer.from(body))}\n${body}`;
}

/** A run on part of a year, or one that unpacks, neither reads nor leaves results. */
export const usesCache = ({ category, unpack }: ProcessOptions) => category === undefined && !unpack;

/** Empty if the file is absent, damaged, or from another version. */
export function readCache(root: string): Cache {
  try {
    if (lstatSync(`${root}/${STATE_DIR}`).isDirectory() && lstatSync(`${root}/${CACHE_FILE}`).isFile()) {
      const bytes = readFileSync(`${root}/${CACHE_FILE}`);
      const body = bytes.subarray(bytes.indexOf("\n") + 1);
      const header = bytes.toString("utf8", 0, bytes.length - body.length);
      if (header === `${toolStamp()} ${sum(body)}\n`) return JSON.parse(body.toString());
    }
  } catch {
    // A cache that can't be read is no cache.
  }
  return { years: {} };
}

export function unchangedYear(root: string, cache: Cache, year: number): CachedYear | undefined {
  const cached = cache.years[year];
  return cached && stillHold(root, cached.stamps) ? cached : undefined;
}

/** Whether a run is at work, or was killed and has left something to finish. */
const hasOtherRun = (root: string) =>
  readdirSync(`${root}/${STATE_DIR}`).some((name) => name.startsWith("run-"));

/** The results of these years, or of all, if none of them has changed. */
export function recall(root: string, named: number[]): YearResult[] | undefined {
  const cache = readCache(root);
  const years = named.length > 0 ? named : cache.all && stillHold(root, cache.all.stamps) && cache.all.years;
  const cached = years ? years.map((year) => unchangedYear(root, cache, year)) : undefined;
  return cached?.every((year) => year !== undefined) && !hasOtherRun(root) ? cached : undefined;
}
