import { foldText } from "../../../base/words.js";
import type { EntryView, HiddenView } from "../protocol.js";
import type { State } from "./store.js";
import { dayInWords } from "./words.js";

export const FILTERS: Record<State["filter"], (entry: EntryView) => boolean> = {
  all: () => true,
  changed: ({ status }) => status !== "same",
  warnings: ({ warnings }) => warnings.length > 0,
};

const plain = (text: string) =>
  foldText(text)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "");

const texts = new WeakMap<object, string>();

/** Matches entries that contain every word, ignoring letter case and accents. */
export function finder(search: string): (entry: EntryView | HiddenView) => boolean {
  const words = plain(search).split(/\s+/).filter(Boolean);
  return (entry) =>
    words.every((word) => {
      const { title, subtitle, description, day } = entry;
      if (!texts.has(entry))
        texts.set(entry, plain([title, subtitle, description, day, dayInWords(day)].join("\n")));
      return texts.get(entry)?.includes(word);
    });
}
