import type { CategoryView, EntryView } from "../protocol.js";
import { merge } from "./actions.js";
import { focusOn } from "./focus.js";
import { state, update } from "./store.js";
import { count, shortDay } from "./words.js";

const AT_ONCE = 3;

/** Offers to merge the entries that share a title. Each one's date leads to it, for a look first. */
export function Namesakes({ category: { name, entries, namesakes } }: { category: CategoryView }) {
  const { declined } = state;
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
        <button type="button" class="plain" onClick={() => update({ declined: [...declined, ids.join()] })}>
          Keep apart
        </button>
      </li>
    );
  };
  return (
    <ul class="aside namesakes">
      {offers.slice(0, AT_ONCE).map(offer)}
      {offers.length > AT_ONCE && <li class="quiet">and {count(offers.length - AT_ONCE, "more title")}</li>}
    </ul>
  );
}
