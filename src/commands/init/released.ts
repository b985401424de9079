import { digest } from "../../base/digest.js";

/** Ends a hook or a workflow with its own digest, so that a later version can tell whether it was edited. */
export const sealed = (text: string) =>
  `${text}\n# init updates this file unless you edit it. ${digest(text)}\n`;

export const isSealed = (text: string) => sealed(text.replace(/\n#.*\n$/, "")) === text;

// Digests of the files that version 0.1.0 wrote, to recognise them when they are unedited. Its hook and
// workflow carried no digest, and some themes kept its record of the views out of git.

/** These two are digests of the templates, before their placeholders were filled in. */
export const RELEASED_HOOK = "e7d62017a90f6bb2";
export const RELEASED_WORKFLOW = "1a0bd66da2f5d5fa";

export const RELEASED_VIEWS: Record<string, string> = {
  "card.html": "9655657c1b1df066",
  "cards.html": "805e82d8290198c3",
  "crumbs.html": "bbf26fb2c4797e0a",
  "entry.html": "a7821b6265f6a62b",
  "find.html": "3dc30f64337ff14c",
  "hint.html": "9cd1413bbb6d6453",
  "image.html": "0a7a01a5540803f7",
  "list.html": "1441d9267918ddb0",
  "load.html": "7e94675d76077490",
  "prepare.html": "3c60ea4fdcf215aa",
  "review.html": "a0bcb26b123b7a0d",
  "step.html": "c87cb1048b255bb6",
  "style.css": "d7cb7080032e8ad8",
  "timeline.html": "2c79374374d4ea90",
  "year.html": "1126b4d85b425e6b",
  "years.html": "19069432f292709a",
};
