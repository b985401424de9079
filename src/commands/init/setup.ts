import { join } from "node:path";
import fs from "fs-extra";
import { decode } from "../../base/decode.js";
import { relativePath, retryWhileLocked } from "../../base/files.js";
import { PACKAGE_ROOT } from "../../base/package.js";
import { refuse } from "../../base/problems.js";
import type { Repository } from "../../git/repository.js";
import { DiskFiles } from "../../site/files.js";
import { Commands, detectPackageManager, readPackageJson, SCRIPTS } from "../../site/package-manager.js";
import type { Site } from "../../site/site.js";

export interface InitOptions {
  /** The year to make an exports folder for. Default: this one. */
  year?: number;
  dryRun?: boolean;
  update?: boolean;
  /** False with `--no-views`, and on a site whose settings say so. */
  views: boolean;
  hook: boolean;
  workflow: boolean;
}

/** One thing that `init` adds. All are planned before any is carried out. */
export interface Addition {
  /** Relative to the site. */
  file: string;
  action: "create" | "update" | "remove";
  what: string;
  apply(): void;
}

export const TEMPLATES = join(PACKAGE_ROOT, "templates");

/** Reads a template, and replaces its placeholders, which are words in capitals. */
export function template(name: string, values: Record<string, string> = {}): string {
  const text = fs.readFileSync(join(TEMPLATES, name), "utf8").replaceAll("\r\n", "\n");
  return text.replace(/\b[A-Z]+\b/g, (word) => values[word] ?? word);
}

/** Decodes a file. UTF-8 keeps its byte-order mark, so that the mark is written back. */
function decodeKeepingMark(bytes: Buffer): string {
  const { text, encoding } = decode(bytes);
  return encoding === "UTF-8" ? bytes.toString() : text;
}

/** What the parts of `init` share: the site, and the lists that they add to. */
export class Setup {
  readonly additions: Addition[] = [];
  /** What is left for the author to do. */
  readonly notes: string[] = [];
  /** Files that a clone can't do without, relative to the site. */
  readonly toCommit = new Set<string>();
  /** Whether the site gets views for which its data must be written again. */
  needsProcess = false;
  /** The repository's top, where hooks and workflows are set up. It may lie above the site. */
  readonly top: DiskFiles;
  /** How to run our commands once the scripts have been added. */
  readonly commands: Commands;
  private readonly planned = new Map<string, { content: string | Buffer; addition: Addition }>();

  constructor(
    readonly site: Site,
    readonly repository: Repository | undefined,
    readonly options: InitOptions,
  ) {
    const { root } = site.disk;
    this.top = repository ? new DiskFiles(repository.top) : site.disk;
    this.commands = new Commands(detectPackageManager(root), {
      ...SCRIPTS,
      ...Object(readPackageJson(root).scripts),
    });
  }

  /** Whether an earlier `init` has run here. */
  get wasSetUp(): boolean {
    const { disk, views } = this.site;
    return disk.list(views).length > 0 || "dayone:process" in Object(readPackageJson(disk.root).scripts);
  }

  /** Whether some year has been converted. */
  get hasOutputs(): boolean {
    const { site } = this;
    return site.data.years(site.disk).some((year) => site.disk.has(site.manifestFile(year)));
  }

  /** A file of the site, with what is planned for it so far. */
  text(file: string): string | undefined {
    const content = this.planned.get(this.site.disk.resolve(file))?.content ?? this.site.disk.read(file);
    return content === undefined ? undefined : decodeKeepingMark(Buffer.from(content));
  }

  /** The same by absolute path; empty if it is absent. */
  bytesAt(path: string): Buffer {
    return Buffer.from(this.planned.get(path)?.content ?? (fs.existsSync(path) ? fs.readFileSync(path) : ""));
  }

  readonly textAt = (path: string): string => decodeKeepingMark(this.bytesAt(path));

  shown(path: string): string {
    return relativePath(this.site.disk.root, path);
  }

  /** Plans new content for a file of the site. */
  write(file: string, what: string, content: string | Buffer): void {
    this.writeAt(this.site.disk.resolve(file), what, content);
  }

  /** The same by absolute path. A file that several steps add to is written, and reported, once. */
  writeAt(path: string, what: string, content: string | Buffer, mode?: number): void {
    if (typeof content === "string" && decode(this.bytesAt(path)).encoding !== "UTF-8") {
      const message = "is not saved as UTF-8, so adding to it could corrupt its text.";
      refuse({ file: this.shown(path), message, hint: "Save it as UTF-8 and run again." });
    }
    const earlier = this.planned.get(path);
    if (earlier) {
      earlier.content = content;
      if (!earlier.addition.what.includes(what)) earlier.addition.what += `, ${what}`;
      return;
    }
    const old = fs.statSync(path, { throwIfNoEntry: false });
    const apply = () => replaceFile(path, plan.content, mode ?? old?.mode);
    const addition: Addition = { file: this.shown(path), action: old ? "update" : "create", what, apply };
    const plan = { content, addition };
    this.planned.set(path, plan);
    this.additions.push(addition);
  }

  /** Adds a note with lines for the author to paste. They are printed without indentation. */
  ask(request: string, lines: string[]): void {
    this.notes.push([request, "", ...lines].join("\n"));
  }
}

/** Writes a temporary file and renames it, so that a full disk can't truncate the author's file. */
export function replaceFile(path: string, content: string | Buffer, mode?: number): void {
  const part = `${path}.${process.pid}.part`;
  try {
    fs.outputFileSync(part, content, { mode, flag: "wx" });
    retryWhileLocked(() => fs.renameSync(part, path));
  } finally {
    fs.removeSync(part);
  }
}
