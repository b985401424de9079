import { digest } from "../text/digest.js";

/** Ends a hook or a workflow with its digest, by which a later version tells that nobody has edited it. */
export const sealed = (text: string) =>
  `${text}\n# init updates this file unless you edit it. ${digest(text)}\n`;

export const isSealed = (text: string) => sealed(text.replace(/\n#.*\n$/, "")) === text;
