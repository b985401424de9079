import type { EntryView } from "../protocol.js";
import { toggleSelected } from "./actions.js";
import { dayInWords, nameOf, ratingInWords } from "./words.js";

interface Props {
  entry: EntryView;
  category: string;
  isEditable: boolean;
  isSelected: boolean;
}

/** The line above an entry's title. */
export function Facts({ entry, category, isEditable, isSelected }: Props) {
  const { id, day, status, parts, favourite, rating } = entry;
  return (
    <p class="facts">
      <time dateTime={day}>{dayInWords(day)}</time>
      {status !== "same" && <span class={`badge ${status}`}>{status === "new" ? "New" : "Changed"}</span>}
      {parts !== 1 && (
        <span class="badge">{parts === 0 ? "Added by a rule" : `${parts} entries merged`}</span>
      )}
      {!isEditable && favourite && <span class="badge">Favourite</span>}
      {!isEditable && rating && <span class="badge">Rated {ratingInWords(rating)}</span>}
      {isEditable && (
        <label class="select">
          <input
            type="checkbox"
            aria-label={`Select ${nameOf(entry)}`}
            checked={isSelected}
            onChange={() => toggleSelected({ category, id })}
          />
        </label>
      )}
    </p>
  );
}
