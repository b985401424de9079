// Acts at each change to the disk, halfway through if it writes a file. With KILL_AT, it kills the process at that step.
// With COPIES, it copies the site into that folder at every step, which shows what a kill there would leave.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { KILL_AT, COPIES } = process.env;
let step = 0;

for (const name of ["writeFileSync", "renameSync", "rmSync", "rmdirSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (name === "writeFileSync") real(args[0], args[1].slice(0, args[1].length / 2));
    if (step === Number(KILL_AT)) process.kill(process.pid, "SIGKILL");
    if (COPIES) fs.cpSync(".", `${COPIES}/${step}`, { recursive: true });
    step++;
    return real(...args);
  };
}

syncBuiltinESMExports();
