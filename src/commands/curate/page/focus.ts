// The entry that keys act on is the one that holds the focus.
import type { Ref } from "./store.js";

const all = () => [...document.querySelectorAll<HTMLElement>(".entry")];

const current = () => document.activeElement?.closest<HTMLElement>(".entry") ?? undefined;

const entryRef = ({ dataset: { category = "", id = "" } }: HTMLElement): Ref => ({ category, id });

export function focused(): Ref | undefined {
  const element = current();
  return element && entryRef(element);
}

function goTo(element: HTMLElement | undefined): void {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: "nearest" });
}

/** Moves the focus. If no entry has it, the first visible one gets it. */
export function step(by: 1 | -1): void {
  const [entries, from] = [all(), current()];
  const top = document.querySelector("header")?.getBoundingClientRect().bottom ?? 0;
  const isInSight = (entry: HTMLElement) => entry.getBoundingClientRect().bottom > top;
  goTo(from ? entries[entries.indexOf(from) + by] : entries.find(isInSight));
}

/**
 * Focuses an entry after the next paint. It never leaves the search box, where further typing would turn
 * into commands.
 */
export function focusOn({ category, id }: Ref): void {
  setTimeout(() => {
    if (document.activeElement?.id === "search") return;
    const element = all().find(({ dataset }) => dataset.category === category && dataset.id === id);
    if (element !== current()) goTo(element);
  });
}

/** Moves the focus away from entries that are about to disappear. */
export function leave(category: string, ids: string[]): void {
  const [entries, from] = [all(), current()];
  const stays = ({ dataset }: HTMLElement) =>
    dataset.category !== category || !ids.includes(dataset.id ?? "");
  if (!from || stays(from)) return;
  const at = entries.indexOf(from);
  (entries.slice(at).find(stays) ?? entries.slice(0, at).findLast(stays))?.focus({ preventScroll: true });
}
