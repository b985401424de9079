import { posix } from "node:path";
import { md5 } from "../base/digest.js";
import { isRecord } from "../base/json.js";
import { LIMITS } from "../base/limits.js";
import type { Member } from "./archive.js";
import { photoKey } from "./media.js";
import { fileStem, isPhotoMember } from "./photo-index.js";
import { otherName, type RawEntry } from "./raw-entry.js";

/** Above this many files that no record names, we take those with a digest for a name to be other journals'. */
const MOST_STRAYS = 200;

/**
 * An export's files, with each photo under the name that its record leads to. Programs other than Day One may
 * name a file after something that is no digest, or give it any name at all.
 */
export async function withPhotoNames(members: Member[], entries: RawEntry[]): Promise<Member[]> {
  const records = entries.flatMap(({ photos }) => [photos].flat().filter(isRecord));
  const photos = members.filter(isPhotoMember);
  const byStem = new Map(photos.map((member) => [fileStem(member.path), member]));
  const usualNames = (record: Record<string, unknown>) =>
    [otherName(record) ? undefined : record.md5, record.identifier ?? otherName(record)].map((name) =>
      photoKey(String(name)),
    );
  const missing = records.filter((record) => !usualNames(record).some((name) => byStem.has(name)));
  if (missing.length === 0) return members;

  const copies = missing.flatMap((record) => {
    const member = byStem.get(fileStem(otherName(record) ?? "/"));
    return member ? renamed(member, String(record.identifier ?? otherName(record)).replace(/\W/g, "-")) : [];
  });
  const named = new Set(records.flatMap(usualNames));
  const wanted = new Set(missing.flatMap(({ md5 }) => (typeof md5 === "string" ? md5.toLowerCase() : [])));
  const strays = wanted.size > 0 ? photos.filter(({ path }) => !named.has(fileStem(path))) : [];
  for (const member of strays) {
    if (
      member.size > LIMITS.photo.max ||
      (strays.length > MOST_STRAYS && /^[0-9a-f]{32}$/.test(fileStem(member.path)))
    )
      continue;
    const bytes = await member.read(LIMITS.photo).catch(() => undefined);
    if (bytes && wanted.has(md5(bytes))) copies.push(renamed(member, md5(bytes)));
  }
  return [...members, ...copies];
}

const renamed = (member: Member, stem: string): Member => ({
  path: `photos/${stem}${posix.extname(member.path)}`,
  size: member.size,
  crc: member.crc,
  read: (limit) => member.read(limit),
  chunks: () => member.chunks(),
});
