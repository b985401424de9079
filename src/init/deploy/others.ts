import { withoutComments } from "../lines.js";
import type { Setup } from "../setup.js";

export const WORKFLOWS = ".github/workflows";

export const RUNS_US = /dayone:process|\bdayone(-jekyll)? (-- )?process/;

const DEPLOYS_TO_PAGES =
  /actions\/deploy-pages|actions-gh-pages|github-pages-deploy|ghaction-github-pages|jekyll-(deploy-)?action|\bpush\b.*gh-pages|\bgh-pages +-/;
const DEPLOYS_ELSEWHERE =
  /uses:.*(deploy|wrangler|pages-action|netlify|vercel|rsync|s3-sync|scp-action)|\b(netlify|vercel|firebase|pages|wrangler) deploy|\b(rsync|scp) |s3 sync|s3_website/i;

/** The workflow that publishes the site. Many build it, only to test it. */
export function deployingWorkflow({ top }: Setup): { path: string; text: string } | undefined {
  const ranked = top
    .list(WORKFLOWS)
    .filter((name) => /\.ya?ml$/.test(name))
    .map((name) => {
      const path = top.resolve(`${WORKFLOWS}/${name}`);
      const text = withoutComments(top.read(`${WORKFLOWS}/${name}`)?.toString() ?? "");
      return { path, text, rank: rankOf(text) };
    });
  return ranked.filter(({ rank }) => rank > 0).sort((a, b) => b.rank - a.rank)[0];
}

function rankOf(text: string): number {
  const buildsSite = /jekyll|_site\b/i.test(text);
  const toPages = DEPLOYS_TO_PAGES.test(text);
  if (!toPages && !(buildsSite && DEPLOYS_ELSEWHERE.test(text))) return 0;
  // A preview of each pull request is deployed too.
  const runsOnPush = /^\s*(push:|- push\b|["']?on["']?:.*\bpush\b)/m.test(text);
  return 1 + (buildsSite ? 4 : 0) + (runsOnPush ? 2 : 0) + (toPages ? 1 : 0);
}
