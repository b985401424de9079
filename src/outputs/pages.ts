import { type Problem, refuse } from "../problems.js";
import { isOurPage, PAGE_MARK } from "../published/manifest.js";
import type { CategoryRecord, Manifest, PageRecord } from "../published/manifest-schema.js";
import { excerpt } from "../review/excerpt.js";
import { titleKey } from "../review/lookups.js";
import { slug } from "../site/names.js";
import { COLLECTION, type Site } from "../site/site.js";
import { digest } from "../text/digest.js";
import { jekyllJson } from "../text/json.js";
import type { Change } from "./changes.js";
import type { Edition, Output } from "./edition.js";
import { asEntities, layoutEscapesTitle, layoutHasHeading, reviewTitle } from "./front-matter.js";
import { wholeYear } from "./sections.js";
import { sharePath } from "./share.js";

interface Page {
  /** Its path below `pages_url`. */
  name: string;
  view: string;
  title: string;
  description: string;
  /** Relative to the source. */
  image?: string;
  /** What the view needs to find its data. */
  dayone?: object;
}

/**
 * A page for each entry and for the year, and the index of years. Users' text stands in front matter
 * alone, where Liquid never runs; the views take the rest from the data.
 */
export const pageFiles: Output = async (edition, manifest) => {
  const { site, categories } = edition;
  if (!site.settings.pages || manifest.categories.length === 0) return { changes: [] };
  const { put, changes } = pageWriter(edition);

  const paged = new Map<string, CategoryRecord>();
  for (const category of categories) {
    const entries: CategoryRecord["entries"] = [];
    for (const [at, own] of category.record.entries.entries()) {
      entries.push({ ...own, page: await put(entryPage(edition.year, category, own, at)) });
    }
    paged.set(category.record.name, { ...category.record, entries });
  }
  const review = reviewTitle(site);
  const page = await put(yearPage(edition, manifest, review));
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
  { record, entries }: Edition["categories"][number],
  { id, day }: CategoryRecord["entries"][number],
  at: number,
): Page {
  const { title = "", subtitle = "", description = "", photo = "" } = entries[at] ?? {};
  // Always with the suffix, so that an address doesn't change when a namesake comes or goes.
  const name = `${slug(title) || day}-${digest(record.name + id).slice(0, 8)}`;
  return {
    name: `${year}/${slug(record.name) || "entries"}/${name}`,
    view: "entry.html",
    title: title || day,
    description: description || subtitle || title || day,
    image: photo && `${record.photosDir}/${photo}`,
    dayone: { year, key: record.key, id, ...(title && { namesakes: titleKey(title) }) },
  };
}

function yearPage(edition: Edition, manifest: Manifest, review: string): Page {
  const { site, year } = edition;
  const sections = wholeYear(edition, manifest).filter(({ items }) => items.length > 0);
  const totals = sections.map(({ heading, items }) => `${heading}: ${items.length}`);
  return {
    name: `${year}/index`,
    view: "year.html",
    title: `${review} ${year}`,
    description: totals.join(" · ") || `${review} ${year}`,
    image: manifest.files?.find(({ file }) => file === sharePath(site, year))?.file,
    dayone: { year },
  };
}

/** The pages are HTML, which spares Jekyll a pass through its Markdown converter for each. */
function pageWriter({ site, previous, stager }: Edition) {
  const changes: Change[] = [];
  const base = site.settings.pages_url.replace(/^\/|\/$/g, "");
  const asTitle = layoutEscapesTitle(site) ? (text: string) => text : asEntities;
  const hasHeading = site.collection !== undefined && layoutHasHeading(site);

  const put = async ({ name, view, title, description, image, dayone }: Page): Promise<PageRecord> => {
    const file = `${site.collection ?? base}/${name}.html`;
    const url = `/${base}/${name}/`.replace(/\/index\/$/, "/");
    const keys = {
      layout: site.settings.pages_layout,
      // Minima puts every ordinary page that has a title in its menu. A collection's pages stay out.
      ...(site.collection && { title: asTitle(title.replace(/\s+/g, " ")) }),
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

/** Version 0.1.0 wrote its pages as Markdown. With no manifest to list one, it would keep its address. */
function withoutTwin(site: Site, page: string): Change[] {
  const path = page.replace(/html$/, "md");
  const twin = site.files.read(path);
  return twin && isOurPage(twin) ? [{ path, turn: "removal" }] : [];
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
