import { spawn, spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { expect } from "vitest";
import { journalJson, md5, uuidOf } from "../../fixtures/make/journal.js";
import { zip } from "../../fixtures/make/zip.js";
import { processYear } from "../../src/index.js";
import { callCli } from "./cli.js";

export { journalJson, md5, zip };

export const ROOT = join(import.meta.dirname, "../..");
export const CLI = join(ROOT, "dist/cli.cjs");
export const EXPORTS = "_data/2022/DayOne exports";
export const BOOKS = `${EXPORTS}/Books.zip`;
export const MODIFIER = "_data/2022/Books-modifier.json";
export const PROCESSED = "_data/2022/Books-processed.json";
export const MANIFEST = "_data/2022/dayone-manifest.json";
export const YEAR_DATA = "_data/dayone_years/2022.json";
export const PHOTOS = "assets/images/posts/year-in-review/2022/day-one-exports";

const folders = [];

export function tempFolder() {
  // The real path, because macOS's temporary folder is a link, and Windows may shorten its name.
  folders.push(fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "dayone-test-"))));
  return folders.at(-1);
}

export function removeFolders() {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** An entry of 2022. `day` is its month and day. */
export const entry = (text, { day = "03-07", ...more } = {}) => ({
  uuid: uuidOf(text + day),
  creationDate: `2022-${day}T12:00:00Z`,
  timeZone: "Europe/London",
  text,
  ...more,
});

/** An image as an export has it: the record, the reference, the zip's member, and the published name. */
export function photo(bytes, type = "jpeg", identifier = uuidOf(bytes)) {
  const name = `${md5(bytes)}.${type}`;
  const record = { identifier, md5: md5(bytes), type, orderInEntry: 0 };
  return {
    bytes,
    name,
    record,
    ref: `![](dayone-moment://${identifier})`,
    member: { [`photos/${name}`]: bytes },
  };
}

export const pictured = (title, shown, more) =>
  entry(`# ${title}\n\n${shown.ref}`, { photos: [shown.record], ...more });

/** `date` is the local time of the export. Without it, all exports have the same, so none is known to be newer. */
export const exportOf = (entries, photos = [], name = "Journal", date = "2024-01-01T00:00:00") =>
  zip(Object.assign({ [`${name}.json`]: journalJson(entries) }, ...photos.map(({ member }) => member)), {
    date,
  });

export const rules = (...list) => JSON.stringify({ rules: list }, null, 2);

const toWords = (args) => (Array.isArray(args) ? args : args.split(" "));

export class TestSite {
  constructor(files = {}, dir = tempFolder()) {
    this.dir = dir;
    fs.ensureDirSync(dir);
    this.write(files);
  }

  path(file) {
    return join(this.dir, file);
  }

  /** null removes a file. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) fs.removeSync(this.path(file));
      else fs.outputFileSync(this.path(file), content);
    }
    return this;
  }

  has(file) {
    return fs.existsSync(this.path(file));
  }

  bytes(file) {
    return fs.readFileSync(this.path(file));
  }

  text(file) {
    return this.bytes(file).toString();
  }

  json(file) {
    return JSON.parse(this.text(file));
  }

  entries(category = "Books", year = 2022) {
    return this.json(`_data/${year}/${category}-processed.json`).entries;
  }

  titles(category) {
    return this.entries(category).map(({ title }) => title);
  }

  photos(dir = PHOTOS) {
    return this.has(dir) ? fs.readdirSync(this.path(dir)).sort() : [];
  }

  files(dir = "") {
    return fs.readdirSync(this.path(dir), { withFileTypes: true }).flatMap((item) => {
      const path = dir ? `${dir}/${item.name}` : item.name;
      return item.name === ".git" ? [] : item.isDirectory() ? this.files(path) : item.isFile() ? path : [];
    });
  }

  /** A digest of every file that `skip` doesn't match. */
  tree(skip = /^$/) {
    const files = this.files().filter((file) => !skip.test(file));
    return Object.fromEntries(files.map((file) => [file, md5(this.bytes(file))]));
  }

  outputs() {
    return this.tree(
      /^\.dayone-jekyll|exports\/.*\.(zip|json)$|one exports\/|\.zip$|-modifier\.json$|^_config/i,
    );
  }

  /** The outputs, apart from the exports' dates. */
  withoutDates() {
    const outputs = Object.entries(this.outputs()).flatMap(([file, digest]) => {
      if (!file.endsWith("/dayone-manifest.json")) return [[file, digest]];
      const { exported: _, ...manifest } = this.json(file);
      return manifest.categories.length > 0 ? [[file, manifest]] : [];
    });
    return Object.fromEntries(outputs);
  }

  /** The outputs, apart from what the manifest remembers of earlier runs. */
  withoutHistory() {
    const { history: _, exported: __, ...manifest } = this.json(MANIFEST);
    return { ...this.outputs(), [MANIFEST]: manifest };
  }

  /** Shows a rewrite even where the bytes stay the same. */
  stamps() {
    return Object.fromEntries(this.files().map((file) => [file, fs.statSync(this.path(file)).ctimeMs]));
  }

  /** Through the library. */
  process(options, year = 2022) {
    return processYear(year, { site: this.dir, ...options });
  }

  async publish(options, year) {
    const report = await this.process(options, year);
    expect(report.errors).toEqual([]);
    return report;
  }

  /** Expects a run that fails with one message and changes nothing, and gives that message. */
  async refusal(options, year) {
    const before = this.tree();
    const { ok, errors } = await this.process(options, year);
    expect(errors).toHaveLength(1);
    expect(ok).toBe(false);
    expect(errors[0].message).not.toContain("unexpected");
    expect(errors[0].hint).toBeTruthy();
    expect(this.tree()).toEqual(before);
    return said(errors);
  }

  run(command, args, env = {}) {
    const options = { cwd: this.dir, encoding: "utf8", env: { ...process.env, ...env }, maxBuffer: Infinity };
    // On Windows, npm is a batch file, which only a shell can start.
    const shell = command === "npm" && process.platform === "win32";
    const { status, stdout, stderr } = spawnSync(command, args, { ...options, shell });
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** The command line, as a function. */
  cli(args, env) {
    return callCli(this.dir, toWords(args), env);
  }

  /** The built binary, for a test that needs a process of its own. */
  binary(args, env) {
    return this.run(process.execPath, [CLI, ...toWords(args)], env);
  }

  start(args, env = {}) {
    const child = spawn(process.execPath, [CLI, ...args.split(" ")], {
      cwd: this.dir,
      env: { ...process.env, ...env },
    });
    const running = { child, output: "", ended: new Promise((resolve) => child.on("close", resolve)) };
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        running.output += chunk;
      });
    }
    return running;
  }

  /** A command that must succeed. */
  must(command, ...args) {
    const { status, stdout, output } = this.run(command, args);
    expect(status, output).toBe(0);
    return stdout;
  }

  git(...args) {
    return this.must("git", ...args);
  }

  gitInit() {
    this.git("init", "-q", "-b", "main");
    return this;
  }

  /** Commits what is staged, if the hook lets it. This calls the hook as a function, which git would start. */
  async commit() {
    const checked = await this.cli("hook");
    if (checked.status === 0) this.git("commit", "-qm", "Change", "--allow-empty", "--no-verify");
    return checked;
  }

  commitAll() {
    this.git("add", "-A");
    return this.commit();
  }
}

