import { relative, sep } from "node:path";

/** An error or a warning: where, what, and what to do. */
export interface Problem {
  /** Relative to the site, with forward slashes. */
  file?: string;
  line?: number;
  message: string;
  hint?: string;
  /** Marks a warning about input that an earlier release accepted silently. It doesn't fail `--strict`. */
  advisory?: true;
}

/** An error in the user's input or site, as opposed to a bug of ours. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  constructor(readonly problems: Problem[]) {
    super(problems[0]?.message);
  }
}

export function refuse(problem: Problem): never {
  throw new Refusal([problem]);
}

export function refuseIfAny(problems: Problem[]): void {
  if (problems.length > 0) throw new Refusal(problems);
}

// This checks the name, because dist/cli.cjs and dist/engine.cjs each have their own copy of the class.
export const isRefusal = (error: unknown): error is Refusal => (error as Error)?.name === "Refusal";

/** Undefined for bad input, which the caller leaves for another step to report. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export const errorCode = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

const FULL = { message: "the disk is full.", hint: "Free some space and run again." };
const DENIED = { message: "permission denied.", hint: "Check who owns it and may write to it." };
const IN_THE_WAY = { message: "there is a file where a folder should be.", hint: "Move it away." };
const SYSTEM_ERRORS: Record<string, Problem> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: FULL,
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: { message: "the disk is read-only.", hint: "Make it writable, and run again." },
  ENOTDIR: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
  EISDIR: { message: "there is a folder where a file should be.", hint: "Move it away." },
  ENOENT: { message: "went missing during the run.", hint: "Run again." },
  ENAMETOOLONG: { message: "the name is too long for this disk.", hint: "Choose a shorter one." },
};

/** Turns anything that was thrown into problems that can be printed. */
export function toProblems(error: unknown, root: string): Problem[] {
  if (isRefusal(error)) return error.problems;
  const { path, message } = error as NodeJS.ErrnoException;
  const file = path && relative(root, path).replaceAll(sep, "/");
  const problem = SYSTEM_ERRORS[errorCode(error) ?? ""] ?? {
    message: `unexpected failure: ${message}`,
    hint: "If it happens again, please report it.",
  };
  return [{ ...(file && { file }), ...problem }];
}

export const withoutRepeats = (problems: Problem[]) => [
  ...new Map(problems.map((one) => [JSON.stringify(one), one])).values(),
];
