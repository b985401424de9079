import { loadEngine } from "../load-engine.js";
import { version } from "../package.js";
import { failed } from "../report.js";
import { type Parsed, parseCall, WrongCall } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { helpText } from "./help.js";
import { perform } from "./perform.js";
import { printProblem } from "./problems.js";
import { print, STDOUT } from "./terminal.js";

/** Resolves to the exit status: 0 done, 1 a problem in the input or the site, 2 a wrong call. */
async function main(args: string[]): Promise<number> {
  let call: Parsed;
  try {
    call = parseCall(args, process.env);
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error;
    const problem = { message: error.message, hint: "Add --help for the commands and their options." };
    if (args.includes("--json")) print(STDOUT, [JSON.stringify(failed([problem]), null, 2)]);
    printProblem("error", problem);
    return 2;
  }
  const { command, flags } = call;
  if (!command || flags.help || flags.version) {
    print(STDOUT, [flags.version ? version() : helpText(command)]);
    return 0;
  }
  const { run } = COMMANDS[command];
  const loaded = typeof run === "string" ? (await loadEngine(flags.site ?? ".", run))[run] : run;
  return (await perform(loaded, call)) ? 0 : 1;
}

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
