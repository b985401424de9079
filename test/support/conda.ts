// Programs that Debian lacks and their makers don't put on npm. They come from conda-forge.
import { spawnSync } from "node:child_process";
import { delimiter, join } from "node:path";
import fs from "fs-extra";

const FOLDER = join(import.meta.dirname, "../../.test-programs");

const ENVIRONMENTS = {
  tools: ["actionlint=1.7.12", "nodejs=24.16.0"],
  firefox: ["firefox=115.14.0esr", "geckodriver=0.36.0"],
  pages: ["rb-github-pages=201"],
  // That package asks for Liquid 4.0.0. This is the nearest to the 4.0.4 that GitHub runs.
  liquid: ["rb-liquid=4.0.3", "--no-deps"],
};

const prefixOf = (name) => join(FOLDER, ENVIRONMENTS[name].join("_").replace(/[^\w.]+/g, "-"));

/** Installs what is missing. Vitest calls this once, before any test file runs. */
export function setup() {
  for (const [name, packages] of Object.entries(ENVIRONMENTS)) {
    const mark = join(prefixOf(name), ".complete");
    if (fs.existsSync(mark)) continue;
    fs.removeSync(prefixOf(name));
    const flags = [
      "--prefix",
      prefixOf(name),
      "--quiet",
      "--yes",
      "--override-channels",
      "--channel",
      "conda-forge",
    ];
    const { status, error } = spawnSync("micromamba", ["create", ...flags, ...packages], {
      stdio: "inherit",
    });
    if (error) throw new Error("These tests need micromamba: https://mamba.readthedocs.io");
    if (status !== 0) throw new Error(`micromamba could not install ${packages.join(" ")}.`);
    fs.writeFileSync(mark, "");
  }
}

/** The path of conda-forge's build of a program. */
export const fromConda = (program, name = "tools") => join(prefixOf(name), "bin", program);

const gems = (name, version) => join(prefixOf(name), "lib/ruby/gems", version);

/** Jekyll 3.8.5 with Liquid 4.0.3, and the variables that it needs. */
export const JEKYLL_3 = {
  command: [join(prefixOf("pages"), "bin/ruby"), "-e", 'load Gem.bin_path("jekyll", "jekyll")', "--"],
  env: {
    GEM_PATH: [gems("liquid", "2.6.0"), gems("pages", "2.5.0"), gems("pages", "2.6.0")].join(delimiter),
  },
};
