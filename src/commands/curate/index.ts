import { spawn } from "node:child_process";
import { refuse } from "../../base/problems.js";
import type { Command } from "../command.js";
import { serve } from "./server.js";

/** Returns as soon as the page is being served. The server then keeps the process running. */
export const curateCommand: Command = async (root, { years, flags }) => {
  const port = parsePort(flags.port);
  const { year, url } = await serve(root, years[0], port);
  if (!flags["no-open"]) openInBrowser(url);

  const report = { ok: true, dryRun: false, years: [], warnings: [], errors: [], url };
  const lines = [`Curate ${year} at ${url}`, "Each change is saved as you make it. Ctrl-C ends it."];
  return { report, lines, last: flags.quiet && !flags.json ? [url] : [] };
};

function parsePort(given = "0"): number {
  if (/^\d+$/.test(given) && Number(given) < 2 ** 16) return Number(given);
  return refuse({ message: `"${given}" is not a port.`, hint: "Give a number up to 65535, such as 4001." });
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** A failure is ignored, because the command also prints the address. */
function openInBrowser(url: string): void {
  const { BROWSER } = process.env;
  const [command = "xdg-open", ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? []);
  spawn(command, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
