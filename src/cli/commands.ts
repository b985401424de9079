import { COMMON, type Command, FLAGS, type Flag } from "../commands/command.js";
import { hookCommand } from "../commands/hook.js";
import { processCommand } from "../commands/process.js";

export type CommandName =
  "process" | "import" | "check" | "list" | "curate" | "post" | "remove" | "adopt" | "init" | "hook";

interface Definition {
  takes: string;
  /** The most arguments that it takes. */
  most?: number;
  help: string;
  flags: Flag[];
  /** `process` and `hook` are always loaded, because they can answer from the cache without any library. */
  load(): Command | Promise<Command>;
}

export const COMMANDS: Record<CommandName, Definition> = {
  process: {
    takes: "[year...]",
    help: "convert exports into site data and photos",
    flags: ["dry-run", "diff", "category", "strict", "accept", "unpack", "watch"],
    load: () => processCommand,
  },
  import: {
    takes: "<path> [year...]",
    help: "copy the chosen entries of a private diary into the site",
    flags: ["app", "merge", "accept", "dry-run"],
    load: async () => (await import("../commands/import/index.js")).importCommand,
  },
  check: {
    takes: "[year...]",
    help: "check that the outputs are up to date, and that git tracks no export",
    flags: ["staged"],
    load: async () => (await import("../commands/check.js")).checkCommand,
  },
  list: {
    takes: "[year...]",
    help: "list each entry, and say whether it is published",
    flags: ["category"],
    load: async () => (await import("../commands/list.js")).listCommand,
  },
  curate: {
    takes: "[path] [year]",
    most: 1,
    help: "preview and edit a year in the browser; give a diary's path to choose from it",
    flags: ["app", "port", "no-open"],
    load: async () => (await import("../commands/curate/index.js")).curateCommand,
  },
  post: {
    takes: "[year]",
    most: 1,
    help: "write the post that shows a year's review",
    flags: ["dry-run"],
    load: async () => (await import("../commands/post.js")).postCommand,
  },
  remove: {
    takes: "<year> [category]",
    help: "unpublish a year, or one of its categories",
    flags: ["dry-run"],
    load: async () => (await import("../commands/remove.js")).removeCommand,
  },
  adopt: {
    takes: "[year...]",
    help: "take over the processed files that another script wrote",
    flags: ["dry-run"],
    load: async () => (await import("../commands/adopt/index.js")).adoptCommand,
  },
  init: {
    takes: "[year]",
    most: 1,
    help: "set up a site with settings, views, a git hook and a workflow",
    flags: ["dry-run", "update", "no-views", "hook-only", "no-hook", "no-workflow"],
    load: async () => (await import("../commands/init/index.js")).initCommand,
  },
  hook: {
    takes: "",
    most: 0,
    help: "check a commit for private data (git runs this for you)",
    flags: [],
    load: () => hookCommand,
  },
};

const row = (left: string, right: string) => `  ${left.padEnd(26)}${right}`;

function flagRow(name: Flag): string {
  const flag = FLAGS[name];
  return row(`--${name}${"value" in flag ? ` ${flag.value}` : ""}`, flag.help);
}

export function helpText(command?: CommandName): string {
  const lines = command
    ? [
        `Usage: dayone-jekyll ${command} ${COMMANDS[command].takes}`.trimEnd(),
        "",
        `${COMMANDS[command].help.replace(/^./, (letter) => letter.toUpperCase())}.`,
      ]
    : [
        "Usage: dayone-jekyll <command>",
        "",
        "Turns Day One exports in _data/<year>/ into data, photos and pages for Jekyll.",
        "",
        "Commands:",
        ...Object.entries(COMMANDS).map(([name, { takes, help }]) => row(`${name} ${takes}`, help)),
      ];
  const flags = [...(command ? COMMANDS[command].flags : []), ...COMMON];
  return [...lines, "", "Options:", ...flags.map(flagRow)].join("\n");
}
