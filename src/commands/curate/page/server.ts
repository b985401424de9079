// All requests to the server. Their addresses are relative, so they include the secret key.

import type { Answer, PhotoChoice, YearView } from "../protocol.js";
import { type Ref, showView, state, update } from "./store.js";
import { inWords } from "./words.js";

const INTERVAL = 1500;

/** `view` is absent if the request failed before the year was read. */
export type Reply = Partial<Answer>;

type Query = Partial<Ref> & { post?: "true"; finish?: "true" };

let version = "";
let tag = "";
let waiting = 0;
let sent = 0;
let last: Promise<Reply> = Promise.resolve({});

export const isBusy = () => waiting > 0;

/** Sends changes one at a time, each based on the view that the previous one returned. */
export function send(
  path: string,
  query: Query,
  body?: BodyInit | ((view?: YearView) => BodyInit),
): Promise<Reply> {
  const isQueued = waiting++ > 0;
  sent++;
  last = last.then(async (earlier) => {
    // After a refused change, the queued ones may no longer be what the author wants.
    const content = typeof body === "function" ? body((isQueued && earlier.view) || state.view) : body;
    const reply = isQueued && earlier.refused ? earlier : await post(path, query, content);
    version = reply.view?.version ?? version;
    tag = "";
    // Showing this view would undo the queued changes that the page already displays.
    if (--waiting === 0 && reply.view) showView(reply.view);
    return reply;
  });
  return last;
}

async function post(path: string, query: Query, body?: BodyInit): Promise<Reply> {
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
    if (response.status === 409)
      update({ notice: { text: inWords((await response.json()).refused), isError: true } });
    if (!response.ok) return;
    const view = await response.json();
    if (sent !== before || isBusy()) return;
    [version, tag] = [view.version, response.headers.get("ETag") ?? ""];
    showView(view);
  } catch {
    update({ isCutOff: true });
  }
}

/** Polls for changes to the files. It pauses while a dialog is open, so that saving detects a conflict. */
export async function follow(): Promise<void> {
  const isDue = () => !state.view || !(document.hidden || state.dialog || isBusy());
  addEventListener("focus", () => isDue() && look());
  while (!state.finished) {
    if (isDue()) await look();
    else if (!document.hidden) update({ isCutOff: !(await isAlive()) });
    await new Promise((resolve) => setTimeout(resolve, INTERVAL));
  }
}

export const isAlive = () =>
  fetch("alive").then(
    ({ ok }) => ok,
    () => false,
  );

export async function choicesFor(ref: Ref): Promise<PhotoChoice[]> {
  const response = await fetch(`choices?${new URLSearchParams({ ...ref })}`).catch(() => undefined);
  return response?.ok ? response.json() : [];
}
