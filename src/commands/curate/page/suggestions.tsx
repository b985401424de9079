// What the page offers to improve: ratings, subtitles and titles that it has found, and entries to merge.

import { countNoun, shorten } from "../../../base/words.js";
import type { CategoryView, EntryView, Suggestion } from "../protocol.js";
import { act, merge } from "./actions.js";
import { focusOn } from "./focus.js";
import { send } from "./server.js";
import { state } from "./store.js";
import { dayInWords, shortDay, tileName } from "./words.js";

export function Suggestions({
  category: { name, label },
  entries,
}: {
  category: CategoryView;
  entries: EntryView[];
}) {
  const declined = state.view?.declined ?? [];
  const offers = entries
    .flatMap((entry) => entry.suggestions.map((one) => ({ ...one, entry, key: `${entry.id} ${one.kind}` })))
    .filter(({ key }) => !declined.includes(key));
  if (offers.length === 0) return null;
  const accept = async (chosen: typeof offers) => {
    const suggestions = chosen.map(({ entry: { id }, kind }) => ({ id, kind }));
    await act({ type: "accept", category: name, suggestions }, chosen.length === offers.length);
  };
  return (
    <div class="aside suggestions">
      <p>
        <strong>{countNoun(offers.length, "suggestion")}.</strong> These change your site, and not your
        journal.
        <button type="button" class="primary" onClick={() => accept(offers)}>
          Accept all
        </button>
      </p>
      <ul aria-label={`Suggestions for ${label}`}>
        {offers.map((offer, at) => (
          // The next offer takes this one's place, and so its button keeps the focus.
          <li key={at}>
            <span class="offer" dir="auto">
              <span class="quiet">{tileName(offer.entry) || dayInWords(offer.entry.day)}</span>
              <br />
              {describe(offer)}
            </span>
            <button type="button" onClick={() => accept([offer])}>
              Accept
            </button>
            <button type="button" class="plain" onClick={() => send("decline", { id: offer.key })}>
              Leave as it is
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The entry as the suggestion would leave it. */
function describe({ fields: { rating, title, subtitle, description }, from }: Suggestion): string {
  const parts = [
    rating && `Rating: ${"★".repeat(rating)}${rating % 1 ? "½" : ""} for your ${from}`,
    title && `Title: ${title}`,
    subtitle && `Subtitle: ${subtitle}`,
    description && `Text: ${shorten(description, 80)}`,
  ];
  return parts.filter(Boolean).join(" · ");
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
          {ids.length} entries are called <strong>{alike[0]?.title}</strong>:{" "}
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
