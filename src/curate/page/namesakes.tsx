import { useState } from "preact/hooks";
import type { CategoryView } from "../protocol.js";
import { merge } from "./actions.js";

const AT_ONCE = 3;

/** Offers to merge the entries that share a title. */
export function Namesakes({ category: { name, entries, namesakes } }: { category: CategoryView }) {
  const [declined, setDeclined] = useState<string[]>([]);
  const offers = namesakes.filter((ids) => !declined.includes(ids.join()));
  if (offers.length === 0) return null;
  return (
    <ul class="aside namesakes">
      {offers.slice(0, AT_ONCE).map((ids) => (
        <li key={ids.join()}>
          <span class="clipped">
            {ids.length} entries are called{" "}
            <strong>{entries.find(({ id }) => ids.includes(id))?.title}</strong>
          </span>
          <button type="button" onClick={() => merge(name, ids)}>
            Merge them
          </button>
          <button type="button" class="plain" onClick={() => setDeclined([...declined, ids.join()])}>
            Keep apart
          </button>
        </li>
      ))}
      {offers.length > AT_ONCE && <li class="quiet">and {offers.length - AT_ONCE} more titles</li>}
    </ul>
  );
}
