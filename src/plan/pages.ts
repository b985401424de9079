import { command } from "../package.js";
import { type Problem, refuse } from "../problems.js";
import { parseYaml } from "../site/config.js";
import type { Manifest, PageRecord } from "../site/manifest-schema.js";
import { slug } from "../site/names.js";
import { COLLECTION, type Site } from "../site/site.js";
import { decode } from "../text/decode.js";
import { digest } from "../text/digest.js";
import { jekyllJson } from "../text/json.js";
import { shorten } from "../text/words.js";
import type { PlannedCategory } from "./category.js";
import type { Outputs } from "./outputs.js";

export const WORDS_FILE = "dayone_words.yml";

const MARK = "# Written by dayone-jekyll, and overwritten by its next run.";

/** A page is ours to overwrite or delete only while it says so. */
export const isOurPage = (bytes: Buffer) => bytes.subarray(0, 200).includes(MARK);

/**
 * Plans the pages of a year, and gives each entry's record its page. Users' text stands in front
 * matter alone, where Liquid never runs; the views take the rest from the data.
 */
export async function planPages(site: Site, year: number, categories: PlannedCategory[], outputs: Outputs) {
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
    await outputs.put(
      "page",
      path,
      ["---", MARK, ...lines, "---", "", `{% include dayone/${view} %}`, ""].join("\n"),
    );
    return page;
  };

  for (const { record, entries } of categories) {
    for (const [at, own] of record.entries.entries()) {
      const { title = "", subtitle = "", description = "", photo = "" } = entries[at] ?? {};
      // Always with the suffix, so that an address doesn't change when a namesake comes or goes.
      const name = `${slug(title) || own.day}-${digest(record.name + own.id).slice(0, 8)}`;
      const summary = shorten(description || subtitle || title || own.day, 160).replace(/\s+/g, " ");
      own.page = await put(
        `${year}/${slug(record.name) || "entries"}/${name}`,
        title || own.day,
        "entry.html",
        {
          description: asEntities(summary),
          ...(photo && { image: `/${record.photosDir}/${photo}` }),
          dayone: { year, key: record.key, id: own.id },
        },
      );
    }
  }
  const title = `${review} ${year}`;
  const pages: Pick<Manifest, "page" | "index"> = {
    page: await put(`${year}/index`, title, "year.html", {
      description: asEntities(title),
      dayone: { year },
    }),
    index: await put("index", review, "years.html", { description: asEntities(review) }),
  };
  return { pages, warnings: setupWarnings(site) };
}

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
