import { useEffect, useState } from "preact/hooks";
import type { Choice, DiaryEntry, DiaryView } from "../protocol.js";
import { findCategory, isHidden, rebased } from "../protocol.js";
import { type Filter, Filters, matcher, NO_FILTER } from "./chooser-filters.js";
import { Journals } from "./chooser-journals.js";
import { Reader } from "./chooser-reader.js";
import { SaveDialog } from "./chooser-save.js";
import type { Tile } from "./grid.js";
import { Grid } from "./grid.js";
import { CutOff, Refusal } from "./modal.js";
import { isAlive } from "./server.js";
import { capital, inWords, monthInWords } from "./words.js";

/** The view for choosing from a diary. */
export function ChooserPage() {
  const [view, setView] = useState<DiaryView | undefined>(undefined);
  const [why, setWhy] = useState("");
  const [isCutOff, setCutOff] = useState(false);
  useEffect(() => {
    fetch("diary")
      .then((response) => response.json())
      .then(
        (answer) => (answer.refused ? setWhy(inWords(answer.refused)) : setView(answer)),
        () => setCutOff(true),
      );
    const timer = setInterval(async () => document.hidden || setCutOff(!(await isAlive())), 1500);
    return () => clearInterval(timer);
  }, []);
  if (view) return <Chooser view={view} isCutOff={isCutOff} />;
  return <main class="columns">{isCutOff ? <CutOff isSaved={false} /> : <Refusal why={why} />}</main>;
}

const LONG_YEAR = 100;

/** A value that outlasts a reload. `revive` brings the kept one up to date. */
function useKept<T>(name: string, start: T, revive = (kept: T) => kept): [T, (next: T) => void] {
  const key = `${location.pathname} ${name}`;
  const [value, setValue] = useState<T>(() => {
    const kept = sessionStorage.getItem(key);
    return kept ? revive(JSON.parse(kept)) : start;
  });
  const keep = (next: T) => {
    sessionStorage.setItem(key, JSON.stringify(next));
    setValue(next);
  };
  return [value, keep];
}

/** Ticks or unticks entries. Unticking one that a tag or its journal chooses hides it. */
function withTicks(
  choice: Choice,
  entries: DiaryEntry[],
  isOn: boolean,
  categoryOf: (journal: number) => string,
): Choice {
  const next = { ...choice, picks: { ...choice.picks }, hides: { ...choice.hides } };
  for (const entry of entries) {
    const { id, journal, hiddenIn } = entry;
    delete next.hides[id];
    if (!isOn && hiddenIn === undefined) delete next.picks[id];
    if (isOn && !findCategory(entry, next)) next.picks[id] = categoryOf(journal);
    if (isOn ? hiddenIn !== undefined : hiddenIn === undefined && findCategory(entry, next))
      next.hides[id] = !isOn;
  }
  return next;
}

/** Renames a category of picks. The server is told, because other years may have that category too. */
function withRename(choice: Choice, from: string, to: string): Choice {
  const { picks, renames = [] } = choice;
  const [original = from] = renames.find(([, latest]) => latest === from) ?? [];
  return {
    ...choice,
    picks: Object.fromEntries(Object.entries(picks).map(([id, label]) => [id, label === from ? to : label])),
    renames: [...renames.filter(([first]) => first !== original), [original, to]],
  };
}

/** A category takes its entries from one journal. So any other journal's picks get one with that journal's name. */
function categoryFinder({ entries, journals }: DiaryView, choice: Choice, name: string) {
  let owner = entries.find((entry) => findCategory(entry, choice)?.category === name)?.journal;
  return (journal: number) => {
    owner ??= journal;
    return owner === journal ? name : `${name} from ${journals[journal]?.name}`;
  };
}

/** Asks before the tab is closed with ticks that are not saved. Saving empties the storage. */
function useUnsavedWarning({ journals, picks, hides = {} }: Choice, saved: Choice): void {
  const isChanged =
    JSON.stringify([journals, picks, hides]) !== JSON.stringify([saved.journals, saved.picks, {}]);
  useEffect(() => {
    const done = new AbortController();
    if (isChanged)
      addEventListener("beforeunload", (event) => sessionStorage.length > 0 && event.preventDefault(), done);
    return () => done.abort();
  }, [isChanged]);
}

