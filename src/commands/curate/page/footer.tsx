import { useEffect } from "preact/hooks";
import { hide, merge, toggleFavourite, travel } from "./actions.js";
import { NO_SELECTION, type State, update } from "./store.js";

const NOTICE_TIME = 7000;

/** The bar at the bottom: the result of the last change, and the actions for a selection. */
export function Footer({ notice, selection: { category, ids } }: Pick<State, "notice" | "selection">) {
  useEffect(() => {
    if (!notice || notice.isError) return undefined;
    const timer = setTimeout(() => update({ notice: undefined }), NOTICE_TIME);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <footer>
      <div role="status">
        {notice && (
          <p class={notice.isError ? "float refused" : "float"}>
            <span>{notice.text}</span>
            {notice.canUndo && (
              <button type="button" onClick={() => travel("undo")}>
                Undo
              </button>
            )}
            {notice.isError && (
              <button type="button" onClick={() => update({ notice: undefined })}>
                Close
              </button>
            )}
          </p>
        )}
      </div>
      {ids.length > 0 && (
        <p class="float">
          <span>{ids.length} selected</span>
          <button type="button" disabled={ids.length < 2} onClick={() => merge(category, ids)}>
            Merge
          </button>
          <button type="button" onClick={() => toggleFavourite(category, ids)}>
            Favourite
          </button>
          <button type="button" onClick={() => hide(category, ids)}>
            Hide
          </button>
          <button type="button" onClick={() => update({ selection: NO_SELECTION })}>
            Clear
          </button>
        </p>
      )}
    </footer>
  );
}
