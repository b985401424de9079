import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { shorten } from "../../../base/words.js";
import { Picture } from "./picture.js";
import { dayInWords, monthInWords, shortDay, tileName } from "./words.js";

export interface Tile {
  id: string;
  day: string;
  title: string;
  text: string;
  photo: string;
  isChecked: boolean;
  /** Its checkbox can't change it. A badge says why. */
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
  /** Set in the chooser, which has a heading for each month, and opens an entry for reading. */
  onRead?(id: string): void;
}

/** Entries as small tiles with checkboxes. It is one stop for the Tab key, and the arrow keys move within it. */
export function Grid({ label, tiles, onCheck, category, photoPath, onRead }: Props) {
  const portion = usePortion(tiles.length, 60, 300);
  const [focused, setFocused] = useState("");
  const anchor = useRef("");
  const stop = tiles.some(({ id }) => id === focused) ? focused : tiles[0]?.id;
  const boxesOf = (list: EventTarget | null) => [...(list as Element).querySelectorAll("input")];

  const onClick = (event: MouseEvent) => {
    const read = (event.target as Element).closest("button")?.closest("li")?.dataset.id;
    if (read) return onRead?.(read);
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
    const tile = tiles[at];
    if (tile && onRead && event.key === "Enter") {
      event.preventDefault();
      return onRead(tile.id);
    }
    const steps: Record<string, () => number> = {
      ArrowRight: () => at + 1,
      ArrowLeft: () => at - 1,
      ArrowDown: () => inNextRow(boxes, at, 1),
      ArrowUp: () => inNextRow(boxes, at, -1),
      Home: () => 0,
      End: () => boxes.length - 1,
    };
    const next = (tile && steps[event.key]?.()) ?? -1;
    if (!boxes[next]) return;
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
      {tiles.slice(0, portion).flatMap((tile, at) => [
        onRead && tile.day.slice(0, 7) !== tiles[at - 1]?.day.slice(0, 7) && (
          <li key={tile.day.slice(0, 7)} class="month">
            <h3>{monthInWords(tile.day)}</h3>
          </li>
        ),
        <GridTile
          key={tile.id}
          tile={tile}
          isStop={tile.id === stop}
          category={category}
          photoPath={photoPath}
        />,
      ])}
    </ul>
  );
}

/** The tile below or above this one. A month's last row may be short. */
function inNextRow(boxes: HTMLElement[], at: number, step: 1 | -1): number {
  const place = (index: number) => boxes[index]?.closest("li") ?? { offsetTop: Number.NaN, offsetLeft: 0 };
  const { offsetTop: row, offsetLeft: column } = place(at);
  let next = at;
  while (place(next).offsetTop === row) next += step;
  const isNearer = (index: number) =>
    Math.abs(place(index).offsetLeft - column) < Math.abs(place(next).offsetLeft - column);
  while (place(next + step).offsetTop === place(next).offsetTop && isNearer(next + step)) next += step;
  return next;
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
        <label>
          <input
            type="checkbox"
            checked={isChecked}
            aria-disabled={isFixed}
            aria-label={[tileName(tile), dayInWords(day), ...badges].filter(Boolean).join(", ")}
            tabIndex={isStop ? 0 : -1}
          />
          {photo && <Picture id={photo} path={photoPath} />}
          <span class="says" dir="auto">
            {title && <strong>{title}</strong>} {shorten(text, 200)}
          </span>
          <span class="facts">
            {shortDay(day)}
            {badges.map((badge) => (
              <span
                key={badge}
                class={`badge ${badge === "New" ? "new" : badge === "Edited" ? "changed" : ""}`}
              >
                {badge}
              </span>
            ))}
          </span>
        </label>
        {/* Keyboard users press Enter. */}
        {!category && (
          <button type="button" class="plain" tabIndex={-1} aria-label={`Read ${tileName(tile)}`}>
            Read
          </button>
        )}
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
