// Builds the library with tsc, and the binary as two bundles: a small one that can answer from the
// cache, and the engine, which it loads only when there is work.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });

const shared = {
  bundle: true,
  platform: "node",
  target: "node20.15",
  // CommonJS starts faster than ES modules.
  format: "cjs",
  mainFields: ["module", "main"],
  minify: true,
  legalComments: "none",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "ownUrl" },
  logLevel: "warning",
};
const ownUrl = '"use strict";const ownUrl=require("node:url").pathToFileURL(__filename);';

const { metafile } = await build({
  ...shared,
  entryPoints: ["src/engine.ts"],
  outfile: "dist/engine.cjs",
  banner: { js: ownUrl },
  // sharp is native. unzipper asks for the S3 client only when it reads from S3.
  external: ["sharp", "@aws-sdk/client-s3"],
  metafile: true,
});

const engineApart = {
  name: "engine-apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/engine\.js$/ }, () => ({ path: "./engine.cjs", external: true })),
};
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  banner: { js: `#!/usr/bin/env node\n${ownUrl}` },
  plugins: [engineApart],
});
chmodSync("dist/cli.cjs", 0o755);

const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
const licences = [...new Set(bundled)].sort().map((dir) => {
  const { name, version, license } = JSON.parse(readFileSync(`${dir}/package.json`, "utf8"));
  const file = readdirSync(dir).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${dir}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/engine.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
