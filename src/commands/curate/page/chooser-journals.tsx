import { useState } from "preact/hooks";
import { groupBy } from "../../../base/collections.js";
import { compare, countNoun } from "../../../base/words.js";
import type { Choice, DiaryEntry, DiaryView, JournalChoice } from "../protocol.js";
import { capital } from "./words.js";

/** Each tag with its number of entries, the commonest first. */
export function countTags(entries: DiaryEntry[]): [tag: string, count: number][] {
  const counts = new Map<string, number>();
  for (const tag of entries.flatMap(({ tags }) => tags)) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || compare(a[0], b[0]));
}

const FIRST_TAGS = 12;

/** The year's journals and their tags, each of which can be published as a category. */
export function Journals({
  view,
  choice,
  onChange,
  onRename,
}: {
  view: DiaryView;
  choice: Choice;
  onChange(next: Choice): void;
  onRename(from: string, to: string): void;
}) {
  const [showsAll, setShowsAll] = useState(false);
  return (
    <aside aria-label="Journals and tags">
      {view.journals.map(({ name, isDiary, private: hidden }, at) => {
        const entries = view.entries.filter(({ journal }) => journal === at);
        const own = choice.journals[at] ?? { tags: [] };
        const set = (change: Partial<JournalChoice>) =>
          onChange({ ...choice, journals: choice.journals.with(at, { ...own, ...change }) });
        const categoryOf = (tag: string) => own.tags.find(([other]) => other === tag)?.[1];
        const setTag = (tag: string, category: string | undefined) => {
          const tags =
            categoryOf(tag) === undefined ? [...own.tags, [tag, ""] as [string, string]] : own.tags;
          set({
            tags: tags.flatMap((line) =>
              line[0] !== tag ? [line] : category === undefined ? [] : [[tag, category] as [string, string]],
            ),
          });
        };
        const counts = countTags(entries);
        const unused = own.tags.flatMap(([tag]) =>
          counts.some(([other]) => other === tag) ? [] : [[tag, 0] as const],
        );
        const all = own.whole === undefined ? [...counts, ...unused] : [];
        const tags = all.filter(
          ([tag], rank) => showsAll || rank < FIRST_TAGS || categoryOf(tag) !== undefined,
        );
        const picked = [...groupBy(entries, ({ id }) => choice.picks[id])].flatMap(([label, { length }]) =>
          label === undefined || own.whole !== undefined || own.tags.some(([, other]) => other === label)
            ? []
            : { label, length },
        );
        return (
          <section key={name} aria-label={name}>
            <h2 dir="auto">{name}</h2>
            <p class="quiet">
              {countNoun(entries.length, "entry", "entries")}
              {hidden > 0 && `, and ${hidden} private`}
            </p>
            {!isDiary && (
              <Option
                label="The whole journal"
                count={entries.length}
                category={own.whole}
                suggestion={name}
                onChange={(whole) => set({ whole })}
              />
            )}
            {tags.length > 0 && <h3>Publish by tag</h3>}
            {tags.map(([tag, count]) => (
              <Option
                key={tag}
                label={tag}
                count={count}
                category={categoryOf(tag)}
                suggestion={capital(
                  tag.replace(/^(book|film|movie|show|album|concert|game|podcast|trip)$/, "$1s"),
                )}
                onChange={(category) => setTag(tag, category)}
              />
            ))}
            {tags.length < all.length && (
              <button type="button" class="plain" onClick={() => setShowsAll(true)}>
                Show all {all.length} tags
              </button>
            )}
            {picked.length > 0 && <h3>Single entries</h3>}
            {picked.map(({ label, length }, at) => (
              <div class="option" key={at}>
                <label class="quiet">
                  {length} in{" "}
                  <input
                    aria-label={`Name of the category ${label}`}
                    dir="auto"
                    key={label}
                    defaultValue={label}
                    onChange={({ currentTarget }) => onRename(label, currentTarget.value.trim() || label)}
                  />
                </label>
              </div>
            ))}
          </section>
        );
      })}
    </aside>
  );
}

interface OptionProps {
  label: string;
  count: number;
  /** Undefined while it is not chosen. */
  category: string | undefined;
  suggestion: string;
  onChange(category: string | undefined): void;
}

function Option({ label, count, category, suggestion, onChange }: OptionProps) {
  const isChosen = category !== undefined;
  return (
    <div class="option">
      <label>
        <input
          type="checkbox"
          checked={isChosen}
          onChange={() => onChange(isChosen ? undefined : suggestion)}
        />
        <span dir="auto">{label}</span> <span class="quiet">{count}</span>
      </label>
      {isChosen && (
        <label class="quiet">
          as{" "}
          <input
            aria-label={`Category for ${label}`}
            value={category}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
        </label>
      )}
    </div>
  );
}
