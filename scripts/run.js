// `npm run dayone` and `npm run dayone:process` in this checkout: on ./_data if there is one, or else on a copy of the sample site.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "./ready.js";

const COPY = ".sample-site";
const args = process.argv.slice(2);
const namesSite = process.env.npm_config_site || args.some((arg) => /^--site(=|$)/.test(arg));
const usesSample = !namesSite && !existsSync(join(root, "_data"));

if (usesSample && !existsSync(join(root, COPY))) {
  cpSync(join(root, "fixtures/site"), join(root, COPY), { recursive: true });
  cpSync(join(root, "templates/views"), join(root, COPY, "_includes/dayone"), { recursive: true });
}
if (usesSample)
  console.error(`There is no ./_data, so this runs on a copy of the sample site, in ${COPY}/.\n`);
const call = [join(root, "dist/cli.cjs"), ...args, ...(usesSample ? ["--site", COPY] : [])];
const { status } = spawnSync(process.execPath, call, { cwd: root, stdio: "inherit" });
if (usesSample && args[0] === "process" && status !== 2)
  console.error(`\nThe results go to ${COPY}/_data/2022/ and ${COPY}/assets/images/posts/year-in-review/.`);
process.exitCode = status ?? 1;
