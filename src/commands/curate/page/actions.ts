// What the author can do, by button or by key.
import type { Action, EntryView, TypedFields } from "../protocol.js";
import { focusOn, leave } from "./focus.js";
import { isBusy, type Reply, send } from "./server.js";
import {
  categoryNamed,
  entryAt,
  NO_SELECTION,
  type Ref,
  state,
  update,
  updateOptimistically,
} from "./store.js";
import { inWords } from "./words.js";

/** Shows the result of a request. With `leads`, the focus moves to the entry that it changed. */
function showAnswer(reply: Reply, leads: boolean, canUndo = true): Reply {
  const { refused, said, focus } = reply;
  if (refused) update({ notice: { text: inWords(refused), isError: true } });
  else if (said) update({ notice: { text: said, canUndo } });
  if (focus && leads && !isBusy()) focusOn(focus);
  return reply;
}

export async function act(action: Action, leads = true): Promise<Reply> {
  return showAnswer(await send("act", {}, JSON.stringify(action)), leads);
}

/** Undoes or redoes the edit that is last once the changes before this one are saved. */
export async function travel(type: "undo" | "redo"): Promise<Reply> {
  const reply = await send("act", {}, (view) => JSON.stringify({ type, edit: view?.[type]?.id ?? "" }));
  return showAnswer(reply, true, type !== "undo");
}

export function split(category: string, { id, parts, splitLosesEdits }: EntryView): void {
  const question =
    "Splitting discards your edits of the merged entry, and any text that you cut comes back. Split it?";
  if (!splitLosesEdits || confirm(question)) act({ type: "split", category, id, parts });
}

export function mark(
  category: string,
  ids: string[],
  fields: Pick<TypedFields, "favourite" | "rating">,
): void {
  updateOptimistically(category, (entries) =>
    entries.map((entry) => (ids.includes(entry.id) ? { ...entry, ...fields } : entry)),
  );
  act({ type: "set", category, ids, fields }, false);
}

export function toggleFavourite(category: string, ids: string[]): void {
  mark(category, ids, { favourite: !ids.every((id) => entryAt({ category, id })?.favourite) });
}

export function hide(category: string, ids: string[]): void {
  leave(category, ids);
  updateOptimistically(category, (entries) => entries.filter(({ id }) => !ids.includes(id)));
  act({ type: "hide", category, ids }, false);
}

export function merge(category: string, ids: string[]): void {
  if (ids.length < 2) {
    update({ notice: { text: "Select two or more entries to merge them." } });
    return;
  }
  update({ selection: NO_SELECTION });
  // If a merge leaves its earliest part unchanged, the server has no new entry to point to.
  const earliest = categoryNamed(category)?.entries.find(({ id }) => ids.includes(id));
  act({ type: "merge", category, ids }).then(({ focus, refused }) => {
    if (earliest && !focus && !refused) focusOn({ category, id: earliest.id });
  });
}

export function toggleSelected({ category, id }: Ref): void {
  const isElsewhere = state.selection.category !== category;
  if (isElsewhere && state.selection.ids.length > 0) {
    update({ notice: { text: "A selection stays within one category, so this starts a new one." } });
  }
  const ids = isElsewhere ? [] : state.selection.ids;
  update({ selection: { category, ids: ids.includes(id) ? ids.filter((one) => one !== id) : [...ids, id] } });
}

/** Selects or deselects several entries of a category at once. */
export function select(category: string, ids: string[], isOn: boolean): void {
  const rest =
    state.selection.category === category ? state.selection.ids.filter((id) => !ids.includes(id)) : [];
  update({ selection: { category, ids: isOn ? [...rest, ...ids] : rest } });
}

const DOUBLE_CLICK = 500;
let lastClick = { timeStamp: -Infinity, clientX: 0, clientY: 0 };

/**
 * The second click of a double one would repeat a button's action, or land on whatever has moved up meanwhile. Not every
 * browser counts it then. Only the reader's buttons, which write nothing, may be clicked that fast.
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const { detail, timeStamp, clientX, clientY, target } = event;
  // A key, or a script, makes a click without a count.
  if (detail === 0) return;
  const isNear = Math.hypot(clientX - lastClick.clientX, clientY - lastClick.clientY) < 5;
  if (isNear && timeStamp - lastClick.timeStamp < DOUBLE_CLICK) {
    event.preventDefault();
    event.stopPropagation();
  } else if ((target as Element).closest(":not(.reading) > button, [role=slider]")) {
    lastClick = { timeStamp, clientX, clientY };
  }
}

export async function dropImage(ref: Ref, image: File): Promise<Reply> {
  update({ notice: { text: "Cleaning the image…" } });
  const reply = await send("cover", ref, image);
  return showAnswer({ said: "It has this photo already", ...reply }, false, Boolean(reply.said));
}

export const open = (kind: "edit" | "photo", category: string, entry: EntryView) =>
  update({ dialog: { kind, category, entry } });

export const closeDialog = () => update({ dialog: undefined });

export const hasExport = (category: string) => Boolean(categoryNamed(category)?.hasExport);

export const togglePreview = () =>
  update({ isPreview: !state.isPreview && Boolean(state.view?.hasViews), selection: NO_SELECTION });

export const openFinish = () => update({ dialog: { kind: "finish" }, notice: undefined });
