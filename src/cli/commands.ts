import { curateCommand } from "../commands/curate.js";
import { hookCommand } from "../commands/hook.js";
import { processCommand } from "../commands/process.js";
import type { Engine } from "../load-engine.js";
import type { Flag } from "./flags.js";
import type { Run } from "./perform.js";

export type Command =
  "process" | "import" | "check" | "list" | "curate" | "remove" | "adopt" | "init" | "hook";

interface Definition {
  takes: string;
  /** The most arguments that it takes. */
  most?: number;
  help: string;
  flags: Flag[];
  /** By name, if it is in the engine, which is loaded only then. */
  run: Run | Extract<keyof Engine, `${string}Command`>;
}

export const COMMANDS: Record<Command, Definition> = {
  process: {
    takes: "[year...]",
    help: "turn exports into site data and photos",
    flags: ["dry-run", "diff", "category", "strict", "unpack", "watch"],
    run: processCommand,
  },
  import: {
    takes: "<path> [year...]",
    help: "file the chosen entries of a diary that lies outside the site",
    flags: ["app", "merge", "dry-run"],
    run: "importCommand",
  },
  check: {
    takes: "[year...]",
    help: "fail if the outputs are stale, broken or unsafe",
    flags: ["staged"],
    run: "checkCommand",
  },
  list: {
    takes: "[year...]",
    help: "show each entry and what becomes of it",
    flags: ["category"],
    run: "listCommand",
  },
  curate: {
    takes: "[year]",
    most: 1,
    help: "see a year in the browser before it is public, and shape it",
    flags: ["port", "no-open"],
    run: curateCommand,
  },
  remove: {
    takes: "<year> <category>",
    help: "unpublish a category whose export is gone",
    flags: ["dry-run"],
    run: "removeCommand",
  },
  adopt: {
    takes: "[year...]",
    help: "take over the processed files of an earlier script",
    flags: ["dry-run"],
    run: "adoptCommand",
  },
  init: {
    takes: "[year]",
    most: 1,
    help: "set a site up: script, ignore rules, settings, views, hook, workflow",
    flags: ["dry-run", "update", "no-hook", "no-workflow"],
    run: "initCommand",
  },
  hook: { takes: "", most: 0, help: "what the pre-commit hook runs", flags: [], run: hookCommand },
};
