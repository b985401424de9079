// The end of the journey: what will change, the run that writes it, and the git commands.

import { useEffect, useRef, useState } from "preact/hooks";
import { countNoun } from "../../../base/words.js";
import type { Outlook, Processed, YearView } from "../protocol.js";
import { ChangeLists } from "./changes.js";
import { Close, Modal, Refusal } from "./modal.js";
import { Problems } from "./problems.js";
import { send } from "./server.js";
import { update } from "./store.js";
import { inWords } from "./words.js";

export function FinishDialog({ view: current }: { view: YearView }) {
  // Without a repository, a run changes what the year is compared with. The lists stay as they were.
  const [view] = useState(current);
  const [withPost, setWithPost] = useState(view.needsPost);
  const [stage, setStage] = useState<Processed | "running" | undefined>(undefined);
  const [why, setWhy] = useState("");
  const run = async (finish: boolean) => {
    setStage("running");
    const { processed, refused } = await send("process", {
      ...(withPost && { post: "true" }),
      ...(finish && { finish: "true" }),
    });
    setWhy(refused ? inWords(refused) : "");
    setStage(processed);
    if (finish && processed?.ok) update({ finished: processed, dialog: undefined });
  };
  const [outlook, setOutlook] = useState<Outlook | undefined>(undefined);
  useEffect(() => {
    fetch("outlook")
      .then((response) => response.json())
      .then(
        (answer) => (answer.refused ? setWhy(inWords(answer.refused)) : setOutlook(answer)),
        () => setWhy("The curate command does not answer."),
      );
  }, []);
  const { changes, problems: elsewhere = [] } = outlook ?? {};
  const isBlocked = [view, ...view.categories, { problems: elsewhere }].some(({ problems }) =>
    problems.some(({ severity }) => severity === "error"),
  );
  const warned = view.categories.flatMap(({ entries }) =>
    entries.filter(({ warnings }) => warnings.length > 0),
  ).length;
  const done = stage === "running" ? undefined : stage;
  const cannotRun = isBlocked || !changes || stage === "running";

  return (
    <Modal title={done?.ok ? "Your site's files are up to date" : `Finish ${view.year}`}>
      {changes ? (
        <ChangeLists changes={changes} year={view.year} />
      ) : (
        <progress aria-label="Working out the changes" />
      )}
      {changes?.some(({ kind }) => kind === "takenDown") && view.since === "commit" && (
        <p>What you take down stays in your repository's history, which may be public too.</p>
      )}
      {warned > 0 && (
        <p>
          {countNoun(warned, "entry has", "entries have")} a warning. You can go back and see them under
          Warnings.
        </p>
      )}
      {changes?.length === 0 && <p>No entry has changed since the last {view.since}.</p>}
      {view.needsPost && !done?.post && (
        <label>
          <input type="checkbox" checked={withPost} onChange={() => setWithPost(!withPost)} /> Write a blog
          post that shows the review
        </label>
      )}
      <div class="outcome" aria-live="polite">
        {stage === "running" && <progress aria-label="Updating your site's files" />}
        {done?.ok ? <Outcome {...done} /> : <Problems problems={done?.problems ?? elsewhere} />}
        {!stage && !isBlocked && (
          <p class="quiet">
            Finishing updates your site's files and stops this page. Nothing is public until you push.
          </p>
        )}
      </div>
      <Refusal why={isBlocked ? "First solve the problems that are marked in red." : why} />
      <div class="buttons">
        <Close label={done?.ok ? "Close" : "Back"} />
        {!done?.ok && (
          <button type="button" disabled={cannotRun} onClick={() => run(false)}>
            Update the files and stay
          </button>
        )}
        <button type="button" class="primary" disabled={cannotRun} onClick={() => run(true)}>
          Finish
        </button>
      </div>
    </Modal>
  );
}

export const Finished = ({ year, ...processed }: Processed & { year: number }) => (
  <main class="finished">
    <h1>{year} is ready</h1>
    <Outcome {...processed} />
    <p class="quiet">The curate command has stopped, and you can close this tab.</p>
  </main>
);

function Outcome({ problems, commands, address, post }: Processed) {
  return (
    <>
      {commands.length > 0 ? (
        <Commands lines={commands.join("\n")} />
      ) : (
        <p>There is nothing for git to commit.</p>
      )}
      {post && (
        <p>
          The post is <code>{post}</code>. You can rewrite its first paragraph.
        </p>
      )}
      {address && (
        <p>
          The review will be at <code>{address}</code>
        </p>
      )}
      <Problems problems={problems} />
    </>
  );
}

function Commands({ lines }: { lines: string }) {
  const [label, setLabel] = useState("Copy");
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => button.current?.focus(), []);
  const copy = () =>
    navigator.clipboard.writeText(lines).then(
      () => setLabel("Copied"),
      () => setLabel("Select it to copy"),
    );
  return (
    <>
      <p>To publish it, run this in the terminal where you started curate:</p>
      <div class="command">
        <pre>{lines}</pre>
        <button ref={button} type="button" class="primary" onClick={copy}>
          {label}
        </button>
      </div>
    </>
  );
}
