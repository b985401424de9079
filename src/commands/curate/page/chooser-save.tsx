import { useEffect, useState } from "preact/hooks";
import { countNoun, quoted } from "../../../base/words.js";
import type { Choice, ChoiceAnswer, Deletion, DiaryView } from "../protocol.js";
import { isHidden } from "../protocol.js";
import { ChangeLists } from "./changes.js";
import { Modal, Refusal } from "./modal.js";
import { Problems } from "./problems.js";
import { inWords } from "./words.js";

async function sendChoice(choice: Choice, isTrial: boolean): Promise<ChoiceAnswer> {
  try {
    const response = await fetch(isTrial ? "diary?try=true" : "diary", {
      method: "POST",
      body: JSON.stringify(choice),
    });
    return await response.json();
  } catch {
    return { refused: { message: "the curate command does not answer, so this was not saved." } };
  }
}

function describeDeletion({ year, category, edits, added, hasIntro }: Deletion): string {
  const parts = [
    ...(edits > 0
      ? [`your edits of ${countNoun(edits, "entry that leaves", "entries that leave")} the site`]
      : []),
    ...(added > 0 ? [`${countNoun(added, "entry", "entries")} that you added`] : []),
    ...(hasIntro ? ["the introduction"] : []),
  ];
  const all = new Intl.ListFormat("en-GB").format(parts);
  return `In ${category} of ${year}, saving deletes ${all}. Others could otherwise read that text in your repository.`;
}

/** Says what will go public and what will be taken down, and saves only when the author confirms that. */
export function SaveDialog({ view, choice, onClose }: { view: DiaryView; choice: Choice; onClose(): void }) {
  const [answer, setAnswer] = useState<ChoiceAnswer | undefined>(undefined);
  const [keepsAbsent, setKeepsAbsent] = useState(false);
  useEffect(() => {
    setAnswer(undefined);
    sendChoice({ ...choice, keepsAbsent }, true).then(setAnswer);
  }, [keepsAbsent]);
  const save = async () => {
    setAnswer(undefined);
    const saved = await sendChoice({ ...choice, keepsAbsent }, false);
    if (saved.refused) return setAnswer(saved);
    sessionStorage.clear();
    location.assign("./");
  };

  const { changes = [] } = answer ?? {};
  const lacksSome = changes.some((change) => change.kind === "takenDown" && change.why === "absent");
  const hasHidden = view.entries.some((entry) => isHidden(entry, choice));
  const later = choice.journals.flatMap(({ whole, tags }, at) =>
    whole === undefined
      ? tags.map(([tag]) => `tagged ${quoted(tag)}`)
      : `in the journal ${quoted(view.journals[at]?.name ?? "")}`,
  );

  return (
    <Modal title="Save your choice" onClose={onClose}>
      <ChangeLists changes={changes} year={view.year} />
      {answer?.changes?.length === 0 && <p>No entry will change.</p>}
      {answer?.deletions?.map((deletion) => (
        <p key={deletion.year + deletion.category} class="problem warning">
          {describeDeletion(deletion)}
        </p>
      ))}
      {(keepsAbsent || lacksSome) && (
        <label>
          <input type="checkbox" checked={keepsAbsent} onChange={() => setKeepsAbsent(!keepsAbsent)} /> I
          exported only some dates. Keep the published entries that are not in this export.
        </label>
      )}
      <p class="quiet">
        Entries that you have not chosen stay private.
        {later.length > 0 &&
          ` This choice also applies to later exports and other years: every entry ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(later)} will be chosen${hasHidden ? ", except those that you have unticked" : ""}.`}{" "}
        Next, you can read and edit the entries. Nothing is public until you push.
      </p>
      <Problems problems={(answer?.warnings ?? []).map((warning) => ({ ...warning, severity: "warning" }))} />
      <Refusal why={answer?.refused ? inWords(answer.refused) : ""} />
      {!answer && <progress aria-label="Working" />}
      <div class="buttons">
        <button type="button" onClick={onClose}>
          Back
        </button>
        <button
          type="button"
          class="primary"
          disabled={!answer || answer.refused !== undefined}
          onClick={save}
        >
          Save and continue
        </button>
      </div>
    </Modal>
  );
}
