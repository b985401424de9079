// Builds the library with tsc, and the binary as bundles: a small one that can answer from the cache,
// the engine, which it loads only when there is work, and the server and the page of `curate`.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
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
  alias: { "buffer-crc32": "./scripts/native-crc32.cjs" },
  minify: true,
  legalComments: "none",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "ownUrl" },
  logLevel: "warning",
};
const ownUrl = '"use strict";const ownUrl=require("node:url").pathToFileURL(__filename);';

/**
 * Puts off loading a module until one of its functions is called. The sources import such modules as
 * usual, since the library can't require an ES module. `modules` has, for what the files of a folder
 * import, the module to load and the functions to offer.
 */
const onFirstCall = (folder, modules) => ({
  name: "on-first-call",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ path, resolveDir, namespace }) =>
      path in modules && namespace !== "later" && resolveDir.startsWith(resolve(folder))
        ? { path, namespace: "later" }
        : undefined,
    );
    onLoad({ filter: /./, namespace: "later" }, ({ path }) => {
      const [module, ...names] = modules[path];
      const offer = (name) => `export const ${name} = (...given) => require("${module}").${name}(...given);`;
      return { contents: names.map(offer).join("\n"), resolveDir: folder };
    });
  },
});

const loadedLater = await build({
  ...shared,
  entryPoints: { engine: "src/engine.ts", curate: "src/curate/server.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  banner: { js: ownUrl },
  // sharp is native. unzipper asks for the S3 client only when it reads from S3.
  external: ["sharp", "@aws-sdk/client-s3"],
  plugins: [
    // Most runs need neither remark nor the HTML libraries.
    onFirstCall("src/cards", {
      "./parser.js": ["./parser.ts", "parse"],
      "./html.js": ["./html.ts", "htmlWriter"],
    }),
  ],
  metafile: true,
});

const apart = {
  name: "apart",
  setup({ onResolve }) {
    onResolve({ filter: /\/curate\/server\.js$/ }, () => ({ path: "./curate.cjs", external: true }));
  },
};
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  banner: { js: `#!/usr/bin/env node\n${ownUrl}` },
  plugins: [
    apart,
    // A run that the cache answers needs none of these.
    onFirstCall("src", {
      "../load-engine.js": ["./cache/compiled.ts", "loadEngine"],
      "node:child_process": ["node:child_process", "spawn", "spawnSync"],
    }),
  ],
});
chmodSync("dist/cli.cjs", 0o755);

const page = await build({
  entryPoints: ["main.tsx", "index.html", "icon.svg"].map((file) => `src/curate/page/${file}`),
  outdir: "dist/curate",
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
  minify: true,
  legalComments: "none",
  logLevel: "warning",
  metafile: true,
});

const bundled = [loadedLater, page]
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
const licences = [...new Set(bundled)].sort().map((dir) => {
  const { name, version, license } = JSON.parse(readFileSync(`${dir}/package.json`, "utf8"));
  const file = readdirSync(dir).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${dir}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/engine.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
