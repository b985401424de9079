import { useEffect, useState } from "preact/hooks";
import { quoted } from "../../../base/words.js";
import type { EntryView, PhotoChoice, YearView } from "../protocol.js";
import { act, dropImage, hasExport } from "./actions.js";
import { AddDialog, EditDialog, IntroDialog } from "./edit-dialog.js";
import { FinishDialog } from "./finish.js";
import { KEY_HELP } from "./keys.js";
import { Close, Modal, Refusal, settle } from "./modal.js";
import { Picture } from "./picture.js";
import { choicesFor } from "./server.js";
import type { Dialog } from "./store.js";
import { entryName } from "./words.js";

export function Dialogs({ dialog, view }: { dialog: Dialog; view: YearView }) {
  switch (dialog.kind) {
    case "edit":
      return <EditDialog {...dialog} />;
    case "add":
      return <AddDialog view={view} category={dialog.category} />;
    case "photo":
      return <PhotoDialog {...dialog} />;
    case "intro":
      return <IntroDialog category={dialog.category} />;
    case "finish":
      return <FinishDialog view={view} />;
    case "help":
      return <HelpDialog />;
  }
}

function HelpDialog() {
  return (
    <Modal title="Keys">
      <dl class="keys">
        {KEY_HELP.map(([keys, does]) => (
          <div key={does}>
            <dt>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <div class="buttons">
        <Close />
      </div>
    </Modal>
  );
}

function PhotoDialog({ category, entry }: { category: string; entry: EntryView }) {
  const ref = { category, id: entry.id };
  const [choices, setChoices] = useState<PhotoChoice[] | undefined>(undefined);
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
    <Modal title={`Photo of ${quoted(entryName(entry))}`}>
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
        {hasExport(category) && (
          <label class="own">
            Drop, paste or choose an image
            {/* If `accept` names HEIC, Safari converts the chosen picture to it. */}
            <input type="file" accept="image/*" onChange={(event) => take(event.currentTarget.files)} />
          </label>
        )}
      </div>
      <p class="quiet">
        {hasExport(category)
          ? "An image of your own is stored in the site, without its location or other metadata."
          : "The export is not here, so the photo can only be taken away."}
        {entry.body && " The photo that you choose takes the place of all the entry's photos."}
      </p>
      <Refusal why={why} />
      <div class="buttons">
        <Close />
      </div>
    </Modal>
  );
}
