import { spawn } from "node:child_process";
import { appDatabase } from "../../dayone/database.js";
import { changeLines } from "../../print/summary.js";
import { print, STDERR, STDOUT } from "../../print/terminal.js";
import { reviewAddress } from "../../site/review-address.js";
import { Site } from "../../site/site.js";
import type { Command } from "../command.js";
import { serve } from "./server.js";

/** Returns as soon as the page is being served. The server then keeps the process running. */
export const curateCommand: Command = async (root, { path, years, flags }) => {
  const { year, url, finished } = await serve(
    root,
    years[0],
    Number(flags.port ?? 0),
    flags.app ? appDatabase() : path,
  );
  if (!flags["no-open"]) openInBrowser(url);
  finished.then(({ changes, commands, address }) => {
    const next =
      commands.length > 0 ? ["To publish it, run:", "", ...commands.map((line) => `  ${line}`)] : [];
    const done = `Your site's files are up to date.${address ? ` The review will be at ${address}` : ""}`;
    print(flags.json ? STDERR : STDOUT, ["", ...changeLines(changes), done, ...next]);
  });

  const report = { ok: true, dryRun: false, years: [], warnings: [], errors: [], url };
  const saving =
    path || flags.app
      ? "Nothing is written until you save your choice."
      : "Each change is saved as you make it.";
  const site = Site.at(root);
  const address = site.settings.views && reviewAddress(root, site.addresses, year);
  const lines = [
    `Curate ${year} at ${url}`,
    `${saving} To stop, click Finish or press Ctrl-C.`,
    ...(address && !address.includes("//localhost:") ? [`Your review will be at ${address}`] : []),
  ];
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
