import { createReadStream } from "node:fs";
import { crc32 } from "node:zlib";
import type { Warning } from "../../base/report.js";
import { countNoun } from "../../base/words.js";
import type { Member } from "../../dayone/archive.js";
import type { Journal } from "../../dayone/journals.js";
import type { DiskFiles } from "../../site/files.js";
import { categoryName } from "../../site/names.js";
import type { FileChange, Stager } from "./stager.js";

const isSafe = (path: string) =>
  path.split("/").every((part) => /^[^.:\p{Cc}][^:\p{Cc}]*$/u.test(part) && Buffer.byteLength(part) <= 255);

/** For `--unpack`: writes each zip's files to a dot folder, which Jekyll, git and this tool all ignore. */
export async function stageUnpacking(
  disk: DiskFiles,
  exportsFolder: string,
  all: (Journal & { label: string })[],
  stager: Stager,
): Promise<{ changes: FileChange[]; warnings: Warning[] }> {
  const base = `${exportsFolder}/.unpacked`;
  const journals = all.filter(({ json }) => json.crc !== undefined);
  const changes = journals.length > 0 ? await stager.put(`${base}/.gitignore`, "*\n") : [];
  const warnings: Warning[] = [];

  for (const { file, label, members } of journals) {
    const folders = new Set(
      members.flatMap(({ path }) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
    );
    const usable = members.filter(
      ({ path }, at) => isSafe(path) && !folders.has(path) && members[at - 1]?.path !== path,
    );
    for (const member of usable) {
      const path = `${base}/${categoryName(label)}/${member.path}`;
      const exists = disk.has(path);
      if (!exists || !(await isSame(disk, path, member)))
        changes.push(await stager.write(path, member.chunks(), !exists));
    }
    if (usable.length < members.length) {
      const message = `has ${countNoun(members.length - usable.length, "file")} with a hidden or unsafe name, not unpacked.`;
      const hint = "Day One writes no such names. Look at the zip with another tool.";
      warnings.push({ file, message, hint, only: "once" });
    }
  }
  return { changes, warnings };
}

async function isSame(disk: DiskFiles, path: string, member: Member): Promise<boolean> {
  const { absolute, size } = disk.locate(path);
  if (size !== member.size) return false;
  let crc = 0;
  for await (const chunk of createReadStream(absolute)) crc = crc32(chunk, crc);
  return crc === member.crc;
}
