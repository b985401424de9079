import type { Problem } from "../problems.js";
import { commandIn } from "../site/package-manager.js";

/** Each year says this of each such file, and a run says it once. */
export const FOREIGN = "has no export and no record, and is left alone.";

/** Warnings without repeats, and with one line for all the processed files of an earlier script. */
export function distinctWarnings(root: string, all: Problem[]): Problem[] {
  const warnings = [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()];
  const [first, ...others] = warnings.filter(({ message }) => message === FOREIGN);
  if (!first) return warnings;
  const said =
    others.length > 0
      ? `and ${others.length} more have no export and no record, and are left alone.`
      : FOREIGN;
  const message = `${said} To take over an earlier script's files: ${commandIn(root, "adopt")}`;
  return [
    { file: first.file, message, advisory: true },
    ...warnings.filter((one) => one.message !== FOREIGN),
  ];
}
