// On Linux, Node starts a program by copying its own memory map. That takes a test worker 15 ms, and a small process 3 ms.
// The tests start git thousands of times, so `spawnSync` asks a small process to do it. This file is both sides.
import childProcess from "node:child_process";
import { mkdtempSync, openSync, readFileSync, readSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { deserialize, serialize } from "node:v8";

const { spawnSync } = childProcess;

function send(pipe, value) {
  const body = serialize(value);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  writeFileSync(pipe, Buffer.concat([length, body]));
}

/** Undefined once the other side has ended. */
function receive(pipe) {
  const read = (length) => {
    const bytes = Buffer.alloc(length);
    for (let filled = 0; filled < length; ) {
      const count = readSync(pipe, bytes, filled, length - filled);
      if (count === 0) return undefined;
      filled += count;
    }
    return bytes;
  };
  const length = read(4)?.readUInt32BE();
  return length && deserialize(read(length));
}

/** The small process. */
export function serve(folder) {
  const [requests, replies] = [openSync(`${folder}/requests`, "r"), openSync(`${folder}/replies`, "w")];
  for (let request = receive(requests); request; request = receive(requests)) {
    const { error, ...result } = spawnSync(...request);
    send(replies, { ...result, error: error && { ...error, message: error.message } });
  }
}

/** Does nothing on other systems, or if this worker already has its small process. */
export function useLauncher() {
  if (process.platform !== "linux" || childProcess.spawnSync.name === "launch") return;
  const folder = mkdtempSync(`${tmpdir()}/dayone-launcher-`);
  spawnSync("mkfifo", ["requests", "replies"], { cwd: folder });
  const script = `${readFileSync(import.meta.filename)}\nserve(process.argv[1]);`;
  childProcess
    .spawn(process.execPath, ["--input-type=module", "-e", script, folder], { stdio: "ignore" })
    .unref();
  const [requests, replies] = [openSync(`${folder}/requests`, "w"), openSync(`${folder}/replies`, "r")];
  rmSync(folder, { recursive: true });

  childProcess.spawnSync = function launch(command, args, options) {
    send(requests, [command, args, { cwd: process.cwd(), env: { ...process.env }, ...options }]);
    const { error, ...result } = receive(replies);
    return { ...result, error: error && Object.assign(new Error(), error) };
  };
  syncBuiltinESMExports();
}
