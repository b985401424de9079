import { isRecord, tryJson } from "../../text/json.js";
import { shellWord } from "../../text/words.js";
import { withoutComments } from "../lines.js";
import type { Setup } from "../setup.js";
import { RUNS_US } from "./others.js";
import { buildCommands } from "./steps.js";

/** The files that show that a site is not on GitHub Pages. */
const HOSTS = {
  "netlify.toml": "Netlify",
  "vercel.json": "Vercel",
  "wrangler.toml": "Cloudflare",
  "wrangler.json": "Cloudflare",
  "wrangler.jsonc": "Cloudflare",
  ".gitlab-ci.yml": "GitLab",
  "render.yaml": "Render",
  "amplify.yml": "AWS Amplify",
  "firebase.json": "Firebase",
};

/** These hosts set NODE_ENV=production, or let their users set it, which leaves this tool uninstalled. */
const WITH_DEV: Record<string, string> = {
  "npm ci": " --include=dev",
  "pnpm install --frozen-lockfile": " --prod=false",
  "yarn install --frozen-lockfile": " --production=false",
};

/** Says what another host must run. False if nothing shows that the site has one. */
export function adviseHost(setup: Setup): boolean {
  const found = [setup.site.disk, setup.top].flatMap((folder) =>
    Object.entries(HOSTS).flatMap(([file, host]) => (folder.has(file) ? { folder, file, host } : [])),
  )[0];
  if (!found) return false;
  const path = found.folder.resolve(found.file);
  const text = withoutComments(setup.textAt(path));
  if (RUNS_US.test(text)) return true;

  const ours = buildCommands(setup)
    .map((command) => command + (WITH_DEV[command] ?? ""))
    .join(" && ");
  const prefix = found.folder.root === setup.site.disk.root ? "" : (setup.repository?.prefix ?? "");
  // Netlify's `base` is where the command starts.
  const enters = prefix !== "" && !/^\s*base\s*=/m.test(text);
  const inSite = (command: string) => (enters ? `(cd ${shellWord(prefix)} && ${command})` : command);
  const own = ownCommand(text);
  const line = own ? `${inSite(ours)} && ${own}` : inSite(`${ours} && bundle exec jekyll build`);
  setup.ask(
    `${setup.shown(path)} shows that ${found.host} hosts the site, so it needs no GitHub Pages workflow. ` +
      "Give its build Node 20.15 or later, and this command:",
    [line],
  );
  return true;
}

/** The build command in netlify.toml or vercel.json. */
function ownCommand(text: string): string | undefined {
  const json = tryJson(text);
  if (isRecord(json)) return typeof json.buildCommand === "string" ? json.buildCommand : undefined;
  const value = /^\[build\][^[]*?^\s*command\s*=\s*("(?:[^"\\\n]|\\.)+"|'[^'\n]+')/m.exec(text)?.[1];
  return value?.startsWith("'") ? value.slice(1, -1) : (tryJson(value ?? "") as string | undefined);
}
