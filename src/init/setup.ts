import { join } from "node:path";
import fs from "fs-extra";
import type { Repository } from "../git/repository.js";
import { PACKAGE_ROOT } from "../package.js";
import type { Site } from "../site/site.js";

export interface InitOptions {
  /** The year to make an exports folder for. Default: this one. */
  year?: number;
  dryRun?: boolean;
  update?: boolean;
  hook: boolean;
  workflow: boolean;
}

/** One thing that `init` adds. All are planned before any is carried out. */
export interface Addition {
  /** Relative to the site. */
  file: string;
  action: "create" | "update";
  what: string;
  apply(): void;
}

export const TEMPLATES = join(PACKAGE_ROOT, "templates");

export const template = (name: string) =>
  fs.readFileSync(join(TEMPLATES, name), "utf8").replaceAll("\r\n", "\n");

/** What the parts of `init` share: the site, and the lists that they add to. */
export class Setup {
  readonly additions: Addition[] = [];
  /** What is left for the author to do. */
  readonly notes: string[] = [];

  constructor(
    readonly site: Site,
    readonly repository: Repository | undefined,
    readonly options: InitOptions,
  ) {}

  text(file: string): string | undefined {
    return this.site.disk.read(file)?.toString();
  }

  /** Plans a file's new content. `absolute` is for the hook and the workflow, which may lie above the site. */
  write(
    file: string,
    what: string,
    content: string | Buffer,
    absolute = this.site.disk.resolve(file),
    mode?: number,
  ) {
    const old = fs.statSync(absolute, { throwIfNoEntry: false });
    const apply = () => {
      // By way of a copy, so that a full disk can't cut the author's file short.
      const part = `${absolute}.${process.pid}.part`;
      try {
        fs.outputFileSync(part, content, { mode: old?.mode ?? mode, flag: "wx" });
        fs.renameSync(part, absolute);
      } finally {
        fs.removeSync(part);
      }
    };
    this.additions.push({ file, action: old ? "update" : "create", what, apply });
  }
}

export const lineEndOf = (text: string) => (text.includes("\r\n") ? "\r\n" : "\n");

/** Lines to put at the end of a text, in its own line ends, after a blank line. */
export function appendix(text: string, lines: string[]): string {
  const gap = text.trim() === "" || /\n\r?\n$/.test(text) ? [] : text.endsWith("\n") ? [""] : ["", ""];
  return [...gap, ...lines, ""].join(lineEndOf(text));
}

export const indented = (lines: string[], by = "  ") => lines.map((line) => line && by + line);
