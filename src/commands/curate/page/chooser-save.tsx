import { useEffect, useState } from "preact/hooks";
import { countNoun, listSome } from "../../../base/words.js";
import type { Choice, ChoiceAnswer, DiaryEntry, DiaryView } from "../protocol.js";
import { findCategory } from "../protocol.js";
import { Modal, Refusal } from "./modal.js";
import { Problems } from "./problems.js";
import { entryName, inWords } from "./words.js";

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

/** Says what will go public, and saves only when the author confirms that. */
export function SaveDialog({ view, choice, onClose }: { view: DiaryView; choice: Choice; onClose(): void }) {
  const [answer, setAnswer] = useState<ChoiceAnswer | undefined>(undefined);
  useEffect(() => void sendChoice(choice, true).then(setAnswer), []);
  const save = async () => {
    setAnswer(undefined);
    const saved = await sendChoice(choice, false);
    if (saved.refused) setAnswer(saved);
    else location.assign("./");
  };

  const categories = new Map<string, DiaryEntry[]>();
  for (const entry of view.entries) {
    const name = entry.isHidden ? undefined : findCategory(entry, choice)?.category.trim();
    if (name !== undefined) categories.set(name, [...(categories.get(name) ?? []), entry]);
  }
  const total = [...categories.values()].flat().length;
  const dropped = view.entries.filter(
    (entry) => findCategory(entry, view.choice) && !findCategory(entry, choice),
  ).length;
  const later = choice.journals.flatMap(({ whole, tags }, at) =>
    whole === undefined
      ? tags.map(([tag]) => `tagged “${tag}”`)
      : `in the journal “${view.journals[at]?.name}”`,
  );

  return (
    <Modal title={`${countNoun(total, "entry", "entries")} will go public`} onClose={onClose}>
      {[...categories].map(([name, entries]) => (
        <p key={name}>
          <strong dir="auto">{name}</strong> ({entries.length}): {listSome(entries.map(entryName), 30)}
        </p>
      ))}
      {dropped > 0 && (
        <p>{countNoun(dropped, "entry", "entries")} that you chose before will be taken off the site.</p>
      )}
      <p class="quiet">
        All other entries stay private, and are not copied into the site.
        {later.length > 0 &&
          ` This choice also applies to later exports and other years: every entry ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(later)} will be chosen.`}{" "}
        Nothing is published until you commit and push.
      </p>
      {answer?.files && answer.files.length > 0 && (
        <p class="quiet">
          This writes {answer.files.join(", ")}.
          {answer.files.some((file) => file.endsWith(".zip")) &&
            " The new zip holds only the entries that you chose."}
        </p>
      )}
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
