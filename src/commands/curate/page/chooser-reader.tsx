import { useEffect, useState } from "preact/hooks";
import type { Shown } from "../protocol.js";
import { bodyPart } from "./entry.js";
import type { Tile } from "./grid.js";
import { Modal } from "./modal.js";
import { dayInWords } from "./words.js";

interface Props {
  tile: Tile;
  tags: string[];
  /** The entries before and after it, among those that the filters show. */
  previous?: string;
  next?: string;
  onGo(id: string): void;
  onCheck(ids: string[], isOn: boolean): void;
  onClose(): void;
}

/** One entry's whole public text and its photos. The arrow keys step through the entries, and Space ticks. */
export function Reader({ tile, tags, previous, next, onGo, onCheck, onClose }: Props) {
  const { id, day, title, badges, isChecked, isFixed } = tile;
  const [read, setRead] = useState<(Shown & { id: string; isWhole: boolean }) | undefined>(undefined);
  useEffect(() => {
    const done = new AbortController();
    fetch(`diary/entry/${id}`, done)
      .then((response) => response.json())
      .then(
        (shown) => setRead({ ...shown, id }),
        () => {},
      );
    return () => done.abort();
  }, [id]);
  const onKeyDown = (event: KeyboardEvent) => {
    const to = { ArrowLeft: previous, ArrowRight: next }[event.key];
    if (to) onGo(to);
    // Space ticks wherever the focus is, even on the button that led to this entry.
    if (event.key !== " " || (event.target as Element).matches("input")) return;
    event.preventDefault();
    if (!isFixed && !event.repeat) onCheck([id], !isChecked);
  };
  const entry = read?.id === id ? read : undefined;
  const photos = entry?.body?.filter((part) => "photo" in part) ?? [];
  const step = (label: string, to?: string) => (
    <button type="button" aria-disabled={!to} onClick={() => to && onGo(to)}>
      {label}
    </button>
  );

  return (
    <Modal title={title || dayInWords(day)} onClose={onClose} onKeyDown={onKeyDown}>
      <div class="buttons reading">
        <label>
          <input
            type="checkbox"
            checked={isChecked}
            aria-disabled={isFixed}
            onClick={(event) => (isFixed ? event.preventDefault() : onCheck([id], !isChecked))}
          />{" "}
          Publish this entry
        </label>
        {step("← Previous", previous)}
        {step("Next →", next)}
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
      <p class="quiet">
        {[title && dayInWords(day), ...tags.map((tag) => `#${tag}`), ...badges].filter(Boolean).join(" · ")}
      </p>
      {entry?.subtitle && (
        <p class="subtitle" dir="auto">
          {entry.subtitle}
        </p>
      )}
      <div class="body" key={id}>
        {entry?.body?.map((part, at) => bodyPart(part, at, [], "diary/large"))}
      </div>
      {photos.length > 1 && !entry?.isWhole && (
        <p class="quiet">One photo is published. You can choose which on the next page.</p>
      )}
    </Modal>
  );
}
