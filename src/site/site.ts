import { readdirSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { Repository } from "../git/repository.js";
import { type Config, readConfig } from "./config.js";
import { DiskFiles, type SiteFiles } from "./files.js";
import type { CategoryFile } from "./names.js";
import { Commands } from "./package-manager.js";
import { CONFIG_FILES, type PathKind } from "./paths.js";
import { normalizePath, SiteInfo, type SitePlace } from "./site-info.js";

/** A site with access to its files. */
export class Site extends SiteInfo {
  /** Exports are always read from `disk`. Everything else is read from `files`, which may be git's index. */
  constructor(
    readonly disk: DiskFiles,
    readonly files: SiteFiles = disk,
    config: Config = readConfig(CONFIG_FILES.some((name) => files.has(name)) ? files : disk),
  ) {
    super(config, findPlace(disk.root, config));
  }

  static at(root: string): Site {
    return new Site(new DiskFiles(root));
  }

  /** The same site for the stages that may read no file. */
  get info(): SiteInfo {
    return new SiteInfo(this.config, this.place);
  }

  /** The files of one kind in a year's folder, or in another folder, each with the category in its name. */
  categoryFiles(year: number, kind: PathKind, dir = this.data.of(year)): CategoryFile[] {
    return this.files.list(dir).flatMap((name) => {
      const file = `${dir}/${name}`;
      const info = this.classify(file);
      return info.kind === kind && info.category ? { name: info.category, file } : [];
    });
  }
}

function findPlace(root: string, { jekyll, settings }: Config): SitePlace {
  const given = typeof jekyll.source === "string" && jekyll.source ? jekyll.source : ".";
  const source = normalizePath(isAbsolute(given) ? relative(root, given) : given);
  const photos = withExistingCase(root, normalizePath(source, settings.photos_dir));
  return { source, photos, commands: Commands.at(root) };
}

/**
 * Spells a folder's path as it already is on disk. On a disk that ignores letter case, a file for
 * `assets/images` lands in `assets/Images`, and git and the web server know it only by that name. We do the
 * same on every disk, so that every clone gives the same bytes.
 */
function withExistingCase(root: string, pattern: string): string {
  const parts = pattern.split("/");
  const fixed = parts.findIndex((part) => part.includes(":year"));
  const above = parts.slice(0, fixed < 0 ? parts.length : fixed);
  const spelled: string[] = [];
  for (const part of above) {
    const names = namesIn([root, ...spelled].join("/"));
    const other = names.find((name) => name.toLowerCase() === part.toLowerCase());
    spelled.push(names.includes(part) ? part : (other ?? part));
  }
  if (spelled.join() === above.join() || isTracked(root, above.join("/"))) return pattern;
  return [...spelled, ...parts.slice(above.length)].join("/");
}

function namesIn(dir: string): string[] {
  try {
    return readdirSync(dir).sort();
  } catch {
    return [];
  }
}

/** git can track both spellings, although such a disk shows only one. */
function isTracked(root: string, dir: string): boolean {
  const repository = Repository.around(root);
  return Boolean(repository?.ask("ls-files", "--", `:(literal)${repository.prefix}${dir}/`));
}
