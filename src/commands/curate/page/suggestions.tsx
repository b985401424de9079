// What the page offers to improve: habits for a category or for single entries, and entries to merge.

import { countNoun, shorten } from "../../../base/words.js";
import type { CategoryView, EntryView, Habit, HabitOffer, Suggestion, Version } from "../protocol.js";
import { act, merge } from "./actions.js";
import { focusOn } from "./focus.js";
import { send } from "./server.js";
import { state } from "./store.js";
import { shortDay, tileName } from "./words.js";

const HABIT_WORDS: Record<Habit, { found: string; action: string }> = {
  ratings: { found: "have a score", action: "Always read scores as ratings" },
  subtitles: { found: "name an author, a director or an artist", action: "Always read names as subtitles" },
  titles: { found: "have no title", action: "Always use the first words as a title" },
};

const inStars = (rating: number) => "★".repeat(rating) + (rating % 1 ? "½" : "");

/** Offers each habit that the entries show. Turning one on also covers other years and later exports. */
export function HabitOffers({
  category: { name, label, habitOffers, detailOffers },
}: {
  category: CategoryView;
}) {
  if (habitOffers.length + detailOffers.length === 0) return null;
  const turnOn = (what: { habits?: Habit[]; details?: string[] }) =>
    act({ type: "accept", category: name, suggestions: [], ...what }, false);
  return (
    <div class="aside habits">
      <p>
        <strong>Say once how you write.</strong> A habit applies to <bdi>{label}</bdi> in every year, and to
        what you write later. It changes your site, and not your journal.
      </p>
      <ul aria-label={`Habits for ${label}`}>
        {habitOffers.map((offer) => (
          <li key={offer.habit}>
            <span class="offer">
              {offer.count} entries {HABIT_WORDS[offer.habit].found}.
            </span>
            <button type="button" onClick={() => turnOn({ habits: [offer.habit] })}>
              {HABIT_WORDS[offer.habit].action}
            </button>
            <Examples {...offer} />
          </li>
        ))}
        {detailOffers.map(({ label: detail, example, count }) => (
          <li key={detail}>
            <span class="offer">
              {count} entries have a line such as “<bdi>{`${detail}: ${example}`}</bdi>”. A detail is shown
              apart from the text, and counts in the year's numbers.
            </span>
            <button type="button" onClick={() => turnOn({ details: [detail] })}>
              Make <bdi>{detail}</bdi> a detail
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Examples({ examples }: HabitOffer) {
  const cell = (own: Version, other: Version) => {
    const lines = own.description.split("\n").filter((line) => !other.description.split("\n").includes(line));
    return (
      <td dir="auto">
        <strong>{own.title}</strong> <em>{own.subtitle}</em> {own.rating ? inStars(own.rating) : ""}{" "}
        {lines.map((line) => (line.length > 80 ? `…${line.slice(-80)}` : line)).join(" ")}
        {!own.title && shorten(own.description, 80)}
      </td>
    );
  };
  return (
    <table>
      <thead>
        <tr>
          <th>Before</th>
          <th>After</th>
        </tr>
      </thead>
      <tbody>
        {examples.map(({ before, after }, at) => (
          <tr key={at}>
            {cell(before, after)}
            {cell(after, before)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Above this many, the list is folded. */
const SHORT_LIST = 6;

export function Suggestions({ category, entries }: { category: CategoryView; entries: EntryView[] }) {
  const { name, label } = category;
  const offers = entries.flatMap((entry) => entry.suggestions.map((one) => ({ ...one, entry })));
  if (offers.length === 0) return null;
  const named = (chosen: typeof offers) => chosen.map(({ entry: { id }, kind }) => ({ id, kind }));
  // While a search hides some entries, only those that are shown are accepted.
  const habits =
    entries.length === category.entries.length ? [...new Set(offers.map(({ kind }) => kind))] : [];
  const acceptAll = () => act({ type: "accept", category: name, suggestions: named(offers), habits });
  return (
    <div class="aside suggestions">
      <p>
        <strong>{countNoun(offers.length, "suggestion")}.</strong>{" "}
        {habits.length > 0 && "Accepting them all turns their habits on."}
        <button type="button" class="primary" onClick={acceptAll}>
          Accept all
        </button>
      </p>
      <details open={offers.length <= SHORT_LIST || undefined}>
        <summary>One by one</summary>
        <ul aria-label={`Suggestions for ${label}`}>
          {offers.map((offer, at) => (
            // The next offer takes this one's place, and so its button keeps the focus.
            <li key={at}>
              <span class="offer">
                <span class="quiet">
                  {offer.sentence !== offer.entry.title && offer.entry.title && (
                    <>
                      <bdi>{tileName(offer.entry)}</bdi>:{" "}
                    </>
                  )}
                  “<bdi>{offer.sentence}</bdi>”
                </span>
                <br />
                {describe(offer)}
              </span>
              <button
                type="button"
                onClick={() =>
                  act({ type: "accept", category: name, suggestions: named([offer]) }, offers.length === 1)
                }
              >
                Accept
              </button>
              <button
                type="button"
                class="plain"
                onClick={() =>
                  act({ type: "turnOff", category: name, id: offer.entry.id, habit: offer.kind }, false)
                }
              >
                Leave as it is
              </button>
            </li>
          ))}
        </ul>
      </details>
    </div>
  );
}

function describe({ kind, rating, title, subtitle }: Suggestion) {
  if (kind === "ratings") return `Rating: ${inStars(rating ?? 0)}`;
  return (
    <>
      {kind === "titles" ? "Title" : "Subtitle"}: <bdi>{kind === "titles" ? title : subtitle}</bdi>
    </>
  );
}

const SUGGESTIONS_SHOWN = 3;

/** Offers to merge entries that share a title. Each date links to its entry. */
export function Namesakes({ category: { name, entries, namesakes } }: { category: CategoryView }) {
  const declined = state.view?.declined ?? [];
  const offers = namesakes
    .filter((ids) => !declined.includes(ids.join()))
    .map((ids) => entries.filter(({ id }) => ids.includes(id)))
    .filter((alike) => alike.length > 1);
  if (offers.length === 0) return null;
  const offer = (alike: EntryView[]) => {
    const ids = alike.map(({ id }) => id);
    return (
      <li key={ids.join()}>
        <span class="offer">
          {ids.length} entries are called <strong dir="auto">{alike[0]?.title}</strong>:{" "}
          {alike.map(({ id, day }) => (
            <button key={id} type="button" class="plain" onClick={() => focusOn({ category: name, id })}>
              {shortDay(day)}
            </button>
          ))}
        </span>
        <button type="button" onClick={() => merge(name, ids)}>
          Merge them
        </button>
        <button type="button" class="plain" onClick={() => send("decline", { id: ids.join() })}>
          Keep apart
        </button>
      </li>
    );
  };
  return (
    <ul class="aside namesakes">
      {offers.slice(0, SUGGESTIONS_SHOWN).map(offer)}
      {offers.length > SUGGESTIONS_SHOWN && (
        <li class="quiet">and {countNoun(offers.length - SUGGESTIONS_SHOWN, "more title")}</li>
      )}
    </ul>
  );
}
