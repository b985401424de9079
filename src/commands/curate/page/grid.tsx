import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { shorten } from "../../../base/words.js";
import { Picture } from "./picture.js";
import { dayInWords, shortDay } from "./words.js";

export interface Tile {
  id: string;
  day: string;
  title: string;
  /** Shown in place of a photo. */
  text: string;
  photo: string;
  isChecked: boolean;
  /** Something other than its checkbox has chosen it. */
  isFixed?: boolean;
  badges: string[];
}

interface Props {
  label: string;
  tiles: Tile[];
  /** Gets one tile's id or, with Shift, those of a range. */
  onCheck(ids: string[], isOn: boolean): void;
  /** Set on the curation page, whose keys act on the tile in focus. */
  category?: string;
  photoPath?: string;
}

/** Entries as small tiles with checkboxes. It is one stop for the Tab key, and the arrow keys move within it. */
export function Grid({ label, tiles, onCheck, category, photoPath }: Props) {
  const portion = usePortion(tiles.length, 60, 300);
  const [focused, setFocused] = useState("");
  const anchor = useRef("");
  const stop = tiles.some(({ id }) => id === focused) ? focused : tiles[0]?.id;
  const boxesOf = (list: EventTarget | null) => [...(list as Element).querySelectorAll("input")];

  const onClick = (event: MouseEvent) => {
    const at = boxesOf(event.currentTarget).indexOf(event.target as HTMLInputElement);
    const tile = tiles[at];
    if (!tile) return;
    if (tile.isFixed) return event.preventDefault();
    const from = event.shiftKey ? tiles.findIndex(({ id }) => id === anchor.current) : -1;
    const range = from < 0 ? [tile] : tiles.slice(Math.min(from, at), Math.max(from, at) + 1);
    anchor.current = tile.id;
    onCheck(
      range.flatMap(({ id, isFixed }) => (isFixed ? [] : id)),
      !tile.isChecked,
    );
  };

  const onKeyDown = (event: KeyboardEvent) => {
    const boxes = boxesOf(event.currentTarget);
    const at = boxes.indexOf(event.target as HTMLInputElement);
    const columns = getComputedStyle(event.currentTarget as Element).gridTemplateColumns.split(" ").length;
    const steps: Record<string, number> = {
      ArrowRight: 1,
      ArrowLeft: -1,
      ArrowDown: columns,
      ArrowUp: -columns,
      Home: -at,
      End: boxes.length - 1 - at,
    };
    const next = at + (steps[event.key] ?? Number.NaN);
    if (at < 0 || !boxes[next]) return;
    event.preventDefault();
    boxes[next].focus();
    const passed = tiles.slice(Math.min(at, next), Math.max(at, next) + 1);
    if (event.shiftKey)
      onCheck(
        passed.flatMap(({ id, isFixed }) => (isFixed ? [] : id)),
        true,
      );
  };

  return (
    <ul
      class="grid"
      aria-label={label}
      onClick={onClick}
      onKeyDown={onKeyDown}
      onFocusIn={({ target }) => setFocused((target as Element).closest("li")?.dataset.id ?? "")}
    >
      {tiles.slice(0, portion).map((tile) => (
        <GridTile
          key={tile.id}
          tile={tile}
          isStop={tile.id === stop}
          category={category}
          photoPath={photoPath}
        />
      ))}
    </ul>
  );
}

/** A tile is drawn again only if it has changed, because a year may have thousands. */
function GridTile({
  tile,
  isStop,
  category,
  photoPath,
}: { tile: Tile; isStop: boolean } & Pick<Props, "category" | "photoPath">) {
  const { id, day, title, text, photo, isChecked, isFixed, badges } = tile;
  return useMemo(
    () => (
      <li
        class={`tile${category ? " entry" : ""}${isChecked ? " selected" : ""}`}
        data-category={category}
        data-id={id}
        tabIndex={category ? -1 : undefined}
      >
        <label title={shorten(text, 400)}>
          <input
            type="checkbox"
            checked={isChecked}
            aria-disabled={isFixed}
            aria-label={[title || shorten(text, 60), dayInWords(day), ...badges].filter(Boolean).join(", ")}
            tabIndex={isStop ? 0 : -1}
          />
          <span class="face" dir="auto">
            {photo ? (
              <Picture id={photo} path={photoPath} />
            ) : (
              <span class="excerpt">{shorten(text, 200)}</span>
            )}
          </span>
          <strong dir="auto">{title || (photo && shorten(text, 80)) || "No title"}</strong>
          <span class="facts">
            {shortDay(day)}
            {badges.map((badge) => (
              <span key={badge} class={`badge ${badge === "New" ? "new" : ""}`}>
                {badge}
              </span>
            ))}
          </span>
        </label>
      </li>
    ),
    [day, title, text, photo, isChecked, isFixed, badges.join(), isStop],
  );
}

/** How many items of a list to draw so far. The first screenful is painted before the rest is built. */
export function usePortion(total: number, first = 12, step = 100): number {
  const [portion, setPortion] = useState(first);
  useEffect(() => {
    if (portion < Infinity) setPortion(portion < total ? portion + step : Infinity);
  }, [portion]);
  return portion;
}
