import { isAbsolute, posix, relative } from "node:path";
import { isRecord } from "../text/json.js";
import { CONFIG_FILES, type Config, readConfig } from "./config.js";
import { DiskFiles, type SiteFiles } from "./files.js";
import { asSpelled } from "./letter-case.js";
import { commandIn, processCommandIn } from "./package-manager.js";
import type { Settings } from "./settings.js";

/** Not "dayone": in Liquid, a collection would hide the settings of the same name from the views. */
export const COLLECTION = "dayone_pages";

/** A path from the settings, relative and with forward slashes. */
const tidy = (...parts: string[]) => posix.join(".", ...parts.map((part) => part.replaceAll("\\", "/")), ".");

/** A folder's path with `:year` in it. */
export class YearPattern {
  private readonly matcher: RegExp;

  constructor(readonly pattern: string) {
    const literal = pattern.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
    this.matcher = new RegExp(`^${literal.replaceAll(":year", "([1-9]\\d{3})")}/(?<rest>.*)$`, "s");
  }

  of(year: number): string {
    return this.pattern.replaceAll(":year", String(year));
  }

  /** The folder above the years. */
  get base(): string {
    return tidy(this.pattern.replace(/[^/]*:year.*/s, ""));
  }

  /** The year whose folder holds a path, and the rest of the path. */
  split(path: string): { year: number; rest: string } | undefined {
    const found = this.matcher.exec(path);
    return found ? { year: Number(found[1]), rest: found.groups?.rest ?? "" } : undefined;
  }

  years(files: SiteFiles): number[] {
    const candidates = files.list(this.base).flatMap((name) => name.match(/(?<!\d)[1-9]\d{3}(?!\d)/g) ?? []);
    return candidates.map(Number).filter((year) => files.list(this.of(year)).length > 0);
  }
}

/** A site's settings, and where its files are. */
export class Site {
  readonly settings: Settings;
  /** Jekyll's source folder, to which the other settings are relative. */
  readonly source: string;
  readonly jekyllData: string;
  readonly data: YearPattern;
  readonly photos: YearPattern;
  readonly views: string;

  /** Exports always come from `disk`; all else from `files`, which may be git's index. */
  constructor(
    readonly disk: DiskFiles,
    readonly files: SiteFiles = disk,
    readonly config: Config = readConfig(CONFIG_FILES.some((name) => files.has(name)) ? files : disk),
  ) {
    const source = this.jekyll("source", ".");
    this.settings = config.settings;
    this.source = tidy(isAbsolute(source) ? relative(disk.root, source) : source);
    const jekyllData = this.jekyll("data_dir", "_data");
    this.jekyllData = this.inSource(jekyllData);
    this.data = new YearPattern(this.inSource(this.settings.data_dir ?? `${jekyllData}/:year`));
    this.photos = new YearPattern(asSpelled(disk.root, this.inSource(this.settings.photos_dir)));
    this.views = this.inSource(this.jekyll("includes_dir", "_includes"), "dayone");
  }

  static at(root: string): Site {
    return new Site(new DiskFiles(root));
  }

  /** One of Jekyll's own settings. */
  jekyll(key: string, fallback: string): string {
    const value = this.config.jekyll[key];
    return typeof value === "string" && value ? value : fallback;
  }

  /** One of our commands, as the site's package manager runs it. */
  command(args: string): string {
    return commandIn(this.disk.root, args);
  }

  processCommand(year?: number): string {
    return processCommandIn(this.disk.root, year);
  }

  inSource(...parts: string[]): string {
    return tidy(this.source, ...parts);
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
    return isOutput ? tidy(this.jekyll("collections_dir", "."), `_${COLLECTION}`) : undefined;
  }

  get pagesDir(): string {
    return this.inSource(this.collection ?? this.settings.pages_url);
  }

  /** Whether Jekyll copies the data folder into the built site, as it does without an underscore. */
  get servesData(): boolean {
    const base = posix.relative(this.source, this.data.base);
    const excluded = [this.config.jekyll.exclude].flat().map((item) => tidy(String(item)));
    return !/(^|\/)[_.]/.test(base) && !excluded.some((item) => `${base}/`.startsWith(`${item}/`));
  }
}
