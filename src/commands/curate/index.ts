import { spawn } from "node:child_process";
import type { Command } from "../command.js";
import { serve } from "./server.js";

/** Returns as soon as the page is being served. The server then keeps the process running. */
export const curateCommand: Command = async (root, { years, flags }) => {
  const { year, url } = await serve(root, years[0], Number(flags.port ?? 0));
  if (!flags["no-open"]) openInBrowser(url);

  const report = { ok: true, dryRun: false, years: [], warnings: [], errors: [], url };
  const lines = [`Curate ${year} at ${url}`, "Each change is saved as you make it. Ctrl-C ends it."];
  return { report, lines, last: flags.quiet && !flags.json ? [url] : [] };
};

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
