import { useEffect, useState } from "preact/hooks";
import type { Choice, EntryView } from "../protocol.js";
import { act, dropImage } from "./actions.js";
import { Close, Modal, Refusal, settle } from "./modal.js";
import { Picture } from "./picture.js";
import { choicesFor } from "./server.js";
import { nameOf } from "./words.js";

export function PhotoDialog({ category, entry }: { category: string; entry: EntryView }) {
  const ref = { category, id: entry.id };
  const [choices, setChoices] = useState<Choice[] | undefined>(undefined);
  const [why, setWhy] = useState("");
  useEffect(() => void choicesFor(ref).then(setChoices), []);
  const choose = (photo: string) =>
    settle(act({ type: "set", category, ids: [entry.id], fields: { photo } }), setWhy);
  const take = (files: FileList | null | undefined) => files?.[0] && settle(dropImage(ref, files[0]), setWhy);
  useEffect(() => {
    const done = new AbortController();
    addEventListener("drop", (event) => take(event.dataTransfer?.files), done);
    addEventListener("paste", (event) => take(event.clipboardData?.files), done);
    return () => done.abort();
  }, []);
  if (!choices) return null;

  return (
    <Modal title={`Photo of “${nameOf(entry)}”`}>
      {entry.photo && (
        <div class="in-large">
          <Picture id={entry.photo} />
        </div>
      )}
      <div class="choices">
        {choices.map(({ name, photo }, at) => (
          <button
            key={name}
            type="button"
            aria-label={`Photo ${at + 1}`}
            aria-pressed={photo === entry.photo}
            onClick={() => choose(name)}
          >
            <Picture id={photo} />
          </button>
        ))}
        <button type="button" aria-pressed={!entry.photo} onClick={() => choose("")}>
          No photo
        </button>
        <label class="own">
          Drop, paste or choose an image
          <input type="file" accept="image/*,.heic" onChange={(event) => take(event.currentTarget.files)} />
        </label>
      </div>
      <p class="quiet">
        An image of your own is stored in the site, without its location or other metadata.
        {entry.body && " The photo that you choose takes the place of all the entry's photos."}
      </p>
      <Refusal why={why} />
      <div class="buttons">
        <Close />
      </div>
    </Modal>
  );
}
