import { isLater, latest } from "../../base/dates.js";
import { digest } from "../../base/digest.js";
import { jekyllJson } from "../../base/json.js";
import { type Problem, refuse } from "../../base/problems.js";
import { isOurPage, PAGE_MARK } from "../../site/manifest.js";
import type { CategoryRecord, Manifest, PageRecord } from "../../site/manifest-schema.js";
import { slug } from "../../site/names.js";
import { COLLECTION, type Site } from "../../site/site.js";
import { readWords } from "../../site/words.js";
import { buildCard, sectionId, titleKey } from "../review/cards.js";
import { excerpt } from "../review/excerpt.js";
import { describeSections, type Item, type Section } from "../review/sections.js";
import type { Change, Stager } from "./changes.js";
import { oldPageKeys } from "./old-views.js";
import { type Output, yearSections } from "./output.js";
import { findShareImage } from "./share.js";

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
  /** The values that the view prints. */
  dayone?: object;
}

/**
 * A page for each entry and for the year. Users' text stands in front matter alone, where Liquid never runs.
 */
export const pageFiles: Output = async (toPublish, manifest) => {
  const { site, year, categories, stager } = toPublish;
  if (!site.settings.pages || manifest.categories.length === 0) return { changes: [] };
  const sections = yearSections(toPublish, manifest);
  const records = [...manifest.categories];
  const pages: Page[] = [];
  for (const section of sections) {
    const { record, number } = section;
    if (!categories.some((category) => category.record.name === record.name)) continue;
    const items = section.items.map((item) => ({
      ...item,
      page: locate(site, entryName(year, record, item)),
    }));
    pages.push(...entryPages(site, year, { ...section, items }));
    records[number] = {
      ...record,
      entries: record.entries.map((entry, at) => ({ ...entry, page: items[at]?.page })),
    };
  }
  const lastDate = lastPastDate(manifest, sections);
  pages.push({ ...yearPage(site, manifest, sections), date: lastDate });

  const put = pageWriter(site, stager);
  const changes: Change[] = [];
  for (const { date, ...page } of pages)
    changes.push(...(await put({ ...page, date: isLater(date, lastDate) ? lastDate : date })));
  const index = locate(site, "index");
  return {
    changes,
    manifest: { ...manifest, page: locate(site, `${year}/index`), index, categories: records },
    warnings: setupWarnings(site),
  };
};

/** This version was made after this time, so it is in the past wherever it runs. */
const SURELY_PAST = "2026-12-01T00:00:00Z";

/**
 * The latest of the entries' dates that is known to be in the past. Jekyll drops a page with a future date, and we
 * may not ask the clock. An edit is in the past, unless it is later than its export or only repeats the entry's date.
 */
function lastPastDate({ history = [], exported = {} }: Manifest, sections: Section[]): string {
  const dates = new Set(sections.flatMap(({ items }) => items.map(({ creationDate }) => creationDate)));
  const lastExport = latest(...Object.values(exported));
  // An export's date is a local time, which is at most 12 hours behind UTC.
  const limit = lastExport ? Date.parse(`${lastExport}Z`) + 12 * 3_600_000 : Infinity;
  const edits = history.flatMap(({ edited = "" }) =>
    Date.parse(edited) <= limit && !dates.has(edited) ? edited : [],
  );
  const now = latest(SURELY_PAST, ...edits);
  return latest(...[...dates].filter((date) => !isLater(date, now))) ?? SURELY_PAST;
}

/** The index of years, which has the latest share image. `manifests` are those of all years, oldest first. */
export async function indexPage(site: Site, manifests: Manifest[], stager: Stager): Promise<Change[]> {
  const { review } = readWords(site);
  const image = manifests
    .flatMap((manifest) => (manifest.page && findShareImage(site, manifest)) || [])
    .at(-1);
  const page = { name: "index", view: "years.html", title: review, description: review, image };
  const changes = await pageWriter(site, stager)(page);
  // Version 0.1.0 wrote it as Markdown. That file would keep the address, even while an old manifest lists it.
  const old = site.inSource(locate(site, "index").file.replace(/html$/, "md"));
  return site.files.has(old) ? [...changes, { path: old, phase: "removal" }] : changes;
}

function locate(site: Site, name: string): PageRecord {
  const base = site.settings.pages_url.replace(/^\/|\/$/g, "");
  return {
    file: `${site.collection ?? base}/${name}.html`,
    url: `/${base}/${name}/`.replace(/\/index\/$/, "/"),
  };
}

/** The suffix is always there, so that an address doesn't change when another entry gets the same title. */
const entryName = (year: number, { name }: CategoryRecord, { id, title, day }: Item) =>
  `${year}/${slug(name) || "entries"}/${slug(title) || day}-${digest(name + id).slice(0, 8)}`;

