import type { YearView } from "../protocol.js";
import { openFinish, togglePreview, travel } from "./actions.js";
import { FILTERS } from "./filter.js";
import { step } from "./focus.js";
import { type State, update } from "./store.js";

export function Header({
  view,
  search,
  filter,
  isGrid,
  isPreview,
}: { view: YearView } & Pick<State, "search" | "filter" | "isGrid" | "isPreview">) {
  const entries = view.categories.flatMap((category) => category.entries);
  const show = (only: State["filter"], label: string, title?: string) => (
    <button
      type="button"
      aria-pressed={filter === only}
      title={title}
      onClick={() => update({ filter: only })}
    >
      {label} <span class="quiet">{entries.filter(FILTERS[only]).length}</span>
    </button>
  );
  return (
    <header>
      <h1>{view.year}</h1>
      <fieldset class="segments" aria-label="View" hidden={!view.hasViews}>
        {["Entries", "Preview"].map((label, at) => (
          <button
            key={label}
            type="button"
            aria-pressed={isPreview === (at === 1)}
            onClick={() => isPreview !== (at === 1) && togglePreview()}
          >
            {label}
          </button>
        ))}
      </fieldset>
      <input
        hidden={isPreview}
        id="search"
        type="search"
        aria-label="Search"
        placeholder="Search"
        autocomplete="off"
        value={search}
        onInput={(event) => update({ search: event.currentTarget.value })}
        onKeyDown={leaveSearch}
      />
      <fieldset class="segments" aria-label="Show" hidden={isPreview}>
        {show("all", "All")}
        {show("changed", "New or changed", `Since the last ${view.since}`)}
        {show("warnings", "Warnings")}
      </fieldset>
      <div class="tools">
        <button
          type="button"
          hidden={isPreview}
          aria-pressed={isGrid}
          onClick={() => update({ isGrid: !isGrid })}
        >
          Grid
        </button>
        <button
          type="button"
          disabled={!view.undo}
          title={view.undo?.description}
          onClick={() => travel("undo")}
        >
          Undo
        </button>
        <button
          type="button"
          disabled={!view.redo}
          title={view.redo?.description}
          onClick={() => travel("redo")}
        >
          Redo
        </button>
        <button type="button" onClick={() => update({ dialog: { kind: "help" } })}>
          Keys
        </button>
        <button type="button" class="primary" onClick={openFinish}>
          Finish…
        </button>
      </div>
    </header>
  );
}

function leaveSearch(event: KeyboardEvent): void {
  if (event.isComposing || !["Enter", "ArrowDown", "Escape"].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.key === "Escape") update({ search: "" });
  (event.currentTarget as HTMLElement).blur();
  // A microtask runs after the page is drawn and before the next key. A timer would let that key through.
  queueMicrotask(() => step(1));
}
