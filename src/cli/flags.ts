export const FLAGS = {
  "dry-run": { type: "boolean", help: "show what would change, and change nothing" },
  category: { type: "string", value: "NAME", help: "only this category" },
  strict: { type: "boolean", help: "fail on warnings, and write nothing" },
  unpack: { type: "boolean", help: "also write each zip's files to DayOne exports/.unpacked/" },
  watch: { type: "boolean", help: "run again when an export, a modifier or a setting changes" },
  diff: { type: "boolean", help: "print the public text that changes" },
  app: { type: "boolean", help: "read the Mac app's own database" },
  merge: { type: "boolean", help: "keep filed entries that the source lacks" },
  port: { type: "string", value: "N", help: "listen on this port (default: a free one)" },
  "no-open": { type: "boolean", help: "print the address, and open no browser" },
  staged: { type: "boolean", help: "judge what git is about to commit" },
  update: { type: "boolean", help: "refresh the views, the workflow and the copy of this tool" },
  "no-hook": { type: "boolean", help: "add no guard to git's hooks" },
  "no-workflow": { type: "boolean", help: "add no GitHub Pages workflow" },
  site: { type: "string", value: "DIR", help: "the site's folder (default: the current folder)" },
  json: { type: "boolean", help: "print the report as JSON" },
  quiet: { type: "boolean", short: "q", help: "print only warnings and errors" },
  help: { type: "boolean", short: "h", help: "show this help" },
  version: { type: "boolean", help: "show the version" },
} as const;

export type Flag = keyof typeof FLAGS;

export const COMMON: Flag[] = ["site", "json", "quiet", "help", "version"];

export type Flags = { [F in Flag]?: (typeof FLAGS)[F]["type"] extends "string" ? string : boolean };
