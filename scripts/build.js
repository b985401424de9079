// Builds the library with tsc, and the binary and the page of `curate` with esbuild.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });

const shared = { bundle: true, minify: true, legalComments: "none", logLevel: "warning", metafile: true };
const forNode = { ...shared, platform: "node", target: "node20.15", mainFields: ["module", "main"] };

// The binary starts as CommonJS, which Node loads faster. esbuild can split only ES modules, so what the
// binary loads with import() is noted here, and built as ES modules in a second step.
const loadedLater = {};
const split = {
  name: "split",
  setup({ onResolve }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      const source = join(resolveDir, path).replace(/\.js$/, "");
      const name = relative("src", source).replace(/[\\/]/g, "-");
      loadedLater[name] = `${source}.ts`;
      return { path: `./parts/${name}.mjs`, external: true };
    });
  },
};
await build({
  ...forNode,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  define: { "import.meta.url": "ownUrl" },
  banner: {
    js: '#!/usr/bin/env node\n"use strict";const ownUrl=require("node:url").pathToFileURL(__filename);',
  },
  plugins: [split],
});
chmodSync("dist/cli.cjs", 0o755);

const parts = await build({
  ...forNode,
  entryPoints: loadedLater,
  outdir: "dist/parts",
  outExtension: { ".js": ".mjs" },
  format: "esm",
  splitting: true,
  // The bundled CommonJS packages require Node's own modules.
  banner: {
    js: 'import{createRequire as ownRequire}from"node:module";const require=ownRequire(import.meta.url);',
  },
  // sharp is native. unzipper asks for the S3 client only when it reads from S3.
  external: ["sharp", "@aws-sdk/client-s3"],
});

const page = await build({
  ...shared,
  entryPoints: ["main.tsx", "index.html", "icon.svg"].map((file) => `src/commands/curate/page/${file}`),
  outdir: "dist/curate",
  loader: { ".html": "copy", ".svg": "copy" },
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
});

const bundled = [parts, page]
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
const licences = [...new Set(bundled)].sort().map((dir) => {
  const { name, version, license } = JSON.parse(readFileSync(`${dir}/package.json`, "utf8"));
  const file = readdirSync(dir).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${dir}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/engine.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
