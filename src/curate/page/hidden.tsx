import type { HiddenView } from "../protocol.js";
import { act } from "./actions.js";
import { dayInWords } from "./words.js";

export function HiddenList({ category, hidden }: { category: string; hidden: HiddenView[] }) {
  if (hidden.length === 0) return null;
  return (
    <details class="aside hidden">
      <summary>{hidden.length} hidden by a rule</summary>
      <ul>
        {hidden.map(({ id, title, subtitle, description, day, rule, others }) => (
          <li key={`${rule} ${id}`}>
            <span class="clipped">
              <strong>{title}</strong> {subtitle || description}
            </span>
            <span class="quiet">
              {dayInWords(day)}, rule {rule}
            </span>
            <button type="button" onClick={() => act({ type: "bringBack", category, id })}>
              Bring back{others > 0 && `, with ${others} more`}
            </button>
          </li>
        ))}
      </ul>
    </details>
  );
}
