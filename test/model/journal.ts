// Day One as the model has it. Every title and sentence is a word that occurs nowhere else, so a search of
// the site shows exactly what is published.
import { uuidOf } from "../../fixtures/make/journal.js";
import { exportOf } from "../support/site.js";

export const YEARS = [2021, 2022];
export const WORD = "word[0-9]+x";

/** "Journal" is a diary that is read by tag. "Games" is published whole. */
export class DayOne {
  entries = [];
  exports = [];
  /** By word: its entry, and the time at which the author took it back, if they have. */
  words = new Map();
  clock = 0;

  get live() {
    return this.entries.filter(({ isDeleted }) => !isDeleted);
  }

  newWord(entry) {
    const word = `word${this.words.size}x`;
    this.words.set(word, { entry, takenBackAt: -1, wasPublic: false });
    return word;
  }

  write(journal, year, tags) {
    const number = this.entries.length;
    const day = `${String((number % 11) + 1).padStart(2, "0")}-${String(10 + Math.floor(number / 11))}`;
    const entry = { uuid: uuidOf(`entry ${number}`), journal, year, day, tags };
    this.entries.push(entry);
    this.change(entry, {
      title: this.newWord(entry),
      text: [this.newWord(entry), this.newWord(entry)],
      note: [this.newWord(entry)],
    });
  }

  change(entry, changes) {
    Object.assign(entry, changes, { editedAt: ++this.clock });
    const isChosen =
      entry.journal === "Games" ||
      entry.wasPicked ||
      entry.tags.some((tag) => tag === "film" || tag === "book");
    const isPublic = isChosen && !entry.isDeleted && !entry.tags.includes("private");
    for (const [word, state] of this.words) {
      if (state.entry !== entry) continue;
      if (isPublic && [entry.title, ...entry.text].includes(word))
        Object.assign(state, { takenBackAt: undefined, wasPublic: true });
      else state.takenBackAt ??= this.clock;
    }
  }

  /** With `onlyNew`, the export has only what was edited since the journal's last export. */
  export(journal, onlyNew = false) {
    const since = (onlyNew && this.exports.findLast((one) => one.journal === journal)?.at) || 0;
    const entries = this.live.filter((entry) => entry.journal === journal && entry.editedAt > since);
    const made = {
      journal,
      at: this.clock,
      isWhole: since === 0,
      entries: structuredClone(entries),
      zip: exportOf(entries.map(exported), [], journal),
    };
    this.exports.push(made);
    return made;
  }
}

const exported = ({ uuid, year, day, editedAt, tags, title, text, note }) => ({
  uuid,
  creationDate: `${year}-${day}T12:00:00Z`,
  modifiedDate: new Date(Date.UTC(2023, 0, 1, editedAt)).toISOString(),
  tags,
  text: [`# ${title}`, ...text, "---", ...note].join("\n\n"),
});
