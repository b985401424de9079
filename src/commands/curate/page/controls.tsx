import { useState } from "preact/hooks";
import type { EntryView, Habit } from "../protocol.js";
import { act, hide, mark, open, split, toggleFavourite } from "./actions.js";
import { ratingInWords } from "./words.js";

const NOT_A: Record<Habit, string> = {
  ratings: "Not a rating",
  subtitles: "Not a subtitle",
  titles: "Not a title",
};

export function Controls({ entry, category }: { entry: EntryView; category: string }) {
  const { id, favourite, rating, parts, canRevert, canSplit } = entry;
  const button = (label: string, run: () => unknown) => (
    <button key={label} type="button" class="plain" onClick={run}>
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
      {entry.habits.map((habit) => button(NOT_A[habit], () => act({ type: "turnOff", category, id, habit })))}
      {canRevert && button("Revert", () => act({ type: "revert", category, id }))}
      {canSplit && button("Split", () => split(category, entry))}
      {button("Edit", () => open("edit", category, entry))}
      {button("Photo", () => open("photo", category, entry))}
      {button(parts === 0 ? "Delete" : "Hide", () => hide(category, [id]))}
    </div>
  );
}

const STEPS: Record<string, number> = {
  ArrowRight: 0.5,
  ArrowUp: 0.5,
  ArrowLeft: -0.5,
  ArrowDown: -0.5,
  End: 5,
  Home: -5,
};

function starsAt({ currentTarget, clientX }: MouseEvent): number {
  const { left, width } = (currentTarget as Element).getBoundingClientRect();
  // Whole stars are the common wish, so only the first third of a star gives a half.
  const stars = Math.min(4.99, Math.max(0, ((clientX - left) / width) * 5));
  return Math.floor(stars) + (stars % 1 < 1 / 3 ? 0.5 : 1);
}

/** Clicking the current rating clears it. */
function Stars({ rating, onRate }: { rating: number | null; onRate(rating: number | null): void }) {
  const [pointed, point] = useState<number | undefined>(undefined);
  const rate = (stars: number) => {
    point(undefined);
    if (stars !== (rating ?? 0)) onRate(stars || null);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    rate(Math.min(5, Math.max(0, (rating ?? 0) + step)));
  };
  return (
    <span
      class={pointed ? "stars pointed" : "stars"}
      role="slider"
      tabIndex={0}
      aria-label="Rating"
      aria-valuemin={0}
      aria-valuemax={5}
      aria-valuenow={rating ?? 0}
      aria-valuetext={ratingInWords(rating)}
      style={{ "--filled": `${(pointed ?? rating ?? 0) * 20}%` }}
      onMouseMove={(event) => point(starsAt(event))}
      onMouseLeave={() => point(undefined)}
      onClick={(event) => rate(starsAt(event) === rating ? 0 : starsAt(event))}
      onKeyDown={onKeyDown}
    />
  );
}
