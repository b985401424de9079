import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { runCli } from "../../src/cli/run.js";

const { writeSync } = fs;
let isRunning = false;

/** Sets these variables, deleting those that are undefined, and returns their earlier values. */
function setEnv(env) {
  const before = Object.fromEntries(Object.keys(env).map((name) => [name, process.env[name]]));
  for (const [name, value] of Object.entries(env)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  return before;
}

/** Runs the command line in this process, as if the binary had been started in `dir`. That is 20 times as fast. */
export async function callCli(dir, args, env = {}) {
  if (isRunning) throw new Error("A process has one folder and one output, so await the last command first.");
  isRunning = true;
  const written = { 1: [], 2: [] };
  const [folder, variables] = [process.cwd(), setEnv(env)];
  process.chdir(dir);
  fs.writeSync = (descriptor, bytes, ...rest) => {
    if (!(descriptor in written)) return writeSync(descriptor, bytes, ...rest);
    written[descriptor].push(bytes);
    return bytes.length;
  };
  syncBuiltinESMExports();
  try {
    const status = await runCli(args);
    const [stdout, stderr] = [1, 2].map((descriptor) => Buffer.concat(written[descriptor]).toString());
    return { status, stdout, stderr, output: stdout + stderr };
  } finally {
    fs.writeSync = writeSync;
    syncBuiltinESMExports();
    process.chdir(folder);
    setEnv(variables);
    isRunning = false;
  }
}
