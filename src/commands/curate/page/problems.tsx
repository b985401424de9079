import { quoted } from "../../../base/words.js";
import type { Action, Version as EntryVersion, ProblemView } from "../protocol.js";
import { act } from "./actions.js";
import { capital, dayInWords, ratingInWords } from "./words.js";

/** With `category`, a problem has the button that solves it. */
export function Problems({ problems, category }: { problems: ProblemView[]; category?: string }) {
  return (
    <>
      {problems.map((problem) => {
        const { severity, file, line, message, hint, excerpt, rule, about } = problem;
        return (
          <div key={`${file} ${line} ${message}`} class={`problem ${severity}`}>
            {about && category ? (
              <AboutEntry {...problem} about={about} category={category} />
            ) : (
              <>
                <p>
                  <strong>{capital(severity)}:</strong>{" "}
                  {file && <code>{line ? `${file}:${line}` : file}</code>} {message}
                </p>
                {excerpt && (
                  <pre>
                    <span class="quiet">{line}</span> {excerpt}
                  </pre>
                )}
                {hint && <p>{hint}</p>}
                {category && rule && (
                  <Button
                    label={`Delete rule ${rule.number}`}
                    action={{ type: "dropRule", category, rule: rule.key }}
                  />
                )}
              </>
            )}
          </div>
        );
      })}
    </>
  );
}

const Button = ({ label, action }: { label: string; action: Action }) => (
  <button type="button" onClick={() => act(action)}>
    {label}
  </button>
);

/** A problem that clicking has caused, in words for an author who has never seen the files. */
function AboutEntry({
  about,
  category,
  rule: { key: rule } = { key: "", number: 0 },
  versions,
}: ProblemView & Required<Pick<ProblemView, "about">> & { category: string }) {
  const { day, title } = about;
  const dated = day ? `the entry of ${dayInWords(day)}` : "an entry";
  const name = title ? `${quoted(title)}${day && ` (${dayInWords(day)})`}` : dated;
  switch (about.kind) {
    case "pick":
      return (
        <>
          <p>
            You chose {name}, but it can't be published:{" "}
            {about.why === "private" ? "it is private now" : about.why}.
          </p>
          <Button label="Forget that I chose it" action={{ type: "dropPick", category, id: about.id }} />
        </>
      );
    case "gone":
      return (
        <>
          <p>
            You edited {name}, and it is now deleted, private or no longer chosen. Your text is still in the
            repository, where others can read it. If you only moved the entry to another journal or year, add
            that export instead. Earlier commits keep the text either way.
          </p>
          <Button label="Delete my edit" action={{ type: "dropRule", category, rule }} />
        </>
      );
    case "unused":
      return (
        <>
          <p>
            An earlier edit of {name} is no longer shown, but its text is still in the repository, where
            others can read it.
          </p>
          <Button label="Delete that text" action={{ type: "dropUnused", category, rule }} />
        </>
      );
    case "needsExport":
      return (
        <p>
          Text that you wrote earlier for {name} is no longer shown, but is still in the repository, where
          others can read it. Deleting it needs this category's export: open this page on the computer that
          has it.
        </p>
      );
    case "outdated":
      return (
        <>
          <p>
            {versions?.mine
              ? `You edited ${name} here, and it has changed in Day One since. Which version should be published?`
              : `You merged and edited ${name}, and one of its entries is now private, deleted or no longer chosen. Your text may repeat that entry, so it can't stay. You can edit the rest again.`}
          </p>
          {versions && (
            <div class="versions">
              {versions.mine && (
                <Version
                  label="As you edited it here"
                  text={versions.mine}
                  verb="Keep my version"
                  onChoose={() => act({ type: "keepText", category, rule })}
                />
              )}
              <Version
                label="In Day One now"
                text={versions.theirs}
                verb="Use this version"
                onChoose={() => act({ type: "dropText", category, rule })}
              />
            </div>
          )}
        </>
      );
  }
}

function Version({
  label,
  text,
  verb,
  onChoose,
}: {
  label: string;
  text: EntryVersion;
  verb: string;
  onChoose(): void;
}) {
  return (
    <div>
      <p class="quiet">{label}</p>
      <p dir="auto">
        <strong dir="auto">{text.title}</strong> <bdi>{text.subtitle}</bdi>
      </p>
      <p dir="auto">{text.description}</p>
      {text.rating !== null && <p>Rating: {ratingInWords(text.rating)}</p>}
      <button type="button" onClick={onChoose}>
        {verb}
      </button>
    </div>
  );
}
