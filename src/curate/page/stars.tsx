import { useState } from "preact/hooks";
import { ratingInWords } from "./words.js";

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

/** A click on the rating that it has clears it. */
export function Stars({ rating, onRate }: { rating: number | null; onRate(rating: number | null): void }) {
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
