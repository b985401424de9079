import { type ComponentChildren, createContext } from "preact";
import { useContext, useState } from "preact/hooks";
import type { EntryView, TypedFields, YearView } from "../protocol.js";
import { act } from "./actions.js";
import { Close, Modal, Refusal, settle } from "./modal.js";
import type { Reply } from "./server.js";
import { categoryNamed } from "./store.js";

/** Form controls drop characters that they can't hold. That must not count as an edit. */
const asHeld = (field: string, text: string) =>
  field === "description" ? text.replace(/\r\n?/g, "\n") : text.replace(/[\r\n]/g, "");

export function EditDialog({ category, entry }: { category: string; entry: EntryView }) {
  const { id, day, body, beforeHabits } = entry;
  const { title, subtitle, description } = beforeHabits ?? entry;
  const start: Typed = { title, subtitle, description, creationDate: day };
  const save = (typed: Typed) => {
    const edited = (Object.keys(start) as (keyof Typed)[]).filter(
      (field) => typed[field] !== asHeld(field, start[field]),
    );
    const fields: TypedFields = Object.fromEntries(edited.map((field) => [field, typed[field].trim()]));
    return act({ type: "set", category, ids: [id], fields });
  };
  const note = [
    beforeHabits &&
      "This is the entry before your habits. Leave its name and score in, and they are read again when you save.",
    body && "An edit of the text replaces its formatting and links with plain text.",
  ]
    .filter(Boolean)
    .join(" ");
  return (
    <Modal title="Edit the entry">
      <FieldsForm start={start} note={note} verb="Save" onSave={save} />
    </Modal>
  );
}

export function AddDialog({ view, category }: { view: YearView; category?: string }) {
  const editable = view.categories.filter((one) => one.hasExport);
  const today = new Date().toLocaleDateString("sv");
  const creationDate = today.startsWith(`${view.year}-`) ? today : `${view.year}-12-31`;
  const save = ({ title, subtitle, description, creationDate }: Typed, form: FormData) => {
    const fields = {
      title: title.trim(),
      subtitle: subtitle.trim(),
      description: description.trim(),
      creationDate,
    };
    return act({ type: "add", category: String(form.get("category")), fields });
  };
  if (editable.length === 0) {
    return (
      <Modal title="Add an entry">
        <p>No category has its export here, so no entry can be added.</p>
        <Close />
      </Modal>
    );
  }
  return (
    <Modal title="Add an entry">
      <FieldsForm
        start={{ title: "", subtitle: "", description: "", creationDate }}
        verb="Add"
        onSave={save}
        needsTitle
      >
        <label>
          Category
          <select name="category">
            {editable.map(({ name, label }) => (
              <option key={name} value={name} selected={name === category}>
                {label}
              </option>
            ))}
          </select>
        </label>
      </FieldsForm>
    </Modal>
  );
}

export function IntroDialog({ category }: { category: string }) {
  const { intro, heading, label } = categoryNamed(category) ?? {};
  return (
    <Modal title={`Introduction to ${heading ?? label}`}>
      <Form verb="Save" onSave={(form) => act({ type: "intro", category, text: String(form.get("intro")) })}>
        <label>
          Shown under the heading. You can use Markdown, such as **bold** and *italic*.
          <textarea name="intro" dir="auto" rows={6} defaultValue={intro} />
        </label>
        <FieldFault name="intro" />
      </Form>
    </Modal>
  );
}

export type Typed = Record<"title" | "subtitle" | "description" | "creationDate", string>;

interface Props {
  start: Typed;
  verb: string;
  note?: string;
  needsTitle?: boolean;
  onSave(typed: Typed, form: FormData): Promise<Reply>;
  children?: ComponentChildren;
}

function FieldsForm({ start, verb, note, needsTitle, onSave, children }: Props) {
  return (
    <Form verb={verb} onSave={(form) => onSave(Object.fromEntries(form) as Typed, form)}>
      {note && <p class="quiet">{note}</p>}
      <label>
        Title
        <input name="title" dir="auto" autocomplete="off" required={needsTitle} defaultValue={start.title} />
      </label>
      <FieldFault name="title" />
      <label>
        Subtitle
        <input name="subtitle" dir="auto" autocomplete="off" defaultValue={start.subtitle} />
      </label>
      <label>
        Text
        <textarea name="description" dir="auto" rows={9} defaultValue={start.description} />
      </label>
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
      <FieldFault name="creationDate" />
    </Form>
  );
}

const NO_FAULT = { field: "", why: "" };
const Fault = createContext(NO_FAULT);

/** Says why the form was refused, if that is about this field. */
function FieldFault({ name }: { name: string }) {
  const { field, why } = useContext(Fault);
  return <Refusal why={field === name ? why : ""} />;
}

/** It keeps what was typed if saving is refused, and asks before Esc discards it. */
function Form({
  verb,
  onSave,
  children,
}: {
  verb: string;
  onSave(form: FormData): Promise<Reply>;
  children: ComponentChildren;
}) {
  const [fault, setFault] = useState(NO_FAULT);
  const [isSaving, setSaving] = useState(false);
  const submit = async (event: SubmitEvent) => {
    event.preventDefault();
    if (isSaving) return;
    setSaving(true);
    const form = event.currentTarget as HTMLFormElement;
    await settle(onSave(new FormData(form)), (why, field = "") => {
      setFault({ field, why });
      if (field) form.querySelector<HTMLElement>(`[name=${field}]`)?.focus();
    });
    setSaving(false);
  };
  const [isUnsaved, setUnsaved] = useState(false);
  const onKeyDown = (event: KeyboardEvent) => {
    saveOnControlEnter(event);
    if (event.key !== "Escape" || event.isComposing || !isUnsaved) return;
    event.preventDefault();
    setUnsaved(false);
    setFault({ field: "", why: "What you typed is not saved. Press Esc again to discard it." });
  };
  const onInput = () => {
    setUnsaved(true);
    setFault(NO_FAULT);
  };
  return (
    <form onSubmit={submit} onKeyDown={onKeyDown} onInput={onInput}>
      <Fault.Provider value={fault}>{children}</Fault.Provider>
      <Refusal why={fault.field ? "" : fault.why} />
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
