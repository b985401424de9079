import module from "node:module";
import { runCli } from "./run.js";

// Node 22.1 and later keep the compiled code of all that is loaded from here on.
(module as { enableCompileCache?(): void }).enableCompileCache?.();

// If a fault leaves the command unfinished, Node exits by itself, and the hook must not pass.
process.exitCode = 1;
runCli(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
