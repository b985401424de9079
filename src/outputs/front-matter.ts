import { parseYaml } from "../site/config.js";
import { WORDS_FILE } from "../site/names.js";
import type { Site } from "../site/site.js";
import { decode } from "../text/decode.js";

/** Safe in a layout that prints it raw, and unchanged by jekyll-seo-tag, which reads it as Markdown. */
export function asEntities(text: string): string {
  const markup = /[&<>"'`*_~[\]{}|\\$#=^]|^[-+:]|(?<=^\d+)\.|(?<=-)-|(?<=\.)\./g;
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(markup, (character) => named[character] ?? `&#${character.charCodeAt(0)};`);
}

const layoutText = (site: Site, name: string) =>
  site.files.read(site.inSource(site.jekyll("layouts_dir", "_layouts"), `${name}.html`))?.toString();

/** A layout that always escapes the title would show entities, and gets the text as typed. */
export function layoutEscapesTitle(site: Site): boolean {
  const head = site.files.read(site.inSource(site.jekyll("includes_dir", "_includes"), "head.html"));
  const text = `${layoutText(site, site.settings.pages_layout) ?? ""}${head ?? ""}`;
  const uses = text.match(/\{\{[^}]*page\.title[^}]*\}\}/g) ?? [];
  return uses.length > 0 && uses.every((use) => /\|\s*(xml_)?escape\b/.test(use));
}

// A gem's layouts can't be read from the site. By these names, themes mean one with a heading.
const TITLED_LAYOUTS = ["page", "post", "single", "archive", "article"];
const TITLE_AS_HEADING = /<h1\b(?:(?!<\/h1>).)*?\{\{-?\s*(page\.)?title\b/s;

/** Whether the pages' layout, or one around it, prints the title as a heading. */
export function layoutHasHeading(
  site: Site,
  name = site.settings.pages_layout,
  seen: string[] = [],
): boolean {
  const text = layoutText(site, name);
  if (text === undefined) return TITLED_LAYOUTS.includes(name);
  if (TITLE_AS_HEADING.test(text)) return true;
  const outer = /^layout:\s*["']?([\w-]+)/m.exec(text)?.[1];
  return outer !== undefined && !seen.includes(outer) && layoutHasHeading(site, outer, [...seen, name]);
}

export function reviewTitle(site: Site): string {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const bytes = site.files.read(file);
  const title = bytes && parseYaml(file, decode(bytes).text).value.review;
  return typeof title === "string" ? title : "Year in Review";
}
