import { useEffect, useRef, useState } from "preact/hooks";
import type { Processed, YearView } from "../protocol.js";
import { Close, Modal } from "./modal.js";
import { Problems } from "./problems.js";

export function ProcessDialog({ processed, since }: { processed?: Processed; since: YearView["since"] }) {
  const title = processed?.ok ? "The year is written" : "Nothing was written";
  return (
    <Modal title={processed ? title : "Running process…"}>
      <div class="outcome" aria-live="polite">
        {processed ? <Outcome {...processed} since={since} /> : <progress aria-label="Running process" />}
      </div>
      <div class="buttons">
        <Close />
      </div>
    </Modal>
  );
}

function Outcome({ ok, lines, problems, gitAdd, since }: Processed & Pick<YearView, "since">) {
  return (
    <>
      {gitAdd && <GitAdd line={gitAdd} />}
      {ok && !gitAdd && (
        <p>{since === "commit" ? "Nothing is left to stage." : "The site is in no git repository."}</p>
      )}
      {lines.length > 0 && <pre>{lines.join("\n")}</pre>}
      <Problems problems={problems} />
    </>
  );
}

function GitAdd({ line }: { line: string }) {
  const [label, setLabel] = useState("Copy");
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => button.current?.focus(), []);
  const copy = () =>
    navigator.clipboard.writeText(line).then(
      () => setLabel("Copied"),
      () => setLabel("Select it to copy"),
    );
  return (
    <>
      <p>Nothing is committed. To publish it, run this where you started curate, then commit and push:</p>
      <div class="command">
        <pre>{line}</pre>
        <button ref={button} type="button" class="primary" onClick={copy}>
          {label}
        </button>
      </div>
    </>
  );
}