export const site = (files) => new TestSite(files);

/** Makes a site once. The function that it returns gives a copy of it, which is much quicker. */
export function prepared(make) {
  let files;
  const read = ({ dir }) =>
    fs.readdirSync(dir, { recursive: true }).map((path) => {
      const stats = fs.statSync(join(dir, path));
      return { path, mode: stats.mode, bytes: stats.isFile() && fs.readFileSync(join(dir, path)) };
    });
  return async () => {
    files ??= read(await make());
    const copy = site();
    for (const { path, mode, bytes } of files) {
      if (bytes) fs.writeFileSync(copy.path(path), bytes, { mode });
      else fs.mkdirSync(copy.path(path));
    }
    return copy;
  };
}

export const books = (entries, photos, more) => site({ [BOOKS]: exportOf(entries, photos), ...more });

export function sampleSite() {
  const copy = site();
  fs.copySync(join(ROOT, "fixtures/site"), copy.dir);
  fs.copySync(join(ROOT, "templates/views"), copy.path("_includes/dayone"));
  return copy;
}

/** A repository of the checkout as it stands, without anything installed or built. */
export function sourceRepository() {
  const source = site().gitInit();
  const files = new TestSite({}, ROOT).git("ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter((name) => name && fs.existsSync(`${ROOT}/${name}`)))
    fs.copySync(`${ROOT}/${file}`, source.path(file));
  source.git("add", "-A");
  source.git("commit", "-qm", "Source");
  return source;
}

/** Problems as one text. */
export const said = (problems) =>
  problems
    .map(({ file = "", line, message, hint }) => `${file}${line ? `:${line}` : ""} ${message} ${hint}`)
    .join("\n");

/** A script that Node runs by itself. Node 20 loads no .ts file, so the address holds the text. */
export const scriptUrl = (file) =>
  `data:text/javascript,${encodeURIComponent(fs.readFileSync(join(ROOT, "test", file), "utf8"))}`;

/** Preloads one of the scripts in `spies/` into the binary. */
export const spy = (name) => ({ NODE_OPTIONS: `--import ${scriptUrl(`support/spies/${name}.ts`)}` });