/** Each page carries its own values, so that Jekyll has nothing to look up. */
function entryPages(site: Site, year: number, section: Section): Page[] {
  const { record, items } = section;
  const built = items.map((item) => ({ item, card: buildCard(year, section, item) }));
  const links = built.map(({ card: { url, title, date, year, month, day } }) =>
    title ? { url, title } : { url, date, year, month, day },
  );
  return built.map(({ item, card }, at) => {
    const title = card.title ?? item.day;
    return {
      name: entryName(year, record, item),
      view: "entry.html",
      title,
      description: item.description || item.subtitle || title,
      date: item.creationDate,
      image: item.cover && `${record.photosDir}/${item.cover.file}`,
      dayone: {
        year,
        ...oldPageKeys(site, record, item),
        index_url: locate(site, "index").url,
        year_url: locate(site, `${year}/index`).url,
        section_id: sectionId(year, record),
        namesakes: item.title ? titleKey(item.title) : undefined,
        card: { ...card, excerpt: undefined },
        previous: links[at - 1],
        next: links[at + 1],
      },
    };
  });
}

function yearPage(site: Site, manifest: Manifest, sections: Section[]): Page {
  const { year } = manifest;
  const { review } = readWords(site);
  return {
    name: `${year}/index`,
    view: "year.html",
    title: `${review} ${year}`,
    description: describeSections(sections) || `${review} ${year}`,
    image: findShareImage(site, manifest),
    dayone: { year },
  };
}

/** The pages are HTML, which spares Jekyll a pass through its Markdown converter for each. */
function pageWriter(site: Site, stager: Stager) {
  const hasHeading = site.collection !== undefined && layoutHasHeading(site);

  return ({ name, view, title, description, date, image, dayone }: Page): Promise<Change[]> => {
    const { file, url } = locate(site, name);
    const keys = {
      layout: site.settings.pages_layout,
      // Minima puts every ordinary page that has a title in its menu. A collection's pages stay out.
      ...(site.collection && { title: forAnyLayout(title) }),
      ...(site.collection && date && { date }),
      permalink: url,
      description: forAnyLayout(excerpt(description, 160)),
      ...(image && { image: `/${image}` }),
      ...((dayone || hasHeading) && { dayone: { ...dayone, ...(hasHeading && { titled: true }) } }),
    };
    const lines = Object.entries(keys).map(([key, value]) => `${key}: ${jekyllJson(value, 0)}`);
    const text = ["---", PAGE_MARK, ...lines, "---", "", `{% include dayone/${view} %}`, ""].join("\n");
    refuseIfTaken(site, site.inSource(file));
    return stager.put(site.inSource(file), text);
  };
}

/** A Markdown file of the same name would take the page's address too. */
function refuseIfTaken(site: Site, path: string): void {
  const rivals = path.endsWith("/index.html") ? [path, path.replace(/html$/, "md")] : [path];
  for (const file of rivals) {
    const old = site.files.read(file);
    if (!old || isOurPage(old)) continue;
    const hint = "Move your file, or choose another address with the setting pages_url.";
    refuse({ file, message: "is your own file, but a generated page needs this path.", hint });
  }
}

function setupWarnings(site: Site): Problem[] {
  const hint = `Run: ${site.command("init")}`;
  if (!site.files.has(`${site.views}/entry.html`)) {
    return [
      { file: site.views, message: "lacks the views, and Jekyll can't build the pages without them.", hint },
    ];
  }
  const message = `has no "${COLLECTION}" collection, so the pages get no title of their own in the browser.`;
  return site.collection ? [] : [{ file: site.config.file, message, hint }];
}

const WORD_JOINER = "\u2060";
const MARKDOWN = /[<>`*_~[\]{}|\\$#=^]|^[-+:]|^\d+[.)]|--|\.\.\./;

/**
 * Text that reads the same whether a layout escapes it or not. So it has no entities: its quotes are curly, and an
 * invisible character keeps a tag or an entity from starting. jekyll-seo-tag reads it as Markdown, in which an indent
 * makes it literal. A browser shows no indent.
 */
function forAnyLayout(text: string): string {
  const safe = text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<=^|[ ([])["']/g, (mark) => (mark === '"' ? "“" : "‘"))
    .replace(/["']/g, (mark) => (mark === '"' ? "”" : "’"))
    .replace(/<(?! )|&(?=#|[a-z]\w)/gi, `$&${WORD_JOINER}`);
  return MARKDOWN.test(safe) ? `    ${safe}` : safe;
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
