import { decode } from "../../base/decode.js";
import { digest } from "../../base/digest.js";
import { jekyllJson } from "../../base/json.js";
import { type Problem, refuse } from "../../base/problems.js";
import { isOurPage, PAGE_MARK } from "../../site/manifest.js";
import type { CategoryRecord, Manifest, PageRecord } from "../../site/manifest-schema.js";
import { slug } from "../../site/names.js";
import { WORDS_FILE } from "../../site/paths.js";
import { COLLECTION, type Site } from "../../site/site.js";
import { parseYaml } from "../../site/yaml.js";
import { excerpt } from "../review/excerpt.js";
import { titleKey } from "../review/review.js";
import { describeSections } from "../review/sections.js";
import type { Change } from "./changes.js";
import { type Output, type YearToPublish, yearSections } from "./output.js";
import { sharePath } from "./share.js";

interface Page {
  /** Its path below `pages_url`. */
  name: string;
  view: string;
  title: string;
  description: string;
  /** Without one, Jekyll would give the time of the build, or read a date into a file name such as 11-22-63. */
  date?: string;
  /** Relative to the source. */
  image?: string;
  /** What the view needs to find its data. */
  dayone?: object;
}

/**
 * A page for each entry and for the year, and the index of years. Users' text stands in front matter
 * alone, where Liquid never runs; the views take the rest from the data.
 */
export const pageFiles: Output = async (toPublish, manifest) => {
  const { site, categories } = toPublish;
  if (!site.settings.pages || manifest.categories.length === 0) return { changes: [] };
  const { put, changes } = pageWriter(toPublish, manifest);

  const paged = new Map<string, CategoryRecord>();
  for (const category of categories) {
    const entries: CategoryRecord["entries"] = [];
    for (const [at, own] of category.record.entries.entries()) {
      entries.push({ ...own, page: await put(entryPage(toPublish.year, category, own, at)) });
    }
    paged.set(category.record.name, { ...category.record, entries });
  }
  const review = reviewTitle(site);
  const page = await put(yearPage(toPublish, manifest, review));
  const index = await put({ name: "index", view: "years.html", title: review, description: review });
  const records = manifest.categories.map((record) => paged.get(record.name) ?? record);
  return {
    changes,
    manifest: { ...manifest, page, index, categories: records },
    warnings: setupWarnings(site),
  };
};

function entryPage(
  year: number,
  { record, entries }: YearToPublish["categories"][number],
  { id, day }: CategoryRecord["entries"][number],
  at: number,
): Page {
  const { title = "", subtitle = "", description = "", photo = "", creationDate } = entries[at] ?? {};
  // The suffix is always there, so that an address doesn't change when another entry gets the same title.
  const name = `${slug(title) || day}-${digest(record.name + id).slice(0, 8)}`;
  return {
    name: `${year}/${slug(record.name) || "entries"}/${name}`,
    view: "entry.html",
    title: title || day,
    description: description || subtitle || title || day,
    date: creationDate,
    image: photo && `${record.photosDir}/${photo}`,
    dayone: { year, key: record.key, id, ...(title && { namesakes: titleKey(title) }) },
  };
}

function yearPage(toPublish: YearToPublish, manifest: Manifest, review: string): Page {
  const { site, year } = toPublish;
  const sections = yearSections(toPublish, manifest).filter(({ items }) => items.length > 0);

  return {
    name: `${year}/index`,
    view: "year.html",
    title: `${review} ${year}`,
    description: describeSections(sections) || `${review} ${year}`,
    date: sections
      .flatMap(({ items }) => items.map(({ creationDate }) => creationDate))
      .sort()
      .at(-1),
    image: manifest.files?.find(({ file }) => file === sharePath(site, year))?.file,
    dayone: { year },
  };
}

