import { parseArgs } from "node:util";
import { isYear } from "../base/dates.js";
import { type Call, COMMON, FLAGS, type Flag, type Flags } from "../commands/command.js";
import { COMMANDS, type CommandName } from "./commands.js";

/** `command` is absent only with --help or --version. */
export type ParsedCall = Call & { command?: CommandName };

export class UsageError extends Error {}

export function parseCall(args: string[], env: NodeJS.ProcessEnv): ParsedCall {
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const [name, ...rest] = positionals;
  if (name !== undefined && !Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(`"${name}" is not a command. The commands are ${Object.keys(COMMANDS).join(", ")}.`);
  }
  const command = name as CommandName | undefined;
  const allowed: Flag[] = [...(command ? COMMANDS[command].flags : []), ...COMMON];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = allowed.find((known) => known === token.name);
    if (!flag) throw new UsageError(`${token.rawName} is not an option of ${command ?? "dayone-jekyll"}.`);
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith("--"));
    if (FLAGS[flag].type === "string" && lacksValue) throw new UsageError(`${token.rawName} needs a value.`);
    if (FLAGS[flag].type === "boolean" && token.inlineValue)
      throw new UsageError(`${token.rawName} takes no value.`);
  }
  if (values.help || values.version) return { command, years: [], flags: values as Flags };
  if (!command) throw new UsageError("Give a command, such as: dayone-jekyll process 2022");

  const flags = { ...flagsFromNpm(allowed, env), ...values } as Flags;
  const rival = (["update", "no-views", "no-hook"] as const).find((flag) => flags[flag]);
  if (flags["hook-only"] && rival) throw new UsageError(`--hook-only and --${rival} don't go together.`);
  if (command === "remove") {
    if (rest.length === 0 || rest.length > 2)
      throw new UsageError("remove takes a year, and perhaps a category, such as: remove 2022 Books");
    [flags.category] = rest.splice(1);
  }
  // A number that is no year is more likely a typo than a file.
  const hasPath =
    command === "import" || (command === "curate" && rest.some((argument) => !/^\d+$/.test(argument)));
  const path = hasPath && !flags.app ? takePath(rest) : undefined;
  if (rest.length > (COMMANDS[command].most ?? Infinity)) {
    throw new UsageError(`${command} does not take "${rest.at(-1)}".`);
  }
  const wrong = rest.find((year) => !isYear(year));
  if (wrong !== undefined) throw new UsageError(`"${wrong}" is not a year. Give four digits, such as 2022.`);
  if (flags.port !== undefined && !(/^\d+$/.test(flags.port) && Number(flags.port) < 2 ** 16))
    throw new UsageError(`"${flags.port}" is not a port. Give a number up to 65535, such as 4001.`);
  return { command, path, years: [...new Set(rest.map(Number))], flags };
}

/** Takes a diary's path out of its arguments, and leaves the years. */
function takePath(rest: string[]): string {
  const at = rest.findIndex((argument) => !isYear(argument));
  const [path] = at < 0 ? [] : rest.splice(at, 1);
  if (path) return path;
  throw new UsageError(
    "import takes the path of an export, or --app, such as: import ~/Downloads/Journal.zip",
  );
}

/** Without `--` before them, npm keeps flags for itself and passes them on in the environment. */
function flagsFromNpm(allowed: Flag[], env: NodeJS.ProcessEnv): Record<string, string | boolean> {
  const flags: Record<string, string | boolean> = {};
  for (const flag of allowed.filter((name) => name !== "help" && name !== "version")) {
    const value = env[`npm_config_${flag.replace(/^no-/, "").replaceAll("-", "_")}`];
    if (flag.startsWith("no-")) flags[flag] = value === "" || value === "false";
    else if (FLAGS[flag].type === "boolean") flags[flag] = value === "true";
    else if (value === "true")
      throw new UsageError(`npm took --${flag} for itself. Put -- before it, or write --${flag}=…`);
    else if (value) flags[flag] = value;
  }
  return flags;
}
