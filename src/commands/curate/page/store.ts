import { useLayoutEffect, useState } from "preact/hooks";
import type { EntryView, Processed, YearView } from "../protocol.js";

/** An entry, by its category's name and its id. */
export interface Ref {
  category: string;
  id: string;
}

export type Dialog =
  | { kind: "edit" | "photo"; category: string; entry: EntryView }
  | { kind: "add"; category?: string }
  | { kind: "intro"; category: string }
  | { kind: "finish" }
  | { kind: "help" };

export interface Notice {
  text: string;
  isError?: boolean;
  canUndo?: boolean;
}

export interface State {
  view?: YearView;
  /** The command has ended. */
  isCutOff: boolean;
  search: string;
  filter: "all" | "changed" | "warnings";
  /** Shows the entries as a compact grid. */
  isGrid: boolean;
  /** Shows the review as it will be published, in place of the entries. */
  isPreview: boolean;
  /** Set once the author has finished, and the command has ended. */
  finished?: Processed;
  /** Always within one category. */
  selection: { category: string; ids: string[] };
  dialog?: Dialog;
  notice?: Notice;
}

export const NO_SELECTION = { category: "", ids: [] };

export let state: State = {
  isCutOff: false,
  isPreview: false,
  search: "",
  filter: "all",
  selection: NO_SELECTION,
  isGrid: localStorage.getItem("isGrid") === "true",
};

let onChange: ((next: State) => void) | undefined;

export function update(change: Partial<State>): void {
  state = { ...state, ...change };
  if ("isGrid" in change) localStorage.setItem("isGrid", String(state.isGrid));
  onChange?.(state);
}

/** Subscribes the root component, which passes the state down. */
export function useStore(): State {
  const [shown, show] = useState(state);
  useLayoutEffect(() => {
    onChange = show;
  }, []);
  return shown;
}

export const categoryNamed = (name: string) => state.view?.categories.find((one) => one.name === name);

export const entryAt = ({ category, id }: Ref) =>
  categoryNamed(category)?.entries.find((one) => one.id === id);

/** Unchanged entries keep their object identity, so they are not drawn again. */
export function showView(view: YearView): void {
  for (const category of view.categories) {
    const known = new Map(categoryNamed(category.name)?.entries.map((entry) => [entry.id, entry]));
    category.entries = category.entries.map((entry) => {
      const old = known.get(entry.id);
      return old && JSON.stringify(old) === JSON.stringify(entry) ? old : entry;
    });
  }
  const { category, ids } = state.selection;
  const left = view.categories.find(({ name }) => name === category)?.entries ?? [];
  // Only the first view, and not the answer to an action, says whether there is a diary.
  view.hasDiary ??= state.view?.hasDiary;
  update({ view, selection: { category, ids: ids.filter((id) => left.some((entry) => entry.id === id)) } });
}

/** Shows a change before the server has confirmed it. */
export function updateOptimistically(name: string, change: (entries: EntryView[]) => EntryView[]): void {
  const { view } = state;
  if (!view) return;
  const categories = view.categories.map((one) =>
    one.name === name ? { ...one, entries: change(one.entries) } : one,
  );
  update({ view: { ...view, categories } });
}