/** The pages are HTML, which spares Jekyll a pass through its Markdown converter for each. */
function pageWriter({ site, previous, stager }: YearToPublish, { history = [] }: Manifest) {
  const changes: Change[] = [];
  // Jekyll drops a page whose date is in the future. We may not ask the clock, but the latest edit is in the past.
  const lastEdit = history
    .flatMap(({ edited }) => edited ?? [])
    .sort()
    .at(-1);
  const base = site.settings.pages_url.replace(/^\/|\/$/g, "");
  const asTitle = layoutEscapesTitle(site) ? (text: string) => text : asEntities;
  const hasHeading = site.collection !== undefined && layoutHasHeading(site);

  const put = async ({ name, view, title, description, date, image, dayone }: Page): Promise<PageRecord> => {
    const file = `${site.collection ?? base}/${name}.html`;
    const url = `/${base}/${name}/`.replace(/\/index\/$/, "/");
    const keys = {
      layout: site.settings.pages_layout,
      // Minima puts every ordinary page that has a title in its menu. A collection's pages stay out.
      ...(site.collection && { title: asTitle(title.replace(/\s+/g, " ")) }),
      ...(site.collection && date && { date: lastEdit && lastEdit < date ? lastEdit : date }),
      permalink: url,
      description: asEntities(excerpt(description, 160)),
      ...(image && { image: `/${image}` }),
      ...((dayone || hasHeading) && { dayone: { ...dayone, ...(hasHeading && { titled: true }) } }),
    };
    const lines = Object.entries(keys).map(([key, value]) => `${key}: ${jekyllJson(value, 0)}`);
    const text = ["---", PAGE_MARK, ...lines, "---", "", `{% include dayone/${view} %}`, ""].join("\n");
    refuseIfTaken(site, site.inSource(file));
    changes.push(...(await stager.put(site.inSource(file), text)));
    if (previous.versions.length === 0) changes.push(...withoutTwin(site, site.inSource(file)));
    return { file, url };
  };
  return { put, changes };
}

/**
 * Version 0.1.0 wrote pages as Markdown. If no manifest lists such a page, it must still go, or it would
 * keep the address.
 */
function withoutTwin(site: Site, page: string): Change[] {
  const path = page.replace(/html$/, "md");
  const twin = site.files.read(path);
  return twin && isOurPage(twin) ? [{ path, phase: "removal" }] : [];
}

/** A Markdown file of the same name would take the page's address too. */
function refuseIfTaken(site: Site, path: string): void {
  const rivals = path.endsWith("/index.html") ? [path, path.replace(/html$/, "md")] : [path];
  for (const file of rivals) {
    const old = site.files.read(file);
    if (!old || isOurPage(old)) continue;
    const hint = "Move your file, or choose another address with the setting pages_url.";
    refuse({ file, message: "is a file of yours, where a page should go.", hint });
  }
}

function setupWarnings(site: Site): Problem[] {
  const hint = `Run: ${site.command("init")}`;
  if (!site.files.has(`${site.views}/entry.html`)) {
    return [
      { file: site.views, message: "lacks the views, without which Jekyll can't build the pages.", hint },
    ];
  }
  const message = `has no "${COLLECTION}" collection, so the pages get no title of their own in the browser.`;
  return site.collection ? [] : [{ file: site.config.file, message, hint }];
}

/** Escapes text for a layout that prints it raw, and for jekyll-seo-tag's Markdown pass. */
export function asEntities(text: string): string {
  const markup = /[&<>"'`*_~[\]{}|\\$#=^]|^[-+:]|(?<=^\d+)\.|(?<=-)-|(?<=\.)\./g;
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(markup, (character) => named[character] ?? `&#${character.charCodeAt(0)};`);
}

const layoutText = (site: Site, name: string) =>
  site.files.read(site.inSource(site.jekyll("layouts_dir", "_layouts"), `${name}.html`))?.toString();

/** A layout that always escapes the title would show the entities, so it gets the plain text. */
function layoutEscapesTitle(site: Site): boolean {
  const head = site.files.read(site.inSource(site.jekyll("includes_dir", "_includes"), "head.html"));
  const text = `${layoutText(site, site.settings.pages_layout) ?? ""}${head ?? ""}`;
  const uses = text.match(/\{\{[^}]*page\.title[^}]*\}\}/g) ?? [];
  return uses.length > 0 && uses.every((use) => /\|\s*(xml_)?escape\b/.test(use));
}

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

export function reviewTitle(site: Site): string {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const bytes = site.files.read(file);
  const title = bytes && parseYaml(file, decode(bytes).text).value.review;
  return typeof title === "string" ? title : "Year in Review";
}
