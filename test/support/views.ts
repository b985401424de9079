import fs from "fs-extra";
import { ROOT, site } from "./site.js";

export const ALL_SETTINGS =
  "pages: true, thumbnails: true, favourites: true, ratings: true, share_image: true, full_entries: true";

/** A site in Minima with today's views, and these settings. */
export function siteWithViews(settings, files) {
  const made = site({
    "_config.yml": [
      "title: A log",
      "theme: minima",
      "plugins: [jekyll-feed, jekyll-seo-tag]",
      "whitelist: [jekyll-feed, jekyll-seo-tag]",
      "collections: { dayone_pages: { output: true } }",
      `dayone: { ${settings} }`,
    ].join("\n"),
    ...files,
  });
  fs.copySync(`${ROOT}/templates/views`, made.path("_includes/dayone"));
  return made;
}

/** One page of the sample site for each view and kind of entry. */
export const SAMPLE_PAGES = [
  "/2022/12/31/",
  "/layouts.html",
  "/timeline.html",
  "/year-in-review/",
  "/year-in-review/2020/",
  "/year-in-review/2021/",
  "/year-in-review/2022/",
  "/year-in-review/2020/travel/over-the-pass",
  "/year-in-review/2020/travel/2020-07-20",
  "/year-in-review/2022/books/jane-eyre",
  "/year-in-review/2022/films/sherlock",
];