function Chooser({ view, isCutOff }: { view: DiaryView; isCutOff: boolean }) {
  const [choice, setChoice] = useKept<Choice>("choice", { ...view.choice, base: view.choice }, (kept) =>
    rebased(kept, view.choice),
  );
  const [category, setCategory] = useKept(
    "category",
    Object.values(view.choice.picks).at(-1) ?? "Highlights",
  );
  useUnsavedWarning(choice, view.choice);
  // On a phone, a long year opens at its first month. Any other filter then looks at the whole year.
  const [start] = useState(() => {
    const isLong = view.entries.length > LONG_YEAR && matchMedia("(max-width: 50rem)").matches;
    return { ...NO_FILTER, month: (isLong && view.entries[0]?.day.slice(0, 7)) || "" };
  });
  const [filter, setFilter] = useState(start);
  const [isSaving, setSaving] = useState(false);
  // The reader steps through the entries that were shown when it opened, even if a tick changes those.
  const [reading, setReading] = useState<{ id: string; among: DiaryEntry[] } | undefined>(undefined);
  const narrow = (change: Partial<Filter>) => {
    setFilter({ ...(filter === start ? NO_FILTER : filter), ...change });
    document.querySelector("main")?.scrollIntoView();
  };
  useEffect(() => {
    document.title = `Choose from ${view.year}`;
  }, []);

  const shown = view.entries.filter(matcher(filter, choice));
  const total = view.entries.filter(
    (entry) => !isHidden(entry, choice) && findCategory(entry, choice),
  ).length;
  const tick = (ids: string[], isOn: boolean) => {
    const wanted = new Set(ids);
    const entries = view.entries.filter(({ id }) => wanted.has(id));
    setChoice(
      withTicks(choice, entries, isOn, categoryFinder(view, choice, category.trim() || "Highlights")),
    );
  };
  const rename = (from: string, to: string) => {
    setChoice(withRename(choice, from, to));
    if (category.trim() === from) setCategory(to);
  };
  const tiles = shown.map((entry) => toTile(entry, choice, view.year));
  const free = tiles.flatMap(({ id, isFixed }) => (isFixed ? [] : id));
  const categories = new Set(view.entries.flatMap((entry) => findCategory(entry, choice)?.category ?? []));
  const news = ["new", "edited"].flatMap((kind) => {
    const { length } = view.entries.filter(({ change }) => change === kind);
    return length > 0 ? `${length} ${kind}` : [];
  });
  const nextMonth = filter.month && view.entries.find(({ day }) => day.slice(0, 7) > filter.month)?.day;
  const at = reading?.among.findIndex(({ id }) => id === reading.id) ?? 0;
  const closeReader = () => {
    setReading(undefined);
    setTimeout(() => document.querySelector<HTMLElement>(`[data-id="${reading?.id}"] input`)?.focus());
  };

  return (
    <>
      <header>
        <h1>{view.year}</h1>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search"
          value={filter.search}
          onInput={(event) => narrow({ search: event.currentTarget.value })}
        />
        <label class="into">
          Single entries go in the category{" "}
          <input
            list="categories"
            value={category}
            onInput={(event) => setCategory(event.currentTarget.value)}
          />
        </label>
        <datalist id="categories">
          {[...categories].map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        <div class="tools">
          <p role="status" class="count">
            <strong>{total}</strong> of {view.entries.length} chosen
          </p>
          <button
            type="button"
            class="primary"
            disabled={
              total === 0 &&
              !view.journals.some(({ isDiary }) => isDiary) &&
              !view.entries.some(({ isPublished }) => isPublished)
            }
            onClick={() => setSaving(true)}
          >
            Save…
          </button>
        </div>
        <Filters view={view} filter={filter} onChange={narrow} />
      </header>
      <div class="columns choosing">
        <Journals view={view} choice={choice} onChange={setChoice} onRename={rename} />
        <main>
          {isCutOff && <CutOff isSaved={false} />}
          {news.length > 0 && filter.show !== "new" && (
            <p class="aside">
              Since you last chose: {news.join(" and ")}.{" "}
              <button type="button" onClick={() => narrow({ show: "new" })}>
                Show them
              </button>
            </p>
          )}
          <div class="bar">
            <h2>Single entries</h2>
            <button type="button" disabled={free.length === 0} onClick={() => tick(free, true)}>
              Tick all {shown.length} shown
            </button>
            <button
              type="button"
              disabled={!tiles.some(({ isChecked }) => isChecked)}
              onClick={() => tick(free, false)}
            >
              Untick them
            </button>
          </div>
          <p class="quiet">
            The arrow keys move, Space ticks, and Enter opens an entry to read. Shift ticks a range.
          </p>
          <Grid
            label="Entries"
            tiles={tiles}
            onCheck={tick}
            photoPath="diary/photo"
            onRead={(id) => setReading({ id, among: shown })}
          />
          {shown.length === 0 && <p class="nothing">No entry fits these filters.</p>}
          {nextMonth && (
            <button type="button" onClick={() => narrow({ month: nextMonth.slice(0, 7) })}>
              Go on to {monthInWords(nextMonth)}
            </button>
          )}
        </main>
      </div>
      {reading && (
        <Reader
          tile={toTile(reading.among[at] as DiaryEntry, choice, view.year)}
          tags={reading.among[at]?.tags ?? []}
          previous={reading.among[at - 1]?.id}
          next={reading.among[at + 1]?.id}
          onGo={(id) => setReading({ ...reading, id })}
          onCheck={tick}
          onClose={closeReader}
        />
      )}
      {isSaving && <SaveDialog view={view} choice={choice} onClose={() => setSaving(false)} />}
    </>
  );
}

function toTile(entry: DiaryEntry, choice: Choice, year: number): Tile {
  const chosen = findCategory(entry, choice);
  const isFixed = (entry.hiddenIn ?? year) !== year;
  const isShown = chosen !== undefined && !isHidden(entry, choice);
  const badges = [
    isFixed ? `Hidden in ${entry.hiddenIn}` : chosen && !isShown && "Hidden",
    isShown && (chosen.by === "tag" ? `${chosen.category}, by tag` : chosen.category),
    entry.change && capital(entry.change),
    entry.starred && "★",
  ];
  return {
    ...entry,
    isChecked: isShown,
    isFixed,
    badges: badges.filter((one): one is string => Boolean(one)),
  };
}
