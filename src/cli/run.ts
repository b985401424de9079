import { version } from "../base/package.js";
import { failedReport } from "../base/report.js";
import { runCommand } from "../commands/command.js";
import { printProblem } from "../print/problems.js";
import { print, STDOUT } from "../print/terminal.js";
import { type ParsedCall, parseCall, UsageError } from "./arguments.js";
import { COMMANDS, helpText } from "./commands.js";

/** Resolves to the exit status: 0 done, 1 a problem in the input or the site, 2 a wrong call. */
export async function runCli(args: string[]): Promise<number> {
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

  const { command, flags } = call;
  if (!command || flags.help || flags.version) {
    print(STDOUT, [flags.version ? version() : helpText(command)]);
    return 0;
  }
  return (await runCommand(await COMMANDS[command].load(), call)) ? 0 : 1;
}
