import { changedFiles } from "../../base/report.js";
import { Repository } from "../../git/repository.js";
import { gitAddLine } from "../../guard/git-add.js";
import { convertChanged } from "../../pipeline/convert-changed.js";
import { findYears, listYears } from "../../pipeline/read/year-folder.js";
import { runOnSite } from "../../pipeline/run.js";
import { listedPaths } from "../../site/manifest.js";
import { findReviewPost, reviewAddress } from "../../site/review-address.js";
import { Site } from "../../site/site.js";
import { missingUrlWarnings, writePost } from "../post.js";
import { problemViews } from "./entry-view.js";
import type { Processed } from "./protocol.js";

/**
 * Runs `process` on every year, and works out the git commands that publish the result. `images` are the files that rules name.
 * They must be staged too, for the hook to check the commit.
 */
export async function publish(
  root: string,
  year: number,
  images: string[],
  withPost: boolean,
): Promise<Omit<Processed, "changes">> {
  const { ok, errors, years } = await runOnSite({ site: root }, () => convertChanged(root, [], {}));
  // The page has shown the warnings already, each beside its entry.
  if (!ok) return { ok, problems: problemViews(undefined, errors, []), commands: [] };

  const site = Site.at(root);
  const { views } = site.settings;
  if (withPost && views) await writePost(site, year);
  const post = views ? findReviewPost(root, site.addresses, year) : undefined;
  const address = views ? reviewAddress(root, site.addresses, year) : undefined;
  const files = [
    ...years.flatMap(changedFiles),
    ...listedPaths(site, findYears(site)),
    ...images,
    ...(post ? [post] : []),
  ];
  return {
    ok,
    problems: problemViews(site, [], post ? missingUrlWarnings(site, year) : []),
    commands: gitCommands(site, year, listYears(site), files),
    // Without a url in the settings, only the path is known.
    address: address?.replace(/^http:\/\/localhost:\d+/, "<your site>"),
    post,
  };
}

function gitCommands(site: Site, year: number, years: number[], files: string[]): string[] {
  const repository = Repository.around(site.disk.root);
  // The copy of the sample site lies in a folder that git ignores.
  if (!repository?.notIgnored([site.manifestFile(year)])?.length) return [];
  // Until the first commit after `init`, the site needs more than the year's files.
  const fromInit = site.settings.views ? `${site.views}/review.html` : "package.json";
  const isNewSetup = site.disk.has(fromInit) && !repository.hasCommitted(fromInit);
  const add = isNewSetup ? "git add -A" : gitAddLine(site, repository, years, files, 0);
  const verb = repository.hasCommitted(site.manifestFile(year)) ? "Update" : "Add";
  const what = site.settings.views ? "review" : "entries";
  return add ? [add, `git commit -m "${verb} my ${what} of ${year}"`, "git push"] : [];
}
