import { isLater, latest } from "../../base/dates.js";
import { digest } from "../../base/digest.js";
import { excerpt } from "../../base/excerpt.js";
import { jekyllJson } from "../../base/json.js";
import type { Problem } from "../../base/problems.js";
import { PAGE_MARK } from "../../site/manifest.js";
import type { CategoryRecord, Manifest, PageRecord } from "../../site/manifest-schema.js";
import { slug } from "../../site/names.js";
import { COLLECTION, type SiteInfo } from "../../site/site-info.js";
import { dateInWords } from "../../site/words.js";
import type { SiteFacts } from "../read/facts.js";
import { buildCard, sectionId, titleKey } from "../review/cards.js";
import { describeSections, type Item, type Section } from "../review/sections.js";
import { oldPageKeys } from "./old-views.js";
import { type Output, type PlannedFile, yearSections } from "./output.js";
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
export const pageFiles: Output = (built, manifest) => {
  const { categories } = built;
  const { facts, site, year } = built.input;
  if (!site.settings.pages || manifest.categories.length === 0) return { files: [] };
  const sections = yearSections(built, manifest.categories);
  const records = [...manifest.categories];
  const pages: Page[] = [];
  for (const section of sections) {
    const { record, number } = section;
    if (!categories.some((category) => category.record.name === record.name)) continue;
    const items = section.items.map((item) => ({
      ...item,
      page: locate(site, entryName(year, record, item)),
    }));
    pages.push(...entryPages(facts, manifest, { ...section, items }));
    records[number] = {
      ...record,
      entries: record.entries.map((entry, at) => ({ ...entry, page: items[at]?.page })),
    };
  }
  const lastDate = lastPastDate(manifest, sections);
  pages.push({ ...yearPage(facts, manifest, sections), date: lastDate });

  const index = locate(site, "index");
  return {
    files: pages.map(({ date, ...page }) =>
      pageFile(facts, { ...page, date: isLater(date, lastDate) ? lastDate : date }),
    ),
    manifest: { ...manifest, page: locate(site, `${year}/index`), index, categories: records },
    warnings: setupWarnings(facts),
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
export function indexPage(facts: SiteFacts, manifests: Manifest[]): PlannedFile {
  const { review } = facts.templates.words;
  const image = manifests
    .flatMap((manifest) => (manifest.page && findShareImage(facts.site, manifest)) || [])
    .at(-1);
  return pageFile(facts, { name: "index", view: "years.html", title: review, description: review, image });
}

function locate(site: SiteInfo, name: string): PageRecord {
  const base = site.settings.pages_url.replace(/^\/|\/$/g, "");
  return {
    file: `${site.collection ?? base}/${name}.html`,
    url: `/${base}/${name}/`.replace(/\/index\/$/, "/"),
  };
}

/** The suffix is always there, so that an address doesn't change when another entry gets the same title. */
const entryName = (year: number, { name }: CategoryRecord, { id, title, day }: Item) =>
  `${year}/${slug(name) || "entries"}/${slug(title) || day}-${digest(name + id).slice(0, 8)}`;

/** A number that is too short to be a year. */
const PART_NUMBER = /(?<!\p{Nd})\p{Nd}{1,3}(?!\p{Nd})/u;

/** Each page carries its own values, so that Jekyll has nothing to look up. */
function entryPages({ site, templates }: SiteFacts, manifest: Manifest, section: Section): Page[] {
  const { year } = manifest;
  const { record, items } = section;
  const built = items.map((item) => ({ item, card: buildCard(year, section, item) }));
  const links = built.map(({ card: { url, title, subtitle, date, year, month, day } }) =>
    title ? { url, title, subtitle } : { url, date, year, month, day },
  );
  const titles = new Map<string, number>();
  for (const { title } of items) titles.set(title, (titles.get(title) ?? 0) + 1);
  // A subtitle that tells entries apart, such as "Season 2", belongs in the title.
  const fullTitle = ({ title, subtitle }: Item) =>
    subtitle && (titles.get(title) !== 1 || PART_NUMBER.test(subtitle)) ? `${title}: ${subtitle}` : title;
  return built.map(({ item, card }, at) => {
    const title = item.title ? fullTitle(item) : (card.title ?? dateInWords(templates.words, item.day));
    return {
      name: entryName(year, record, item),
      view: "entry.html",
      title,
      description: item.description || item.subtitle || title,
      date: item.creationDate,
      image: item.cover ? `${record.photosDir}/${item.cover.file}` : findShareImage(site, manifest),
      dayone: {
        year,
        ...oldPageKeys(templates, record, item),
        index_url: locate(site, "index").url,
        year_url: locate(site, `${year}/index`).url,
        section_id: sectionId(year, section),
        namesakes: item.title ? titleKey(item.title) : undefined,
        card: { ...card, excerpt: undefined, more: undefined },
        previous: links[at - 1],
        next: links[at + 1],
      },
    };
  });
}

function yearPage({ site, templates }: SiteFacts, manifest: Manifest, sections: Section[]): Page {
  const { year } = manifest;
  const { review } = templates.words;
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
function pageFile({ site, templates }: SiteFacts, page: Page): PlannedFile {
  const { name, view, title, description, date, image, dayone } = page;
  const { file, url } = locate(site, name);
  const titled = templates.layoutHasHeading && { titled: true };
  const keys = {
    layout: site.settings.pages_layout,
    // Minima puts every ordinary page that has a title in its menu. A collection's pages stay out.
    ...(site.collection && { title: forAnyLayout(title) }),
    ...(site.collection && date && { date }),
    permalink: url,
    description: forAnyLayout(excerpt(description, 160)),
    ...(image && { image: `/${image}` }),
    ...((dayone || titled) && { dayone: { ...dayone, ...titled } }),
  };
  const lines = Object.entries(keys).map(([key, value]) => `${key}: ${jekyllJson(value, 0)}`);
  const text = ["---", PAGE_MARK, ...lines, "---", "", `{% include dayone/${view} %}`, ""].join("\n");
  return { path: site.inSource(file), text };
}

function setupWarnings({ site, templates }: SiteFacts): Problem[] {
  const hint = `Run: ${site.command("init")}`;
  if (!templates.hasEntryView) {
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
