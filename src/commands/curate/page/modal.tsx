import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { closeDialog } from "./actions.js";
import type { Reply } from "./server.js";
import { state, update } from "./store.js";
import { inWords } from "./words.js";

export function Modal({
  title,
  children,
  onClose = closeDialog,
  onKeyDown,
}: {
  title: string;
  children: ComponentChildren;
  onClose?(): void;
  onKeyDown?(event: KeyboardEvent): void;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // The dialog must be closed, and not just removed, for the focus to return.
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby="dialog-title" onCancel={onClose} onKeyDown={onKeyDown}>
      <h2 id="dialog-title">{title}</h2>
      {state.isCutOff && <CutOff />}
      {children}
    </dialog>
  );
}

/** Closes the dialog if the change was saved. Otherwise it stays open with its input, and shows the reason. */
export async function settle(
  change: Promise<Reply>,
  onRefusal: (why: string, field?: string) => void,
): Promise<void> {
  const { refused } = await change;
  if (!refused) return closeDialog();
  update({ notice: undefined });
  onRefusal(inWords(refused), refused.field);
}

export const CutOff = ({ isSaved = true }: { isSaved?: boolean }) => (
  <p class="problem error cut-off" role="alert">
    The curate command has ended.{" "}
    {isSaved ? "All that you did before is saved." : "Your choice is not saved."} Run it again to continue.
  </p>
);

export const Refusal = ({ why }: { why: string }) =>
  why ? (
    <p class="problem error" role="alert">
      {why}
    </p>
  ) : null;

export const Close = ({ label = "Close" }: { label?: string }) => (
  <button type="button" onClick={closeDialog}>
    {label}
  </button>
);
