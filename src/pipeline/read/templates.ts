import { type Problem, toProblems } from "../../base/problems.js";
import { OLD_VIEWS } from "../../site/paths.js";
import type { Site } from "../../site/site.js";
import { ENGLISH, readWords } from "../../site/words.js";
import type { Templates } from "./facts.js";

/** Reads only what the settings need. */
export function readTemplates(site: Site): Templates {
  const { views, pages, share_image } = site.settings;
  let [words, errors] = [ENGLISH, [] as Problem[]];
  try {
    if (pages || share_image) words = readWords(site);
  } catch (error) {
    errors = toProblems(error, site.disk.root);
  }
  return {
    words,
    errors,
    oldViews: Object.entries(OLD_VIEWS).flatMap(([version, view]) =>
      views && site.disk.has(`${site.views}/${view}`) ? version : [],
    ),
    hasEntryView: pages && site.files.has(`${site.views}/entry.html`),
    layoutHasHeading: pages && site.collection !== undefined && layoutHasHeading(site),
  };
}

const layoutText = (site: Site, name: string) =>
  site.files.read(site.inSource(site.jekyll("layouts_dir", "_layouts"), `${name}.html`))?.toString();

// We can't read a theme gem's layouts. Layouts with these names usually print the title as a heading.
const TITLED_LAYOUTS = ["page", "post", "single", "archive", "article"];
const TITLE_AS_HEADING = /<h1\b(?:(?!<\/h1>).)*?\{\{-?\s*(page\.)?title\b/s;

/** Whether the pages' layout, or one around it, prints the title as a heading. */
function layoutHasHeading(site: Site, name = site.settings.pages_layout, seen: string[] = []): boolean {
  const text = layoutText(site, name);
  if (text === undefined) return TITLED_LAYOUTS.includes(name);
  if (TITLE_AS_HEADING.test(text)) return true;
  const outer = /^layout:\s*["']?([\w-]+)/m.exec(text)?.[1];
  return outer !== undefined && !seen.includes(outer) && layoutHasHeading(site, outer, [...seen, name]);
}
