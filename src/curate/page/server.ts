// The page's side of all requests. Addresses are relative, and so carry the key.
import type { Answer, Choice } from "../protocol.js";
import { type Ref, showView, state, update } from "./store.js";

const INTERVAL = 1500;

/** Without a view where the request did not get as far as the year. */
export type Reply = Partial<Answer>;

let version = "";
let tag = "";
let waiting = 0;
let sent = 0;
let last: Promise<Reply> = Promise.resolve({});

export const isBusy = () => waiting > 0;

/** Changes go one at a time, each for the version that the one before has left. */
export function send(path: string, query: Partial<Ref>, body?: BodyInit): Promise<Reply> {
  const isQueued = waiting++ > 0;
  sent++;
  last = last.then(async (earlier) => {
    // What was asked for on top of a refused change may no longer be meant.
    const reply = isQueued && earlier.refused ? earlier : await post(path, query, body);
    version = reply.view?.version ?? version;
    tag = "";
    // A view in between would take back what the page already shows of later changes.
    if (--waiting === 0 && reply.view) showView(reply.view);
    return reply;
  });
  return last;
}

async function post(path: string, query: Partial<Ref>, body?: BodyInit): Promise<Reply> {
  try {
    const response = await fetch(`${path}?${new URLSearchParams({ ...query, version })}`, {
      method: "POST",
      body,
    });
    return await response.json();
  } catch {
    return { refused: { message: "the curate command does not answer, so this was not saved." } };
  }
}

export async function look(): Promise<void> {
  const before = sent;
  try {
    const response = await fetch("year", { headers: tag ? { "If-None-Match": tag } : {} });
    if (state.isCutOff !== (response.status === 403)) update({ isCutOff: response.status === 403 });
    if (!response.ok) return;
    const view = await response.json();
    if (sent !== before || isBusy()) return;
    [version, tag] = [view.version, response.headers.get("ETag") ?? ""];
    showView(view);
  } catch {
    update({ isCutOff: true });
  }
}

/** Keeps the page as the files are. Under a dialog it stands still, so that saving meets any change. */
export async function follow(): Promise<never> {
  const isDue = () => !state.view || !(document.hidden || state.dialog || isBusy());
  addEventListener("focus", () => isDue() && look());
  for (;;) {
    if (isDue()) await look();
    await new Promise((resolve) => setTimeout(resolve, INTERVAL));
  }
}

export async function choicesFor(ref: Ref): Promise<Choice[]> {
  const response = await fetch(`choices?${new URLSearchParams({ ...ref })}`).catch(() => undefined);
  return response?.ok ? response.json() : [];
}
