import { dayInZone, localTime } from "../base/dates.js";
import { readTextOrEmpty } from "../base/files.js";
import { jekyllJson } from "../base/json.js";
import { type Problem, refuse } from "../base/problems.js";
import { Repository } from "../git/repository.js";
import { findShareImage } from "../pipeline/plan/share.js";
import { findYears } from "../pipeline/read/year-folder.js";
import { DiskFiles } from "../site/files.js";
import { readManifest } from "../site/manifest.js";
import { findReviewPost, frontMatter, listPosts, postAddress } from "../site/review-address.js";
import { Site } from "../site/site.js";
import { Transaction } from "../site/transaction.js";
import { readWords } from "../site/words.js";
import type { Command } from "./command.js";

export const postCommand: Command = async (root, { years: [named], flags }) => {
  const site = Site.at(root);
  if (!site.settings.views) {
    const hint = `Write a page with your own template. Or delete that setting, and run: ${site.command("init")}`;
    refuse({ file: site.config.file, message: "has views: false, and this command needs the views.", hint });
  }
  const year = named ?? latestPublished(site);
  const dryRun = flags["dry-run"] ?? false;
  const { file, isNew } = await writePost(site, year, dryRun);
  const url = postAddress(root, site.addresses, file);
  const done = isNew
    ? `${dryRun ? "Would write" : "Wrote"} ${file}. Make its first paragraph your own.`
    : `${file} already shows ${year}.`;
  const warnings = missingUrlWarnings(site, year);
  const report = { ok: true, dryRun, years: [], warnings, errors: [], post: { file, isNew, url } };
  return { report, lines: [done, `Your review of ${year} will be at ${url}`] };
};

/** Our workflow gives Jekyll the site's address. On any other host, only the settings can. */
export function missingUrlWarnings(site: Site, year: number): Problem[] {
  const [side] = readManifest(site, year).sides;
  if (site.jekyll("url", "") || !side || !findShareImage(site, side.manifest)) return [];
  const top = new DiskFiles(Repository.around(site.disk.root)?.top ?? site.disk.root);
  const givesUrl = (name: string) => top.read(`.github/workflows/${name}`)?.includes(".outputs.origin");
  if (top.walk(".github/workflows").some(givesUrl)) return [];
  const message = "has no url, so link previews will not show the share image.";
  const hint = "Add your site's address, such as: url: https://example.com";
  return [{ file: site.config.file, message, hint, advisory: true }];
}

function latestPublished(site: Site): number {
  const year = findYears(site).findLast((one) => readManifest(site, one).categories.length > 0);
  return year ?? refuse({ message: "no year is published yet.", hint: `Run: ${site.processCommand()}` });
}

/** Writes the post that shows a year's review, unless one does already. */
export async function writePost(
  site: Site,
  year: number,
  dryRun = false,
): Promise<{ file: string; isNew: boolean }> {
  const { root } = site.disk;
  const existing = findReviewPost(root, site.addresses, year);
  if (existing) return { file: existing, isNew: false };
  const { sides, categories } = readManifest(site, year);
  if (categories.length === 0)
    refuse({ message: `nothing is published for ${year} yet.`, hint: `Run: ${site.processCommand(year)}` });

  const file = `${site.addresses.postsDir}/${today(site)}-${year}-in-review.md`;
  // The post is written once, so it names no total or category that a later run could change or take back.
  const words = readWords(site);
  const opening = asMarkdown(words.post_opening.replaceAll("%year", String(year)));
  const image = sides[0] && findShareImage(site, sides[0].manifest);
  const keys = {
    layout: postLayout(site),
    title: `${words.review} ${year}`,
    image: image && `/${image}`,
    // The feed and link previews then show the first paragraph, as the author has rewritten it, and not the review.
    feed: { excerpt_only: true },
  };
  const separator = site.jekyll("excerpt_separator", "").trim();
  const text = [
    "---",
    ...Object.entries(keys).flatMap(([key, value]) =>
      value ? `${key}: ${jekyllJson(value, 0).replace('":true', '": true')}` : [],
    ),
    "---",
    "",
    opening,
    ...(separator ? [separator] : []),
    "",
    `{% include dayone/review.html year=${year} %}`,
    "",
  ].join("\n");

  await Transaction.during(root, { dryRun }, async (transaction) => {
    if (site.disk.has(file))
      refuse({
        file,
        message: `is there already, and doesn't show ${year}.`,
        hint: "Rename it, and run again.",
      });
    transaction?.commit([{ path: file, staged: await transaction.stage(file, text) }]);
  });
  return { file, isNew: true };
}

/** One line of text, in which neither Liquid nor Markdown finds any markup. */
const asMarkdown = (text: string) =>
  text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[\\`*_{}[\]<>&|~$]|^[-+#:]|(?<=^\d+)[.)]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Jekyll skips a post from the future. So this is today's date here or where the site is built, whichever is earlier. */
function today(site: Site): string {
  const now = new Date();
  const utc = now.toISOString();
  const zone = site.jekyll("timezone", "UTC").trim();
  // Jekyll reads a zone such as UTC+13 or EST5 as POSIX does, where the number is the hours behind UTC.
  const [, sign, hours] = /^(?:[a-z]{3,}|<[\w+-]+>)([+-]?)(\d\d?(?::\d\d)?)/i.exec(zone) ?? [];
  const known = hours ? `UTC${sign === "-" ? "+" : "-"}${hours}` : /^[a-z]/i.test(zone) ? zone : "UTC";
  const built = dayInZone(utc, known) ?? utc;
  return [built, localTime(now)].sort().join().slice(0, 10);
}

/** The layout of the site's latest post, which may be none. Without a post, it is the usual one, if the site may have it. */
function postLayout(site: Site): string | undefined {
  const latest = listPosts(site.disk.root, site.addresses).at(-1);
  if (latest) return frontMatter(readTextOrEmpty(site.disk.resolve(latest)), "layout");
  if (
    [site.config.jekyll.defaults]
      .flat()
      .some((one) => Object(one).scope?.type === "posts" && Object(one).values?.layout)
  )
    return undefined;
  const hasLayout = (name: string) =>
    site.disk.has(site.inSource(site.jekyll("layouts_dir", "_layouts"), `${name}.html`));
  const theme = site.jekyll("theme", site.jekyll("remote_theme", ""));
  if (hasLayout("post") || /minima(?!l)|chirpy/.test(theme)) return "post";
  return hasLayout("default") || theme ? "default" : undefined;
}
