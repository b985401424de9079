import module from "node:module";
import { version } from "../base/package.js";
import { failedReport } from "../base/report.js";
import { runCommand } from "../commands/command.js";
import { printProblem } from "../print/problems.js";
import { print, STDOUT } from "../print/terminal.js";
import { type ParsedCall, parseCall, UsageError } from "./arguments.js";
import { COMMANDS, helpText } from "./commands.js";

/** Resolves to the exit status: 0 done, 1 a problem in the input or the site, 2 a wrong call. */
async function main(args: string[]): Promise<number> {
  let call: ParsedCall;
  try {
    call = parseCall(args, process.env);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const problem = { message: error.message, hint: "Add --help for the commands and their options." };
    if (args.includes("--json")) print(STDOUT, [JSON.stringify(failedReport([problem]), null, 2)]);
    printProblem("error", problem);
    return 2;
  }
  // Node 22.1 and later keep the compiled code of all that is loaded from here on.
  (module as { enableCompileCache?(): void }).enableCompileCache?.();

  const { command, flags } = call;
  if (!command || flags.help || flags.version) {
    print(STDOUT, [flags.version ? version() : helpText(command)]);
    return 0;
  }
  return (await runCommand(await COMMANDS[command].load(), call)) ? 0 : 1;
}

// If a fault leaves the command unfinished, Node exits by itself, and the hook must not pass.
process.exitCode = 1;
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
