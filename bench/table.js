// The results, as Markdown.
import { cpus, totalmem } from "node:os";

const cells = (...texts) => `| ${texts.join(" | ")} |`;

export function heading(pictures) {
  const total = (part) => pictures.reduce((sum, picture) => sum + picture[part].length, 0);
  const kilobytes = Math.round(total("body") / pictures.length / 1000);
  const columns = ["case", "compared with", "ours", "baseline", "ratio"];
  return [
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
    `Photos of ${kilobytes} kB, which deflate to ${((100 * total("packed")) / total("body")).toFixed(1)}%`,
    "",
    cells(...columns),
    cells(...columns.map(() => "---")),
  ].join("\n");
}

const cost = (ms, peak) => `${Math.round(ms)} ms${peak ? `, ${Math.round(peak)} MB` : ""}`;

export const row = ({ label, beside, ms, baselineMs, peak, baselinePeak, ratio }) =>
  cells(label, beside, cost(ms, peak), cost(baselineMs, baselinePeak), `${ratio.toFixed(2)}×`);

/** `weights` has the bytes of each review on each screen. */
export const weightTable = (screens, weights) =>
  [
    "",
    cells("first load", ...screens),
    cells("---", ...screens.map(() => "---")),
    ...Object.entries(weights).map(([name, own]) =>
      cells(name, ...own.map((bytes) => `${Math.round(bytes / 1000)} kB`)),
    ),
  ].join("\n");
