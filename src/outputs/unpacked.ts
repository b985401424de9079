import { createReadStream } from "node:fs";
import { crc32 } from "node:zlib";
import type { Member } from "../dayone/archive.js";
import type { Problem } from "../problems.js";
import type { DiskFiles } from "../site/files.js";
import { categoryName } from "../site/names.js";
import { count } from "../text/words.js";
import type { Output } from "./edition.js";

const isSafe = (path: string) =>
  path.split("/").every((part) => /^[^.:\p{Cc}][^:\p{Cc}]*$/u.test(part) && Buffer.byteLength(part) <= 255);

/** With `--unpack`: each zip's files, in a dot folder that Jekyll, git and we all pass over. */
export const unpackedFiles: Output = async ({ site, scope, sources, categories, stager }) => {
  const base = `${sources.folder}/.unpacked`;
  const read = categories.flatMap(({ made }) => made?.exported.journal ?? []);
  const journals = read.filter(({ json }) => scope.unpack && json.crc !== undefined);
  const changes = journals.length > 0 ? await stager.put(`${base}/.gitignore`, "*\n") : [];
  const notices: Problem[] = [];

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
        changes.push(await stager.write(path, member.chunks(), !exists));
    }
    if (usable.length < members.length) {
      const message = `has ${count(members.length - usable.length, "file")} with a hidden or unsafe name, not unpacked.`;
      const hint = "Day One writes no such names. Look at the zip with another tool.";
      notices.push({ file, message, hint });
    }
  }
  return { changes, notices };
};

async function isSame(disk: DiskFiles, path: string, member: Member): Promise<boolean> {
  const { absolute, size } = disk.locate(path);
  if (size !== member.size) return false;
  let crc = 0;
  for await (const chunk of createReadStream(absolute)) crc = crc32(chunk, crc);
  return crc === member.crc;
}
