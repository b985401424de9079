import type { Site } from "../../site/site.js";
import type { Setup } from "./setup.js";
import { withoutComments } from "./text-edit.js";

/** The themes that GitHub's own build has. */
const BUILT_IN_THEME =
  /^(minima|jekyll-theme-(architect|cayman|dinky|hacker|leap-day|merlot|midnight|minimal|modernist|primer|slate|tactile|time-machine))$/;

/** The default Ruby. Later versions lack libraries that Jekyll before 4.4 needs. */
const RUBY = "3.3";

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

/** Undefined if a file in the site names the version, because the action then reads that file. */
export function rubyVersion(site: Site): string | undefined {
  if (site.disk.has(".ruby-version") || /^ruby /m.test(siteFileText(site, ".tool-versions")))
    return undefined;
  return /^ruby\s+["'](\d[\d.]*)["']/m.exec(siteFileText(site, "Gemfile"))?.[1] ?? RUBY;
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
