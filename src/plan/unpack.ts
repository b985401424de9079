import { createReadStream } from "node:fs";
import { crc32 } from "node:zlib";
import type { Member } from "../dayone/archive.js";
import type { Problem } from "../problems.js";
import type { DiskFiles } from "../site/files.js";
import { categoryName } from "../site/names.js";
import { count } from "../text/words.js";
import type { Draft } from "./draft.js";
import type { Outputs } from "./outputs.js";

const isSafe = (path: string) =>
  path.split("/").every((part) => /^[^.:\p{Cc}][^:\p{Cc}]*$/u.test(part) && Buffer.byteLength(part) <= 255);

/** Plans `--unpack`: each zip's files, in a dot folder that Jekyll, git and we all pass over. */
export async function planUnpacking(
  { site, sources, exported }: Draft,
  outputs: Outputs,
): Promise<Problem[]> {
  const base = `${sources.folder}/.unpacked`;
  const warnings: Problem[] = [];
  const journals = sources.journals.filter(
    ({ json, label }) => json.crc !== undefined && exported.some((category) => category.label === label),
  );
  if (journals.length > 0) await outputs.put("unpacked", `${base}/.gitignore`, "*\n");

  for (const { file, label, members } of journals) {
    const folders = new Set(
      members.flatMap(({ path }) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
    );
    const usable = members.filter(
      ({ path }, at) => isSafe(path) && !folders.has(path) && members[at - 1]?.path !== path,
    );
    for (const member of usable) {
      const path = `${base}/${categoryName(label)}/${member.path}`;
      const exists = site.disk.has(path);
      if (!exists || !(await isSame(site.disk, path, member)))
        await outputs.write("unpacked", path, member.chunks(), !exists);
    }
    if (usable.length < members.length) {
      const message = `has ${count(members.length - usable.length, "file")} with a hidden or unsafe name, not unpacked.`;
      warnings.push({
        file,
        message,
        hint: "Day One writes no such names. Look at the zip with another tool.",
      });
    }
  }
  return warnings;
}

async function isSame(disk: DiskFiles, path: string, member: Member): Promise<boolean> {
  const { absolute, size } = disk.locate(path);
  if (size !== member.size) return false;
  let crc = 0;
  for await (const chunk of createReadStream(absolute)) crc = crc32(chunk, crc);
  return crc === member.crc;
}
