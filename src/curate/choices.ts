import { posix } from "node:path";
import { cardIn } from "./errands.js";
import type { Previews } from "./previews.js";
import type { Choice } from "./protocol.js";
import type { Editable } from "./reading.js";

/** The photos of an entry, or of all its parts, that a rule may name. */
export function choicesFor({ inputs, exported, draft }: Editable, id: string, previews: Previews): Choice[] {
  const { entries, photos } = exported.read;
  const own = cardIn(draft, id).uuids.flatMap(
    (uuid) => entries.find((entry) => entry.uuid === uuid)?.photos ?? [],
  );
  const names = new Set(own.flatMap(({ file }) => (file ? posix.basename(file.name) : [])));
  return [...names].flatMap((name) => {
    const found = photos.named(name);
    return found && !found.isPrivate ? { name, photo: previews.offer(inputs, found.photo) } : [];
  });
}
