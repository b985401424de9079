// Loaded into a measured process, to print its peak memory in kB.
const { existsSync, readFileSync } = require("node:fs");

// On Linux, getrusage starts from the parent's size, and the benchmark's own is large.
const STATUS = "/proc/self/status";
const peak = () =>
  existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]
    : process.resourceUsage().maxRSS;

process.on("exit", () => console.error(`peak ${peak()}`));
