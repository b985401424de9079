import { command } from "../package.js";
import { type Problem, refuse } from "../problems.js";
import { isOurPage, PAGE_MARK } from "../published/manifest.js";
import type { CategoryRecord, PageRecord } from "../published/manifest-schema.js";
import { parseYaml } from "../site/config.js";
import { slug, WORDS_FILE } from "../site/names.js";
import { COLLECTION, type Site } from "../site/site.js";
import { decode } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { jekyllJson } from "../text/json.js";
import { shorten } from "../text/words.js";
import type { Change } from "./changes.js";
import type { Output } from "./edition.js";

/**
 * A page for each entry and for the year, and the index of years. Users' text stands in front matter
 * alone, where Liquid never runs; the views take the rest from the data.
 */
export const pageFiles: Output = async ({ site, year, categories, stager }, manifest) => {
  const changes: Change[] = [];
  if (!site.settings.pages || manifest.categories.length === 0) return { changes };
  const base = site.settings.pages_url.replace(/^\/|\/$/g, "");
  const asTitle = layoutEscapesTitle(site) ? (text: string) => text : asEntities;
  const review = reviewTitle(site);

  const put = async (name: string, title: string, view: string, more: object): Promise<PageRecord> => {
    const page = {
      file: `${site.collection ?? base}/${name}.md`,
      url: `/${base}/${name}/`.replace(/\/index\/$/, "/"),
    };
    // Minima puts every ordinary page that has a title in its menu. A collection's pages stay out.
    const titled = site.collection && { title: asTitle(title.replace(/\s+/g, " ")) };
    const keys = { layout: site.settings.pages_layout, ...titled, permalink: page.url, ...more };
    const lines = Object.entries(keys).map(([key, value]) => `${key}: ${jekyllJson(value, 0)}`);
    const path = site.inSource(page.file);
    const old = site.files.read(path);
    if (old && !isOurPage(old)) {
      const hint = "Move your file, or choose another address with the setting pages_url.";
      refuse({ file: path, message: "is a file of yours, where a page should go.", hint });
    }
    const text = ["---", PAGE_MARK, ...lines, "---", "", `{% include dayone/${view} %}`, ""].join("\n");
    changes.push(...(await stager.put(path, text)));
    return page;
  };

  const paged = new Map<string, CategoryRecord>();
  for (const { record, entries } of categories) {
    const withPages: CategoryRecord["entries"] = [];
    for (const [at, own] of record.entries.entries()) {
      const { title = "", subtitle = "", description = "", photo = "" } = entries[at] ?? {};
      // Always with the suffix, so that an address doesn't change when a namesake comes or goes.
      const name = `${slug(title) || own.day}-${digest(record.name + own.id).slice(0, 8)}`;
      const summary = shorten(description || subtitle || title || own.day, 160).replace(/\s+/g, " ");
      const path = `${year}/${slug(record.name) || "entries"}/${name}`;
      const page = await put(path, title || own.day, "entry.html", {
        description: asEntities(summary),
        ...(photo && { image: `/${record.photosDir}/${photo}` }),
        dayone: { year, key: record.key, id: own.id },
      });
      withPages.push({ ...own, page });
    }
    paged.set(record.name, { ...record, entries: withPages });
  }
  const title = `${review} ${year}`;
  const page = await put(`${year}/index`, title, "year.html", {
    description: asEntities(title),
    dayone: { year },
  });
  const index = await put("index", review, "years.html", { description: asEntities(review) });
  const records = manifest.categories.map((record) => paged.get(record.name) ?? record);
  return {
    changes,
    manifest: { ...manifest, page, index, categories: records },
    warnings: setupWarnings(site),
  };
};

/** Safe in a layout that prints it raw, and unchanged by jekyll-seo-tag, which reads it as Markdown. */
function asEntities(text: string): string {
  const markup = /[&<>"'`*_~[\]{}|\\$#=^]|^[-+:]|(?<=^\d+)\.|(?<=-)-|(?<=\.)\./g;
  const named: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  return text.replace(markup, (character) => named[character] ?? `&#${character.charCodeAt(0)};`);
}

/** A layout that always escapes the title would show entities, and gets the text as typed. */
function layoutEscapesTitle(site: Site): boolean {
  const sources = [
    site.inSource(site.jekyll("layouts_dir", "_layouts"), `${site.settings.pages_layout}.html`),
    site.inSource(site.jekyll("includes_dir", "_includes"), "head.html"),
  ];
  const text = sources.map((path) => site.files.read(path)?.toString() ?? "").join("");
  const uses = text.match(/\{\{[^}]*page\.title[^}]*\}\}/g) ?? [];
  return uses.length > 0 && uses.every((use) => /\|\s*(xml_)?escape\b/.test(use));
}

function reviewTitle(site: Site): string {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const bytes = site.files.read(file);
  const title = bytes && parseYaml(file, decode(bytes).text).value.review;
  return typeof title === "string" ? title : "Year in Review";
}

function setupWarnings(site: Site): Problem[] {
  const hint = `Run: ${command("init")}`;
  if (!site.files.has(`${site.views}/entry.html`)) {
    return [
      { file: site.views, message: "lacks the views, without which Jekyll can't build the pages.", hint },
    ];
  }
  const message = `has no "${COLLECTION}" collection, so the pages get no title of their own in the browser.`;
  return site.collection ? [] : [{ file: site.config.file, message, hint }];
}
