import type { YearView } from "../protocol.js";
import { AddDialog, EditDialog } from "./edit-dialog.js";
import { KEY_HELP } from "./keys.js";
import { Close, Modal } from "./modal.js";
import { PhotoDialog } from "./photo-dialog.js";
import { ProcessDialog } from "./process-dialog.js";
import type { Dialog } from "./store.js";

export function Dialogs({ dialog, view }: { dialog: Dialog; view: YearView }) {
  switch (dialog.kind) {
    case "edit":
      return <EditDialog {...dialog} />;
    case "add":
      return <AddDialog view={view} category={dialog.category} />;
    case "photo":
      return <PhotoDialog {...dialog} />;
    case "process":
      return <ProcessDialog processed={dialog.processed} since={view.since} />;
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
