import type { ProblemView } from "../protocol.js";
import { act } from "./actions.js";
import { capital } from "./words.js";

/** With `category`, a rule that matches nothing can be deleted on the spot. */
export function Problems({ problems, category }: { problems: ProblemView[]; category?: string }) {
  return (
    <>
      {problems.map(({ severity, file, line, message, hint, excerpt, rule }) => (
        <div key={`${file} ${line} ${message}`} class={`problem ${severity}`}>
          <p>
            <strong>{capital(severity)}:</strong> {file && <code>{line ? `${file}:${line}` : file}</code>}{" "}
            {message}
          </p>
          {excerpt && (
            <pre>
              <span class="quiet">{line}</span> {excerpt}
            </pre>
          )}
          {hint && <p>{hint}</p>}
          {category && rule && (
            <button type="button" onClick={() => act({ type: "dropRule", category, rule })}>
              Delete rule {rule}
            </button>
          )}
        </div>
      ))}
    </>
  );
}
