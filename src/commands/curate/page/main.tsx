import { render } from "preact";
import { useEffect } from "preact/hooks";
import { ignoreSecondClick } from "./actions.js";
import { Category } from "./category.js";
import { ChangeLists } from "./changes.js";
import { ChooserPage } from "./chooser.js";
import { Dialogs } from "./dialogs.js";
import { FILTERS, finder } from "./filter.js";
import { Finished } from "./finish.js";
import { Footer } from "./footer.js";
import { Header } from "./header.js";
import { onKey } from "./keys.js";
import { CutOff, Refusal } from "./modal.js";
import { Preview } from "./preview.js";
import { Problems } from "./problems.js";
import { follow } from "./server.js";
import { useStore } from "./store.js";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/entry.css";
import "./styles/dialog.css";
import "./styles/grid.css";

function App() {
  const state = useStore();
  const { view, search, filter, selection, isCutOff } = state;
  useEffect(() => {
    if (view) document.title = `Curate ${view.year}`;
  }, [view?.year]);
  if (view && state.finished) return <Finished year={view.year} {...state.finished} />;
  const cutOff = isCutOff && !state.dialog && <CutOff />;
  if (!view)
    return (
      <main>
        {cutOff}
        <Refusal why={state.notice?.text ?? ""} />
      </main>
    );

  const finds = finder(search);
  const isNarrowed = filter !== "all" || search.trim() !== "";
  const sections = view.categories.map((category) => ({
    category,
    entries: category.entries.filter((entry) => FILTERS[filter](entry) && finds(entry)),
    hidden: filter === "all" ? category.hidden.filter(finds) : [],
  }));
  const isEmpty = sections.every(({ entries, hidden }) => entries.length + hidden.length === 0);
  return (
    <>
      <Header view={view} search={search} filter={filter} isGrid={state.isGrid} isPreview={state.isPreview} />
      {state.isPreview && <Preview view={view} cutOff={cutOff} />}
      <div class="columns" hidden={state.isPreview}>
        <nav aria-label="Categories">
          {sections.map(({ category: { name, label }, entries }, at) => (
            <a key={name} href={`#category-${at}`} target="_self">
              {label} <span class="quiet">{entries.length}</span>
            </a>
          ))}
          {view.hasDiary && (
            <a href="choose" target="_self" class="back">
              Choose entries
            </a>
          )}
        </nav>
        <main>
          {cutOff}
          <Problems problems={view.problems} />
          {view.leaving.length > 0 && (
            <div class="aside">
              <ChangeLists changes={view.leaving} year={view.year} />
            </div>
          )}
          {sections.map((section, at) => (
            <Category
              key={section.category.name}
              {...section}
              anchor={`category-${at}`}
              isNarrowed={isNarrowed}
              isGrid={state.isGrid}
              showsChanges={filter === "changed"}
              since={view.since}
              selected={selection.category === section.category.name ? selection.ids : []}
            />
          ))}
          {isNarrowed && isEmpty && (
            <p class="nothing">{search.trim() ? "No entry has these words." : NONE[filter]}</p>
          )}
        </main>
      </div>
      <Footer notice={state.notice} selection={selection} />
      {state.dialog && <Dialogs dialog={state.dialog} view={view} />}
    </>
  );
}

const NONE = { all: "", changed: "No entry is new or changed.", warnings: "No entry has a warning." };

if (location.pathname.endsWith("/choose")) render(<ChooserPage />, document.body);
else {
  render(<App />, document.body);
  follow();
  addEventListener("keydown", onKey);
}
addEventListener("click", ignoreSecondClick, { capture: true });
// Without this, the browser would open an image that is dropped beside an entry.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => {
    if ((event as DragEvent).dataTransfer?.types.includes("Files")) event.preventDefault();
  });
}
