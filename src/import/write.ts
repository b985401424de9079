import type { Member } from "../dayone/archive.js";
import { writeExport } from "../dayone/write-export.js";
import { LIMITS } from "../limits.js";
import type { ProcessOptions } from "../run.js";
import type { Step, Transaction } from "../site/transaction.js";
import { filedName } from "./album.js";
import type { Plan } from "./plan.js";

/** All the exports are written, or none. */
export async function writePlans(
  plans: Plan[],
  transaction: Transaction,
  onProgress: ProcessOptions["onProgress"],
): Promise<void> {
  const toWrite = plans.filter(({ action }) => action === "add" || action === "change");
  const total = toWrite.reduce((sum, { content }) => sum + content.photos.length, 0);
  let done = 0;
  async function* chunksOf(photo: Member) {
    // In one piece is much the faster. Whether a photo is too large is for `process` to say.
    if (photo.size <= IN_ONE_PIECE) yield await photo.read(LIMITS.photo);
    else yield* photo.chunks();
    onProgress?.(++done, total);
  }

  const steps: Step[] = [];
  for (const { diary, choice, content } of toWrite) {
    const path = choice.shelf.file;
    const photos = content.photos.map((photo) => ({ name: filedName(photo), chunks: () => chunksOf(photo) }));
    const zip = writeExport({ ...content, by: "import", journal: diary.name, photos });
    steps.push({ path, staged: await transaction.stage(path, zip) });
  }
  const removals = plans.flatMap(({ action, choice }) =>
    action === "remove" ? { path: choice.shelf.file } : [],
  );
  transaction.commit([...steps, ...removals]);
}

const IN_ONE_PIECE = 32 * 1024 * 1024;
