import type { Site } from "../../site/site.js";
import { withoutComments } from "../../site/text-edit.js";
import type { Setup } from "./setup.js";

/** The themes that GitHub's own build has. */
const BUILT_IN_THEME =
  /^(minima|jekyll-theme-(architect|cayman|dinky|hacker|leap-day|merlot|midnight|minimal|modernist|primer|slate|tactile|time-machine))$/;

/** The versions to choose from, best first. Those after 3.3 lack libraries that Jekyll before 4.4 needs. */
const RUBIES = ["3.3", "3.4", "3.2", "3.1", "3.0", "2.7", "4.0"];

const siteFileText = (site: Site, file: string) => site.disk.read(file)?.toString() ?? "";

/** What GitHub's own build would ignore in this site, so that the workflow must use bundler. */
export function bundlerReason(site: Site): string | undefined {
  const theme = site.jekyll("theme", "");
  const plugins = [site.config.jekyll.plugins_dir ?? "_plugins"]
    .flat()
    .map((dir) => site.inSource(String(dir)));
  const isGitHubs = /\bgem\W+github-pages\b/.test(withoutComments(siteFileText(site, "Gemfile")));
  if (site.disk.has("Gemfile") && !isGitHubs) return "its Gemfile";
  if (theme && !BUILT_IN_THEME.test(theme)) return "its theme";
  if (plugins.some((dir) => !dir.startsWith("..") && site.disk.list(dir).length > 0)) return "its plugins";
  return site.source === "." ? undefined : 'its "source" setting';
}

const MISE = /^\s*["']?ruby["']?\s*=[^\d\n]*(\d[\d.]*)/m;
const VERSION_FILES = {
  ".ruby-version": /(\d[\d.]*)/,
  ".tool-versions": /^ruby\s+(\d[\d.]*)/m,
  "mise.toml": MISE,
  ".mise.toml": MISE,
  ".config/mise.toml": MISE,
};

/** The Ruby that the site asks for. Undefined if the action can read that from a committed file of the site. */
export function rubyVersion(setup: Setup): string | undefined {
  const { site, top, repository, toCommit } = setup;
  const line = /^\s*ruby\b.*/m.exec(siteFileText(site, "Gemfile"))?.[0] ?? "";
  // Bundler itself reads a version file that the Gemfile names.
  const named = Object.keys(VERSION_FILES).find((file) => line.includes(file) && site.disk.has(file));
  if (named) toCommit.add(named);

  for (const folder of [site.disk, top]) {
    for (const [file, pattern] of Object.entries(VERSION_FILES)) {
      const version = pattern.exec(withoutComments(folder.read(file)?.toString() ?? ""))?.[1];
      const isReadByAction =
        folder === site.disk && !file.endsWith(".toml") && !repository?.ignored([file])?.length;
      if (version) return isReadByAction || file === named ? undefined : version;
    }
  }
  const wanted = [
    ...line.replace(/\b(engine|patchlevel).*/, "").matchAll(/["']\s*([~<>=!]*)\s*(\d[\d.]*)["']/g),
  ];
  const exact = wanted.find(([, operator]) => operator === "" || operator === "=")?.[2];
  const fits = (ruby: string) =>
    wanted.every(([, operator = "", version = ""]) => satisfies(ruby, operator, version));
  return exact ?? RUBIES.find(fits) ?? wanted[0]?.[2]?.split(".").slice(0, 2).join(".");
}

/** Whether the latest release of a Ruby such as 3.3 meets one requirement of a Gemfile. */
function satisfies(ruby: string, operator: string, version: string): boolean {
  const isLater = `${ruby}.99`.localeCompare(version, "en", { numeric: true }) > 0;
  if (operator === "~>") return isLater && `${ruby}.`.startsWith(version.replace(/(?<=\.)\d+$/, ""));
  return operator === "!=" || operator.startsWith(">") === isLater;
}

/** Makes sure that bundler can install the site's gems on GitHub's machines. */
export function addGemfile(setup: Setup): void {
  const { site, notes } = setup;
  setup.toCommit.add("Gemfile");
  const platforms = /^PLATFORMS\r?\n((?: .*\r?\n)+)/m.exec(siteFileText(site, "Gemfile.lock"))?.[1];
  if (platforms && !/^ +(ruby|x86_64-linux)/m.test(platforms))
    setup.ask("Gemfile.lock doesn't allow for GitHub's machines. Run:", [
      "bundle lock --add-platform x86_64-linux",
    ]);
  if (site.disk.has("Gemfile")) return;

  const { theme, remote_theme, plugins, gems } = site.config.jekyll;
  const names = [theme, remote_theme && "jekyll-remote-theme", plugins, gems]
    .flat()
    .filter(Boolean)
    .map(String);
  // A plugin may be named by a file inside its gem, such as jekyll/scholar.
  const wanted = new Set(
    names.map((name) => name.replaceAll("/", "-")).filter((name) => /^[\w.-]+$/.test(name)),
  );
  const lines = [
    'source "https://rubygems.org"',
    "",
    'gem "jekyll", "~> 4.3"',
    ...[...wanted].map((name) => `gem "${name}"`),
  ];
  setup.write("Gemfile", "Jekyll, and the gems that your settings name", `${lines.join("\n")}\n`);
  notes.push(
    `GitHub's own build would ignore ${bundlerReason(site)?.replace("its", "the site's")}, so the workflow builds with the new Gemfile. Add any other gem that the site needs.`,
  );
}
