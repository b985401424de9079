import type { EntryView, TypedFields, YearView } from "../protocol.js";
import { act } from "./actions.js";
import { FieldsForm, type Typed } from "./fields-form.js";
import { Close, Modal } from "./modal.js";

/** A form's controls drop what they can't hold. That is no edit. */
const asHeld = (field: string, text: string) =>
  field === "description" ? text.replace(/\r\n?/g, "\n") : text.replace(/[\r\n]/g, "");

export function EditDialog({ category, entry }: { category: string; entry: EntryView }) {
  const { id, title, subtitle, description, day, body } = entry;
  const start: Typed = { title, subtitle, description, creationDate: day };
  const save = (typed: Typed) => {
    const edited = (Object.keys(start) as (keyof Typed)[]).filter(
      (field) => typed[field] !== asHeld(field, start[field]),
    );
    const fields: TypedFields = Object.fromEntries(edited.map((field) => [field, typed[field].trim()]));
    return act({ type: "set", category, ids: [id], fields });
  };
  const note = body && "An edit of the text replaces its formatting and links with plain text.";
  return (
    <Modal title="Edit the entry">
      <FieldsForm start={start} note={note} verb="Save" onSave={save} />
    </Modal>
  );
}

export function AddDialog({ view, category }: { view: YearView; category?: string }) {
  const editable = view.categories.filter(({ modifier }) => modifier);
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
        <p>No category has its export here, so none can be changed.</p>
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
