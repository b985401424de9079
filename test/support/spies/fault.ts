// Lets FAULT_AFTER changes to the disk through, and then kills the process, or with FAULT=full fills the disk.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

let left = Number(process.env.FAULT_AFTER);
const isFull = process.env.FAULT === "full";

for (const name of isFull ? ["writeFileSync"] : ["writeFileSync", "renameSync", "rmSync", "rmdirSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (left-- > 0) return real(...args);
    if (name === "writeFileSync") real(args[0], args[1].slice(0, args[1].length / 2));
    if (!isFull) process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", path: args[0] });
  };
}

syncBuiltinESMExports();
