import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Close, Refusal, settle } from "./modal.js";
import type { Reply } from "./server.js";

export type Typed = Record<"title" | "subtitle" | "description" | "creationDate", string>;

interface Props {
  start: Typed;
  verb: string;
  note?: string;
  needsTitle?: boolean;
  onSave(typed: Typed, form: FormData): Promise<Reply>;
  children?: ComponentChildren;
}

export function FieldsForm({ start, verb, note, needsTitle, onSave, children }: Props) {
  const [why, setWhy] = useState("");
  const [isSaving, setSaving] = useState(false);
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    if (isSaving) return;
    setSaving(true);
    const form = new FormData(event.currentTarget as HTMLFormElement);
    await settle(onSave(Object.fromEntries(form) as Typed, form), setWhy);
    setSaving(false);
  };
  const [isUnsaved, setUnsaved] = useState(false);
  const onKeyDown = (event: KeyboardEvent) => {
    saveOnControlEnter(event);
    if (event.key !== "Escape" || event.isComposing || !isUnsaved) return;
    event.preventDefault();
    setUnsaved(false);
    setWhy("What you typed is not saved. Esc again discards it.");
  };
  const onInput = () => {
    setUnsaved(true);
    setWhy("");
  };
  return (
    <form onSubmit={submit} onKeyDown={onKeyDown} onInput={onInput}>
      <label>
        Title
        <input name="title" dir="auto" autocomplete="off" required={needsTitle} defaultValue={start.title} />
      </label>
      <label>
        Subtitle
        <input name="subtitle" dir="auto" autocomplete="off" defaultValue={start.subtitle} />
      </label>
      <label>
        Text
        <textarea name="description" dir="auto" rows={9} defaultValue={start.description} />
      </label>
      {note && <p class="quiet">{note}</p>}
      <div class="pair">
        <label>
          Date
          <input
            name="creationDate"
            type="date"
            required
            min="1000-01-01"
            max="9999-12-31"
            defaultValue={start.creationDate}
          />
        </label>
        {children}
      </div>
      <Refusal why={why} />
      <div class="buttons">
        <Close label="Cancel" />
        <button type="submit" class="primary" title="Ctrl+Enter">
          {verb}
        </button>
      </div>
    </form>
  );
}

function saveOnControlEnter(event: KeyboardEvent): void {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  (event.currentTarget as HTMLFormElement).requestSubmit();
}
