import { spawnSync } from "node:child_process";
import { join } from "node:path";

const REPORT_PEAK = `--require ${JSON.stringify(join(import.meta.dirname, "peak.cjs"))}`;

// Node reads extra certificates as it starts. That cost, on both sides, would flatter the short cases.
export const PLAIN_NODE = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Runs `{ command, cwd, before }` as a whole process. `before` is not timed. */
export function run({ command: [program, ...args], cwd, before }, env = {}) {
  before?.();
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stderr}`);
  return { ms, stdout, stderr };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** In MB, from a run of its own, since asking costs time. Undefined for a program that is not Node. */
function peakOf(job) {
  const kilobytes = /^peak (\d+)/m.exec(run(job, { ...PLAIN_NODE, NODE_OPTIONS: REPORT_PEAK }).stderr)?.[1];
  return kilobytes && kilobytes / 1024;
}

/** Runs two jobs in turn. The runs for memory come first, and warm the disk's cache. */
export function compare(ours, baseline, rounds) {
  const [peak, baselinePeak] = [ours, baseline].map(peakOf);
  const times = Array.from({ length: rounds }, () => [ours, baseline].map((job) => run(job, PLAIN_NODE).ms));
  const [ms, baselineMs] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
  return { ms, baselineMs, ratio: ms / baselineMs, peak, baselinePeak };
}
