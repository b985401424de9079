import { isRecord, tryJson } from "../../base/json.js";
import { shellWord } from "../../base/words.js";
import { withoutComments } from "../../site/text-edit.js";
import type { Setup } from "./setup.js";

import { buildCommands } from "./workflow-steps.js";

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

/** Tells the author what another host must run. Returns false if there is no sign of another host. */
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
  // GitLab publishes the folder "public" at the repository's top.
  const destination =
    found.host === "GitLab" ? ` -d ${"../".repeat(enters ? prefix.split("/").length - 1 : 0)}public` : "";
  const line = own
    ? `${inSite(ours)} && ${own}`
    : inSite(`${ours} && bundle exec jekyll build${destination}`);
  const place = tomlCommand(text, PRODUCTION) ? ` in [${PRODUCTION}]` : "";
  setup.ask(
    `${setup.shown(path)} shows that ${found.host} hosts the site, so it needs no GitHub Pages workflow. ` +
      `Give its build Node 20.15 or later, and this command${place}:`,
    [line],
  );
  return true;
}

/** Netlify uses this table's command for the live site, in place of the one in [build]. */
const PRODUCTION = "context.production";

/** The command that builds the live site, from a host's settings in JSON, TOML or YAML. */
function ownCommand(text: string): string | undefined {
  const json = tryJson(text);
  if (isRecord(json)) return typeof json.buildCommand === "string" ? json.buildCommand : undefined;
  const builds = [
    ...text.matchAll(/^\s*(?:- +|(?:script|buildCommand): +)["']?(.*\bjekyll (?:build|b)\b.*?)["']?\s*$/gm),
  ].map(([, command]) => command);
  // GitLab's template also builds the site into a folder called "test".
  const inYaml = builds.find((command) => /\bpublic\b/.test(command ?? "")) ?? builds.at(-1);
  return tomlCommand(text, PRODUCTION) ?? tomlCommand(text, "build") ?? inYaml;
}

function tomlCommand(text: string, table: string): string | undefined {
  const lines = text
    .split(/^\s*(?=\[[\w."[-])/m)
    .find((part) => part.replace(/["' ]/g, "").startsWith(`[${table}]`));
  const [, , long, value] =
    /^\s*command\s*=\s*(?:("""|''')([\s\S]*?)\1|("(?:[^"\\\n]|\\.)+"|'[^'\n]+'))/m.exec(lines ?? "") ?? [];
  if (long)
    return long
      .replace(/\\\r?\n\s*/g, "")
      .trim()
      .replace(/\s*(&&)?\s*\n\s*/g, " && ");
  return value?.startsWith("'") ? value.slice(1, -1) : (tryJson(value ?? "") as string | undefined);
}

export const WORKFLOWS = ".github/workflows";

export const RUNS_US = /dayone:process|\bdayone(-jekyll)? (-- )?process/;

const DEPLOYS_TO_PAGES =
  /actions\/deploy-pages|actions-gh-pages|github-pages-deploy|ghaction-github-pages|jekyll-(deploy-)?action|\bpush\b.*gh-pages|\bgh-pages +-/;
const DEPLOYS_ELSEWHERE =
  /uses:.*(deploy|wrangler|pages-action|netlify|vercel|rsync|s3-sync|scp-action)|\b(netlify|vercel|firebase|pages|wrangler) deploy|\b(rsync|scp) |s3 sync|s3_website/i;

/** Finds the workflow that publishes the site, as opposed to those that only build it for a test. */
export function deployingWorkflow({ top }: Setup): { path: string; text: string } | undefined {
  const ranked = top
    .list(WORKFLOWS)
    .filter((name) => /\.ya?ml$/.test(name))
    .map((name) => {
      const path = top.resolve(`${WORKFLOWS}/${name}`);
      const text = withoutComments(top.read(`${WORKFLOWS}/${name}`)?.toString() ?? "");
      return { path, text, rank: rankWorkflow(text) };
    });
  return ranked.filter(({ rank }) => rank > 0).sort((a, b) => b.rank - a.rank)[0];
}

function rankWorkflow(text: string): number {
  const buildsSite = /jekyll|_site\b/i.test(text);
  const toPages = DEPLOYS_TO_PAGES.test(text);
  if (!toPages && !(buildsSite && DEPLOYS_ELSEWHERE.test(text))) return 0;
  // A preview of each pull request is deployed too.
  const runsOnPush = /^\s*(push:|- push\b|["']?on["']?:.*\bpush\b)/m.test(text);
  return 1 + (buildsSite ? 4 : 0) + (runsOnPush ? 2 : 0) + (toPages ? 1 : 0);
}
