import type { ProblemView, TextFields } from "../protocol.js";
import { act } from "./actions.js";
import { capital } from "./words.js";

/** With `category`, a rule that matches nothing can be deleted on the spot. */
export function Problems({ problems, category }: { problems: ProblemView[]; category?: string }) {
  return (
    <>
      {problems.map(({ severity, file, line, message, hint, excerpt, rule, versions }) => (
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
          {hint && !versions && <p>{hint}</p>}
          {category && rule && versions && (
            <div class="versions">
              <Version
                label="Your version"
                text={versions.mine}
                verb="Keep my version"
                onChoose={() => act({ type: "keepText", category, rule })}
              />
              <Version
                label="In Day One now"
                text={versions.theirs}
                verb="Use this version"
                onChoose={() => act({ type: "dropText", category, rule })}
              />
            </div>
          )}
          {category && rule && !versions && (
            <button type="button" onClick={() => act({ type: "dropRule", category, rule })}>
              Delete rule {rule}
            </button>
          )}
        </div>
      ))}
    </>
  );
}

function Version({
  label,
  text,
  verb,
  onChoose,
}: {
  label: string;
  text: TextFields;
  verb: string;
  onChoose(): void;
}) {
  return (
    <div>
      <p class="quiet">{label}</p>
      <p dir="auto">
        <strong>{text.title}</strong> {text.subtitle}
      </p>
      <p dir="auto">{text.description}</p>
      <button type="button" onClick={onChoose}>
        {verb}
      </button>
    </div>
  );
}
