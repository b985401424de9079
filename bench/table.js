// The results, as Markdown.
import { cpus, totalmem } from "node:os";

const cells = (...texts) => `| ${texts.join(" | ")} |`;

export function heading(pictures) {
  const total = (part) => pictures.reduce((sum, picture) => sum + picture[part].length, 0);
  const kilobytes = Math.round(total("body") / pictures.length / 1000);
  const columns = ["case", "compared with", "ours", "baseline", "ratio", "target", "met"];
  return [
    `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
    `Photos of ${kilobytes} kB, which deflate to ${((100 * total("packed")) / total("body")).toFixed(1)}%`,
    "",
    cells(...columns),
    cells(...columns.map(() => "---")),
  ].join("\n");
}

const cost = (ms, peak) => `${Math.round(ms)} ms${peak ? `, ${Math.round(peak)} MB` : ""}`;

const weight = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

export function row({ label, beside, target, peakTarget, ratio, ...measured }) {
  const { ms, baselineMs, peak, baselinePeak, bytes, baselineBytes } = measured;
  const isMet = (!target || ratio <= target) && (!peakTarget || peak <= peakTarget.of(baselinePeak));
  return cells(
    label,
    beside,
    bytes ? weight(bytes) : cost(ms, peak),
    bytes ? weight(baselineBytes) : cost(baselineMs, baselinePeak),
    `${ratio.toFixed(2)}×`,
    [target && `${target}×`, peakTarget?.text].filter(Boolean).join(", "),
    isMet ? "yes" : "**no**",
  );
}
