import type { Run } from "../cli/perform.js";
import { refuse } from "../problems.js";

/** It answers once the page is up. The server then keeps the process running. */
export const curateCommand: Run = async (root, { years, flags }) => {
  const port = portOf(flags.port);
  const { serve, openInBrowser } = await import("../curate/server.js");
  const { year, url } = await serve(root, years[0], port);
  if (!flags["no-open"]) openInBrowser(url);

  const report = { ok: true, dryRun: false, years: [], warnings: [], errors: [], url };
  const lines = [`Curate ${year} at ${url}`, "Each change is saved as you make it. Ctrl-C ends it."];
  return { report, lines, last: flags.quiet && !flags.json ? [url] : [] };
};

function portOf(given = "0"): number {
  if (/^\d+$/.test(given) && Number(given) < 2 ** 16) return Number(given);
  return refuse({ message: `"${given}" is not a port.`, hint: "Give a number up to 65535, such as 4001." });
}
