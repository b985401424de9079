import { parseArgs } from "node:util";
import { isYear } from "../process.js";

export const FLAGS = {
  "dry-run": { type: "boolean", help: "show what would change, and change nothing" },
  category: { type: "string", value: "NAME", help: "only this category" },
  strict: { type: "boolean", help: "fail on warnings, and write nothing" },
  unpack: { type: "boolean", help: "also write each zip's files to DayOne exports/.unpacked/" },
  watch: { type: "boolean", help: "run again when an export, a modifier or a setting changes" },
  staged: { type: "boolean", help: "judge what git is about to commit" },
  update: { type: "boolean", help: "refresh the views that you have not edited" },
  "no-hook": { type: "boolean", help: "add no pre-commit hook" },
  "no-workflow": { type: "boolean", help: "add no GitHub Pages workflow" },
  site: { type: "string", value: "DIR", help: "the site's folder (default: the current folder)" },
  json: { type: "boolean", help: "print the report as JSON" },
  quiet: { type: "boolean", short: "q", help: "print only warnings and errors" },
  help: { type: "boolean", short: "h", help: "show this help" },
  version: { type: "boolean", help: "show the version" },
} as const;

export type Flag = keyof typeof FLAGS;

export const COMMON: Flag[] = ["site", "json", "quiet", "help", "version"];

export const COMMANDS = {
  process: {
    takes: "[year...]",
    help: "turn exports into site data and photos",
    flags: ["dry-run", "category", "strict", "unpack", "watch"],
  },
  check: { takes: "[year...]", help: "fail if the outputs are stale, broken or unsafe", flags: ["staged"] },
  list: { takes: "[year...]", help: "show each entry and what becomes of it", flags: ["category"] },
  remove: {
    takes: "<year> <category>",
    help: "unpublish a category whose export is gone",
    flags: ["dry-run"],
  },
  init: {
    takes: "[year]",
    help: "set a site up: script, ignore rules, settings, views, hook, workflow",
    flags: ["dry-run", "update", "no-hook", "no-workflow"],
  },
  hook: { takes: "", help: "what the pre-commit hook runs", flags: [] },
} satisfies Record<string, { takes: string; help: string; flags: Flag[] }>;

export type Command = keyof typeof COMMANDS;

export type Flags = { [F in Flag]?: (typeof FLAGS)[F]["type"] extends "string" ? string : boolean };

export interface Call {
  /** Undefined only with --help or --version. */
  command?: Command;
  years: number[];
  flags: Flags;
}

export class WrongCall extends Error {}

export function parseCall(args: string[], env: NodeJS.ProcessEnv): Call {
  const { values, positionals, tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const [name, ...rest] = positionals;
  if (name !== undefined && !Object.hasOwn(COMMANDS, name)) {
    throw new WrongCall(`"${name}" is not a command. The commands are ${Object.keys(COMMANDS).join(", ")}.`);
  }
  const command = name as Command | undefined;
  const allowed: Flag[] = [...(command ? COMMANDS[command].flags : []), ...COMMON];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = allowed.find((known) => known === token.name);
    if (!flag) throw new WrongCall(`${token.rawName} is not an option of ${command ?? "dayone-jekyll"}.`);
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith("--"));
    if (FLAGS[flag].type === "string" && lacksValue) throw new WrongCall(`${token.rawName} needs a value.`);
    if (FLAGS[flag].type === "boolean" && token.inlineValue)
      throw new WrongCall(`${token.rawName} takes no value.`);
  }
  if (values.help || values.version) return { command, years: [], flags: values as Flags };
  if (!command) throw new WrongCall("Give a command, such as: dayone-jekyll process 2022");

  const flags = { ...keptByNpm(allowed, env), ...values } as Flags;
  if (command === "remove") {
    if (rest.length !== 2)
      throw new WrongCall("remove takes a year and a category, such as: remove 2022 Books");
    flags.category = rest.pop();
  }
  if (rest.length > (command === "hook" ? 0 : command === "init" ? 1 : Infinity)) {
    throw new WrongCall(`${command} does not take "${rest.at(-1)}".`);
  }
  const wrong = rest.find((year) => !isYear(year));
  if (wrong !== undefined) throw new WrongCall(`"${wrong}" is not a year. Give four digits, such as 2022.`);
  return { command, years: rest.map(Number), flags };
}

/** Without `--` before them, npm keeps flags for itself and passes them on in the environment. */
function keptByNpm(allowed: Flag[], env: NodeJS.ProcessEnv): Record<string, string | boolean> {
  const flags: Record<string, string | boolean> = {};
  for (const flag of allowed.filter((name) => name !== "help" && name !== "version")) {
    const value = env[`npm_config_${flag.replace(/^no-/, "").replaceAll("-", "_")}`];
    if (flag.startsWith("no-")) flags[flag] = value === "" || value === "false";
    else if (FLAGS[flag].type === "boolean") flags[flag] = value === "true";
    else if (value === "true")
      throw new WrongCall(`npm took --${flag} for itself. Put -- before it, or write --${flag}=…`);
    else if (value) flags[flag] = value;
  }
  return flags;
}
