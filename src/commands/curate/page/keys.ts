import type { EntryView } from "../protocol.js";
import {
  hide,
  mark,
  merge,
  open,
  openFinish,
  toggleFavourite,
  togglePreview,
  toggleSelected,
  travel,
} from "./actions.js";
import { focused, step } from "./focus.js";
import { entryAt, NO_SELECTION, type State, state, update } from "./store.js";

/** The selection, or else the entry in focus. */
function onChosen(run: (category: string, ids: string[]) => void) {
  return () => {
    const ref = focused();
    if (state.selection.ids.length > 0) run(state.selection.category, state.selection.ids);
    else if (ref) run(ref.category, [ref.id]);
  };
}

function onFocused(run: (category: string, entry: EntryView) => void) {
  return () => {
    const ref = focused();
    const entry = ref && entryAt(ref);
    if (ref && entry) run(ref.category, entry);
  };
}

/** Pressing the same key again takes off half a star. */
const rate = (stars: number) =>
  onChosen((category, ids) => {
    const hasThem = ids.every((id) => entryAt({ category, id })?.rating === stars);
    mark(category, ids, { rating: stars === 0 ? null : stars - (hasThem ? 0.5 : 0) });
  });

const only = (filter: State["filter"]) => () => update({ filter: state.filter === filter ? "all" : filter });

const edit = onFocused((category, entry) => open("edit", category, entry));
const undo = () => travel("undo");
const redo = () => travel("redo");

const KEYS: Record<string, () => unknown> = {
  j: () => step(1),
  k: () => step(-1),
  e: edit,
  p: onFocused((category, entry) => open("photo", category, entry)),
  x: onFocused((category, { id }) => toggleSelected({ category, id })),
  h: onChosen(hide),
  f: onChosen(toggleFavourite),
  m: () => merge(state.selection.category, state.selection.ids),
  ...Object.fromEntries([0, 1, 2, 3, 4, 5].map((stars) => [stars, rate(stars)])),
  a: () => update({ dialog: { kind: "add", category: focused()?.category } }),
  u: undo,
  U: redo,
  c: only("changed"),
  w: only("warnings"),
  g: () => update({ isGrid: !state.isGrid }),
  v: togglePreview,
  R: openFinish,
  "/": () => document.querySelector<HTMLInputElement>("#search")?.focus(),
  "?": () => update({ dialog: { kind: "help" } }),
  Escape: () => update({ selection: NO_SELECTION, notice: undefined }),
};

export const KEY_HELP: [keys: string[], does: string][] = [
  [["j", "k"], "Next and previous entry"],
  [["e"], "Edit"],
  [["p"], "Choose the photo"],
  [["f"], "Favourite"],
  [["1", "5"], "Rate from 1 to 5. The same key again takes half a star off, and 0 clears it."],
  [["h"], "Hide"],
  [["x"], "Select. Favourite, rate and hide then act on the selection, and Esc clears it."],
  [["m"], "Merge the selection"],
  [["a"], "Add an entry"],
  [["u", "Shift+U"], "Undo and redo"],
  [["/"], "Search"],
  [["c", "w"], "Show only what changed, or what has a warning"],
  [["g"], "Switch between the list and the grid"],
  [["v"], "Switch between the entries and the preview"],
  [["Shift+R"], "Finish"],
];

function findHandler({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent) {
  if (ctrlKey || metaKey) return key.toLowerCase() === "z" ? (shiftKey ? redo : undo) : undefined;
  if (altKey) return undefined;
  if (key === "Enter") return (target as Element).matches(".entry") ? edit : undefined;
  return Object.hasOwn(KEYS, key) ? KEYS[key] : undefined;
}

export function onKey(event: KeyboardEvent): void {
  if (
    !state.view ||
    state.dialog ||
    state.finished ||
    (event.target as Element).matches("input[type=search]")
  )
    return;
  const handler = findHandler(event);
  if (!handler) return;
  event.preventDefault();
  // A key that is held down must not hide entry after entry.
  if (!event.repeat || /^[jk]$/.test(event.key)) handler();
}
