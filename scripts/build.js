// Builds the library with tsc, and the binary and the page of `curate` with esbuild.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });

const shared = { bundle: true, minify: true, legalComments: "none", logLevel: "warning", metafile: true };
const forNode = {
  ...shared,
  platform: "node",
  target: "node20.15",
  mainFields: ["module", "main"],
  // Node loads CommonJS faster, and the hook can't load an ES module from Yarn's zips.
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "ownUrl" },
};
const prelude = '"use strict";const ownUrl=require("node:url").pathToFileURL(__filename);';

// esbuild can't split CommonJS. So what the binary loads with import() is noted here, and bundled into
// dist/engine.cjs in a second step.
const loadedLater = new Set();
const split = {
  name: "split",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/engine\.cjs$/ }, ({ path }) => ({ path, external: true }));
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const source = `./${relative(".", join(resolveDir, path)).replaceAll("\\", "/")}`;
      return kind === "dynamic-import" ? { path: source, namespace: "later" } : undefined;
    });
    onLoad({ filter: /./, namespace: "later" }, ({ path }) => {
      loadedLater.add(path);
      return { contents: `module.exports = require("./engine.cjs")["${path}"]();` };
    });
  },
};
await build({
  ...forNode,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  banner: { js: `#!/usr/bin/env node\n${prelude}` },
  plugins: [split],
});
chmodSync("dist/cli.cjs", 0o755);

const loaders = [...loadedLater].sort().map((path) => `exports["${path}"] = () => require("${path}");`);
const engine = await build({
  ...forNode,
  stdin: { contents: loaders.join("\n"), resolveDir: "." },
  outfile: "dist/engine.cjs",
  banner: { js: prelude },
  // sharp is native. unzipper asks for the S3 client only when it reads from S3. opentype.js and liquidjs are large and
  // seldom needed, and Node parses the whole bundle at each start.
  external: ["sharp", "@aws-sdk/client-s3", "opentype.js", "liquidjs"],
  alias: { "buffer-crc32": "./scripts/native-crc32.cjs" },
});

const page = await build({
  ...shared,
  entryPoints: ["main.tsx", "index.html", "icon.svg"].map((file) => `src/commands/curate/page/${file}`),
  outdir: "dist/curate",
  loader: { ".html": "copy", ".svg": "copy" },
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
});

// The share image's font, in each script that it has.
const FONT = "node_modules/@fontsource/inter";
for (const name of readdirSync(`${FONT}/files`).filter((file) => file.endsWith("-700-normal.woff")))
  cpSync(`${FONT}/files/${name}`, `dist/fonts/${name}`);
cpSync(`${FONT}/LICENSE`, "dist/fonts/LICENSE");

const bundled = [engine, page]
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
/** A package's licence: its own file, or the section in its README, or else the standard text with its author. */
function licenceText(dir, { name, license, author }) {
  const read = (pattern) => {
    const file = readdirSync(dir).find((entry) => pattern.test(entry));
    return file && readFileSync(`${dir}/${file}`, "utf8");
  };
  const own =
    read(/^licen[cs]e/i) ??
    /^#+ Licen[cs]e\s+([\s\S]*Permission is hereby granted[\s\S]*)/im.exec(read(/^readme/i) ?? "")?.[1];
  if (own) return own;
  if (license !== "MIT" || !author) throw new Error(`${name} has no licence text.`);
  return readFileSync("LICENSE", "utf8").replace(
    /^Copyright .*/m,
    `Copyright (c) ${(author.name ?? author).replace(/ *[<(].*/, "")}`,
  );
}

const licences = [...new Set(bundled)].sort().map((dir) => {
  const about = JSON.parse(readFileSync(`${dir}/package.json`, "utf8"));
  return `${about.name} ${about.version} (${about.license})\n\n${licenceText(dir, about)}`;
});
writeFileSync("dist/engine.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
