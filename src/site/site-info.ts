import { posix } from "node:path";
import { isRecord } from "../base/json.js";
import type { Config } from "./config.js";
import type { SiteFiles } from "./files.js";
import type { Commands } from "./package-manager.js";
import { classifyPath, type Layout, MANIFEST, type PathInfo, YEAR_DATA_FOLDER } from "./paths.js";
import type { AddressSettings } from "./review-address.js";
import type { Settings } from "./settings.js";

/** Not "dayone": in Liquid, a collection would hide the settings of the same name from the views. */
export const COLLECTION = "dayone_pages";

/** A path from the settings, relative and with forward slashes. */
export const normalizePath = (...parts: string[]) =>
  posix.join(".", ...parts.map((part) => part.replaceAll("\\", "/")), ".");

/** A folder's path in which `:year` stands for the year. */
class YearPattern {
  constructor(readonly pattern: string) {}

  of(year: number): string {
    return this.pattern.replaceAll(":year", String(year));
  }

  /** The folder above the years. */
  get base(): string {
    return normalizePath(this.pattern.replace(/[^/]*:year.*/s, ""));
  }

  years(files: SiteFiles): number[] {
    const candidates = files.list(this.base).flatMap((name) => name.match(/(?<!\d)[1-9]\d{3}(?!\d)/g) ?? []);
    return [...new Set(candidates.map(Number))].filter((year) => files.list(this.of(year)).length > 0);
  }
}

/** What the disk adds to a site's settings. */
export interface SitePlace {
  /** Jekyll's source folder, relative to the site. */
  source: string;
  /** The photo folder, with the capitals that it has on disk. */
  photos: string;
  commands: Commands;
}

/** A site's settings, where its files belong, and how its commands are run. It reads no file. */
export class SiteInfo {
  readonly settings: Settings;
  /** Jekyll's source folder, to which the other settings are relative. */
  readonly source: string;
  readonly jekyllData: string;
  readonly data: YearPattern;
  readonly photos: YearPattern;
  readonly views: string;
  /** Where `curate` keeps the images that its rules name. The underscore keeps Jekyll from serving them. */
  readonly covers: YearPattern;
  readonly layout: Layout;

  constructor(
    readonly config: Config,
    protected readonly place: SitePlace,
  ) {
    this.settings = config.settings;
    this.source = place.source;
    const jekyllData = this.jekyll("data_dir", "_data");
    this.jekyllData = this.inSource(jekyllData);
    this.data = new YearPattern(this.inSource(this.settings.data_dir ?? `${jekyllData}/:year`));
    this.photos = new YearPattern(place.photos);
    this.views = this.inSource(this.jekyll("includes_dir", "_includes"), "dayone");
    this.covers = new YearPattern(this.inSource("_dayone_covers/:year"));
    this.layout = {
      data: this.data.pattern,
      photos: this.photos.pattern,
      pages: `${this.pagesDir}/:year`,
      covers: this.covers.pattern,
    };
  }

  classify(path: string): PathInfo {
    return classifyPath(path, this.layout);
  }

  manifestFile(year: number): string {
    return `${this.data.of(year)}/${MANIFEST}`;
  }

  yearDataFile(year: number): string {
    return `${this.jekyllData}/${YEAR_DATA_FOLDER}/${year}.json`;
  }

  /** One of Jekyll's own settings. */
  jekyll(key: string, fallback: string): string {
    const value = this.config.jekyll[key];
    return typeof value === "string" && value ? value : fallback;
  }

  get commands(): Commands {
    return this.place.commands;
  }

  /** One of our commands, as the site's package manager runs it. */
  command(args: string): string {
    return this.commands.run(args);
  }

  processCommand(year?: number): string {
    return this.commands.process(year);
  }

  inSource(...parts: string[]): string {
    return normalizePath(this.source, ...parts);
  }

  processedFile(year: number, category: string): string {
    return `${this.data.of(year)}/${category}-processed.json`;
  }

  fullFile(year: number, category: string): string {
    return `${this.data.of(year)}/${category}-full.json`;
  }

  /** A year's photo folder as the manifest has it: relative to the source, like its address. */
  photosDir(year: number): string {
    return posix.relative(this.source, this.photos.of(year)) || ".";
  }

  /** The folder of our collection, relative to the source, if the site outputs one. */
  get collection(): string | undefined {
    const { collections } = this.config.jekyll;
    const ours = isRecord(collections) && collections[COLLECTION];
    const isOutput = isRecord(ours) && ours.output === true;
    return isOutput ? normalizePath(this.jekyll("collections_dir", "."), `_${COLLECTION}`) : undefined;
  }

  get pagesDir(): string {
    return this.inSource(this.collection ?? this.settings.pages_url);
  }

  get addresses(): AddressSettings {
    const { collections, defaults } = this.config.jekyll;
    const forPosts = [defaults]
      .flat()
      .findLast((one) => Object(one).scope?.type === "posts" && Object(one).values?.permalink);
    const own = Object(forPosts).values?.permalink ?? Object(collections).posts?.permalink;
    const base = this.jekyll("baseurl", "").replace(/^\/*(?=.)/, "/");
    return {
      // Without a url, this is where `jekyll serve` shows the site.
      root: (this.jekyll("url", "http://localhost:4000").replace(/\/$/, "") + base).replace(/\/$/, ""),
      postsDir: this.inSource(this.jekyll("collections_dir", "."), "_posts"),
      permalink: typeof own === "string" ? own : this.jekyll("permalink", "date"),
      pagesUrl: this.settings.pages ? `/${this.settings.pages_url.replace(/^\/|\/$/g, "")}` : undefined,
    };
  }

  /** Whether Jekyll copies the data folder into the built site, as it does without an underscore. */
  get servesData(): boolean {
    const base = posix.relative(this.source, this.data.base);
    const excluded = [this.config.jekyll.exclude].flat().map((item) => normalizePath(String(item)));
    return !/(^|\/)[_.]/.test(base) && !excluded.some((item) => `${base}/`.startsWith(`${item}/`));
  }
}
