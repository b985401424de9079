import { foldText } from "../../../base/words.js";
import type { EntryView } from "../protocol.js";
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
    .replace(/[\p{Mn}'"׳״]/gu, "");

const texts = new WeakMap<object, string>();

type Searched = { title: string; day: string; subtitle?: string; description?: string; text?: string };

/** Matches entries that contain every word, ignoring letter case, accents and quotation marks. */
export function finder(search: string): (entry: Searched) => boolean {
  const words = plain(search).split(/\s+/).filter(Boolean);
  return (entry) =>
    words.every((word) => {
      const { title, subtitle, description, text, day } = entry;
      if (!texts.has(entry))
        texts.set(entry, plain([title, subtitle, description ?? text, day, dayInWords(day)].join("\n")));
      return texts.get(entry)?.includes(word);
    });
}
