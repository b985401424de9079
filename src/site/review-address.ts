import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { readTextOrEmpty } from "../base/files.js";
import { compare } from "../base/words.js";
import { commandIn } from "./package-manager.js";

// Works out where a year's review is on the built site. A cached run loads this file, so it must not import any library.

/** The few settings that decide an address. */
export interface AddressSettings {
  /** The site's `url` and `baseurl`. */
  root: string;
  /** Relative to the site. */
  postsDir: string;
  /** Jekyll's setting: the name of a style, or a template. */
  permalink: string;
  /** The address of the index of years, if the site has pages. */
  pagesUrl?: string;
}

const STYLES: Record<string, string> = {
  date: "/:categories/:year/:month/:day/:title:output_ext",
  pretty: "/:categories/:year/:month/:day/:title/",
  ordinal: "/:categories/:year/:y_day/:title:output_ext",
  none: "/:categories/:title:output_ext",
};

const POST_NAME = /(\d{4})-(\d\d?)-(\d\d?)-([^/]*)\.\w+$/;

/** The posts of a site, relative to it, oldest first. */
export function listPosts(root: string, { postsDir }: AddressSettings): string[] {
  const dir = `${root}/${postsDir}`;
  const names = existsSync(dir) ? readdirSync(dir, { recursive: true, encoding: "utf8" }) : [];
  const posts = names
    .map((name) => `${postsDir}/${name.replaceAll("\\", "/")}`)
    .filter((path) => POST_NAME.test(path));
  return posts.sort((a, b) => compare(posix.basename(a), posix.basename(b)));
}

/** The post that shows a year's review. No post that is older than the year can. */
export function findReviewPost(root: string, settings: AddressSettings, year: number): string | undefined {
  const include = new RegExp(
    `include\\s+dayone/review\\.html[^%]*\\byear\\s*=\\s*["']?(${year}\\b|page\\.year)`,
  );
  return listPosts(root, settings).find((path) => {
    const text = posix.basename(path) >= `${year}` ? readTextOrEmpty(`${root}/${path}`) : "";
    const named = include.exec(text)?.[1];
    return (named === "page.year" ? frontMatter(text, "year") : named) === `${year}`;
  });
}

/** A one-line value from a post's front matter. */
export function frontMatter(text: string, key: string): string | undefined {
  const head = /^\ufeff?---\s*\n([\s\S]*?)^---/m.exec(text)?.[1] ?? "";
  return new RegExp(`^${key}:[ \\t]*["']?(.*?)["']?\\s*$`, "m").exec(head)?.[1];
}

export function postAddress(root: string, settings: AddressSettings, path: string): string {
  const text = readTextOrEmpty(`${root}/${path}`);
  const [, ...named] = POST_NAME.exec(path) ?? [];
  const [year = "", month = "", day = ""] =
    /^(\d{4})-(\d\d?)-(\d\d?)/.exec(frontMatter(text, "date") ?? "")?.slice(1) ?? named;
  const categories = (frontMatter(text, "categories") ?? frontMatter(text, "category") ?? "").toLowerCase();
  const title = frontMatter(text, "slug") ?? named[3] ?? "";
  const dayOfYear = (Date.UTC(+year, +month - 1, +day) - Date.UTC(+year, 0, 0)) / 86_400_000;
  const values: Record<string, string> = {
    categories: categories.split(/[\s,[\]"']+/).join("/"),
    year,
    short_year: year.slice(2),
    month: month.padStart(2, "0"),
    i_month: `${+month}`,
    day: day.padStart(2, "0"),
    i_day: `${+day}`,
    y_day: `${dayOfYear}`.padStart(3, "0"),
    title,
    slug: title.toLowerCase(),
    collection: "posts",
    output_ext: ".html",
  };
  const template = frontMatter(text, "permalink") ?? STYLES[settings.permalink] ?? settings.permalink;
  return (
    settings.root +
    `/${template.replace(/:([a-z_]+)/g, (name, key) => values[key] ?? name)}`.replace(/\/+/g, "/")
  );
}

/** Undefined if no post or page shows the year. */
export function reviewAddress(root: string, settings: AddressSettings, year: number): string | undefined {
  const post = findReviewPost(root, settings, year);
  return post
    ? postAddress(root, settings, post)
    : settings.pagesUrl && `${settings.root}${settings.pagesUrl}/${year}/`;
}

/** A sentence that says where a year's review is, or how to show it. */
export function describeReview(root: string, settings: AddressSettings, year: number): string {
  const address = reviewAddress(root, settings, year);
  return address
    ? `Your review of ${year} will be at ${address}`
    : `To show ${year} in a post, run: ${commandIn(root, `post ${year}`)}`;
}
