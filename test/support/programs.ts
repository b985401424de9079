// Other people's programs, for the slow tests. They are no devDependencies, which an install from a
// git URL would fetch too.
import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";
import fs from "fs-extra";
import { shellWord } from "../../src/base/words.js";
import { fromConda } from "./conda.js";
import { md5, ROOT, site } from "./site.js";

const LIST = fs.readFileSync(join(import.meta.dirname, "programs.json"));
const FOLDER = join(ROOT, ".test-programs", md5(LIST));
const PLATFORM = `${process.platform}-${process.arch}`;

/** Installs them once. Test files run side by side, so the folder appears whole or not at all. */
function install() {
  if (fs.existsSync(FOLDER)) return;
  const part = `${FOLDER}.${process.pid}`;
  fs.outputFileSync(join(part, "package.json"), LIST);
  const flags = ["--ignore-scripts", "--no-bin-links", "--no-audit", "--prefer-offline", "--loglevel=error"];
  try {
    execFileSync("npm", ["install", "--prefix", ".", ...flags], { cwd: part });
    if (!fs.existsSync(FOLDER)) fs.renameSync(part, FOLDER);
  } finally {
    fs.removeSync(part);
  }
}

const at = (path) => join(FOLDER, "node_modules", path);

const PROGRAMS = {
  husky: { husky: ["node", at("husky/bin.js")] },
  lefthook: { lefthook: [at(`lefthook-${PLATFORM}/bin/lefthook`)] },
  "simple-git-hooks": { "simple-git-hooks": ["node", at("simple-git-hooks/cli.js")] },
  "npm 10": { npm: ["node", at("npm10/bin/npm-cli.js")] },
  "npm 11": { npm: ["node", at("npm11/bin/npm-cli.js")] },
  // It needs a later Node than the project does.
  get "npm 12"() {
    const node = fromConda("node");
    return { npm: [node, at("npm12/bin/npm-cli.js")], node: [node] };
  },
  pnpm: { pnpm: [at(`@pnpm/exe.${PLATFORM}/pnpm`)] },
  "yarn 1": { yarn: ["node", at("yarn1/bin/yarn.js")] },
  "yarn 4": { yarn: ["node", at("yarn4/bin/yarn.js")] },
};

/** A PATH on which these programs come first. */
export function pathWith(...names) {
  install();
  const bin = site();
  for (const [name, words] of names.flatMap((program) => Object.entries(PROGRAMS[program]))) {
    const script = `#!/bin/sh\nexec ${words.map(shellWord).join(" ")} "$@"\n`;
    fs.writeFileSync(bin.path(name), script, { mode: 0o755 });
  }
  return bin.dir + delimiter + process.env.PATH;
}
