import { useEffect, useState } from "preact/hooks";
import { countNoun } from "../../../base/words.js";
import type { Choice, ChoiceAnswer, DiaryView } from "../protocol.js";
import { findCategory, isHidden } from "../protocol.js";
import { EntryList, LeavingList } from "./changes.js";
import { Modal, Refusal } from "./modal.js";
import { Problems } from "./problems.js";
import { inWords, tileName } from "./words.js";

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

  const chosen = view.entries.flatMap((entry) => {
    const remark = isHidden(entry, choice) ? undefined : findCategory(entry, choice)?.category.trim();
    return remark === undefined ? [] : { ...entry, title: tileName(entry), remark };
  });
  const hasHidden = view.entries.some((entry) => isHidden(entry, choice));
  const staying = chosen.filter(({ isPublished }) => isPublished);
  const later = choice.journals.flatMap(({ whole, tags }, at) =>
    whole === undefined
      ? tags.map(([tag]) => `tagged “${tag}”`)
      : `in the journal “${view.journals[at]?.name}”`,
  );

  return (
    <Modal title="Save your choice" onClose={onClose}>
      <EntryList heading="will go public" entries={chosen.filter(({ isPublished }) => !isPublished)} />
      <EntryList
        heading="that you edited in Day One will be updated"
        entries={staying.filter(({ change }) => change)}
      />
      <LeavingList leaving={answer?.leaving ?? []} />
      {(keepsAbsent || Boolean(answer?.absent)) && (
        <label>
          <input type="checkbox" checked={keepsAbsent} onChange={() => setKeepsAbsent(!keepsAbsent)} /> I
          exported only some dates. Keep the published entries that are not in this export.
        </label>
      )}
      {staying.length > 0 && <p>{countNoun(staying.length, "entry stays", "entries stay")} public.</p>}
      <p class="quiet">
        All other entries stay private.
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
