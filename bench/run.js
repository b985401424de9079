// npm run bench [case...]: times the installed binary beside its baselines. Needs git, unzip, Jekyll and 10 GB of disk.
import { tmpdir } from "node:os";
import { join } from "node:path";
import fs from "fs-extra";
import { chooserCase, previewCase } from "./curate.js";
import { makeDiary, makeHeicSite, makeRepeatedDiary, makeSite, PICTURES, removeOutputs } from "./data.js";
import { firstLoads } from "./first-load.js";
import { importCase } from "./import.js";
import { jekyllCases } from "./jekyll.js";
import { compare, run } from "./measure.js";
import { ruleCases } from "./rules.js";
import { heading, row } from "./table.js";

const ROOT = join(import.meta.dirname, "..");
const work = fs.mkdtempSync(join(tmpdir(), "dayone-bench-"));
const site = `${work}/site`;
const tool = `${work}/node_modules/.bin/dayone-jekyll`;
const sh = (cwd, ...command) => run({ cwd, command }).stdout;

/** Writing out the last run's files is no part of the next run's time. */
const settle = () => sh(work, "sync");

function commitAll(dir) {
  const author = ["-c", "user.name=Bench", "-c", "user.email=bench@example.com"];
  sh(dir, "git", "add", "-A");
  sh(dir, "git", ...author, "commit", "--no-verify", "-qm", "Add");
}

const configure = (dir, settings = "") =>
  fs.writeFileSync(`${dir}/_config.yml`, `title: A reading life\ntheme: minima\n${settings}`);

/** As an author has it: in git, and set up by `init`. Each case then writes its own settings. */
function inGit(dir) {
  configure(dir);
  sh(dir, "git", "init", "-q");
  sh(dir, tool, "init", "--no-workflow");
  commitAll(dir);
}

const firstRun = (cwd, settings = "") => ({
  cwd,
  command: [tool, "process"],
  before() {
    removeOutputs(cwd);
    settle();
    configure(cwd, settings);
  },
});

const into = (dir, command) => ({
  command,
  before() {
    fs.emptyDirSync(dir);
    settle();
  },
});

const unzip = (zips, dir) =>
  into(dir, ["sh", "-c", 'for zip; do unzip -qo "$zip" -d "$0"; done', dir, ...zips]);
const bareNode = { command: ["node", "-e", "0"] };

const nextRun = (command, before) => ({ cwd: site, command: [tool, command], before });

const RESIZING = "dayone: { max_photo_size: 1600, thumbnails: true }";

const CASES = {
  first: {
    label: "site, first run",
    beside: "`unzip`",
    measure: (zips) => compare(firstRun(site), unzip(zips, `${work}/unzipped`), 11),
  },

  unchanged: {
    label: "site, nothing changed",
    beside: "`node -e 0`",
    measure() {
      run(firstRun(site));
      settle();
      return compare(nextRun("process"), bareNode, 61);
    },
  },

  hook: {
    label: "`hook`, a commit of one post",
    beside: "`node -e 0`",
    measure() {
      run(firstRun(site));
      commitAll(site);
      fs.outputFileSync(`${site}/_posts/2022-12-31-post.md`, "A post, staged.\n");
      sh(site, "git", "add", "_posts");
      settle();
      const result = compare(nextRun("hook"), bareNode, 61);
      // With this commit, the other cases' first runs would restore the deleted files from git.
      sh(site, "git", "reset", "-q", "--hard", "HEAD~");
      return result;
    },
  },

  modifier: {
    label: "site, one modifier edited",
    beside: "our first run",
    measure() {
      run(firstRun(site));
      const rules = [{ match: { starred: false }, set: { subtitle: "Edited" } }];
      const edit = () => {
        fs.writeJsonSync(`${site}/_data/2017/List-0-modifier.json`, { rules });
        settle();
      };
      return compare(nextRun("process", edit), firstRun(site), 11);
    },
  },

  resize: {
    label: "site, resizing and thumbnails",
    beside: "eleventy-img",
    measure(zips) {
      const [unzipped, out] = [`${work}/unzipped`, `${work}/eleventy`];
      run(unzip(zips, unzipped));
      const eleventy = into(out, ["node", `${ROOT}/bench/eleventy.js`, `${unzipped}/photos`, out]);
      return compare(firstRun(site, RESIZING), eleventy, 3);
    },
  },

  ...ruleCases(work, tool),

  ...jekyllCases(work, tool),

  import: importCase(work, tool),

  chooser: chooserCase(work, tool),

  preview: previewCase(work, tool),

  heic: {
    label: "eight HEICs of 48 megapixels",
    beside: "one",
    measure() {
      const [eight, one] = [8, 1].map((count) => {
        makeHeicSite(`${work}/heic-${count}`, count);
        return firstRun(`${work}/heic-${count}`, RESIZING);
      });
      return compare(eight, one, 1);
    },
  },

  diary: {
    label: "diary, one year",
    beside: "that year exported alone",
    measure() {
      const [whole, year] = [`${work}/diary`, `${work}/year`];
      const { size } = fs.statSync(makeDiary(whole, year));
      for (const dir of [whole, year]) inGit(dir);
      const result = compare(firstRun(whole), firstRun(year), 7);
      for (const dir of [whole, year]) fs.removeSync(dir);
      return { ...result, label: `diary of ${(size / 1e9).toFixed(1)} GB, one year` };
    },
  },

  repeated: {
    label: "a diary of 15 years in each year's folder",
    beside: "the same entries, exported year by year",
    measure() {
      const dirs = [`${work}/repeated`, `${work}/split`];
      makeRepeatedDiary(...dirs);
      for (const dir of dirs) inGit(dir);
      return compare(...dirs.map((dir) => firstRun(dir)), 1);
    },
  },

  tenfold: {
    label: "ten times the site",
    beside: "the site",
    measure() {
      const large = `${work}/large`;
      makeSite(large, 10);
      inGit(large);
      return compare(firstRun(large), firstRun(site), 5);
    },
  },
};

/** The page weights have a table of their own. */
const ALL = [...Object.keys(CASES), "load"];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;

try {
  if (names.some((name) => !ALL.includes(name))) {
    console.error(`The cases are: ${ALL.join(", ")}.`);
    process.exitCode = 2;
  } else {
    const [{ filename }] = JSON.parse(sh(ROOT, "npm", "pack", "--json", "--pack-destination", work));
    sh(work, "npm", "install", "--prefix", ".", "--prefer-offline", "--no-audit", `./${filename}`);
    const zips = makeSite(site);
    inGit(site);
    console.log(heading(PICTURES));
    for (const name of names.filter((name) => name in CASES))
      for (const result of [await CASES[name].measure(zips)].flat())
        console.log(row({ ...CASES[name], ...result }));
    if (names.includes("load")) console.log(await firstLoads(work, tool));
  }
} finally {
  fs.removeSync(work);
}
