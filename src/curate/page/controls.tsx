import type { EntryView } from "../protocol.js";
import { act, hide, mark, open, toggleFavourite } from "./actions.js";
import { Stars } from "./stars.js";

export function Controls({ entry, category }: { entry: EntryView; category: string }) {
  const { id, favourite, rating, parts, canRevert, canSplit } = entry;
  const button = (label: string, run: () => unknown) => (
    // The second click of a double one would land on whatever has moved up meanwhile.
    <button type="button" class="plain" onClick={({ detail }) => detail < 2 && run()}>
      {label}
    </button>
  );
  return (
    <div class="controls">
      <button
        type="button"
        class="plain heart"
        aria-label="Favourite"
        title="Favourite"
        aria-pressed={favourite}
        onClick={() => toggleFavourite(category, [id])}
      >
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M12 20C6 15.5 3 12.5 3 9a4.7 4.7 0 0 1 9-2 4.7 4.7 0 0 1 9 2c0 3.5-3 6.5-9 11z" />
        </svg>
      </button>
      <Stars rating={rating} onRate={(given) => mark(category, [id], { rating: given })} />
      {canRevert && button("Revert", () => act({ type: "revert", category, id }))}
      {canSplit && button("Split", () => act({ type: "split", category, id }))}
      {button("Edit", () => open("edit", category, entry))}
      {button("Photo", () => open("photo", category, entry))}
      {button(parts === 0 ? "Delete" : "Hide", () => hide(category, [id]))}
    </div>
  );
}
