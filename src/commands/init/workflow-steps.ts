import { posix } from "node:path";
import { readTextOrEmpty } from "../../base/files.js";
import { shellWord } from "../../base/words.js";
import { LOCK_FILES } from "../../site/package-manager.js";
import { indented } from "../../site/text-edit.js";
import { bundlerReason, rubyVersion } from "./bundler.js";
import { declaredVersion, isYarnBerry } from "./package-json.js";
import { type Setup, template } from "./setup.js";

/** Quotes a string for YAML, so that GitHub finds no expression in it. */
export const yamlLiteral = (text: string) => JSON.stringify(text.replaceAll("${{", () => `\${{ '\${{' }}`));

const sitePrefix = (setup: Setup) => setup.repository?.prefix ?? "";

const runStep = (setup: Setup, command: string) => [
  `- run: ${/^[\w\s"$:./@-]+$/.test(command) && !command.includes(": ") ? command : yamlLiteral(command)}`,
  `  working-directory: ${yamlLiteral(`./${sitePrefix(setup)}`)}`,
];

/** What any build runs in the site's folder before Jekyll. */
export function buildCommands({ site, commands }: Setup): string[] {
  const yarnFlag = isYarnBerry(site.disk.root) ? "--immutable" : "--frozen-lockfile";
  const install = { npm: "npm ci", pnpm: "pnpm install --frozen-lockfile", yarn: `yarn install ${yarnFlag}` };
  return [install[commands.manager], commands.process(), commands.run("check")];
}

export function dayOneSteps(setup: Setup): string[] {
  const lock = yamlLiteral(sitePrefix(setup) + LOCK_FILES.npm);
  const manager = managerPackage(setup);
  return [
    "- uses: actions/setup-node@v7",
    "  with:",
    "    node-version: 24",
    ...(manager
      ? [`- run: npm install --global ${manager}`]
      : ["    cache: npm", `    cache-dependency-path: ${lock}`]),
    ...buildCommands(setup).flatMap((command) => runStep(setup, command)),
  ];
}

/** The package manager to install, in the version that can read the site's lock file. */
function managerPackage({ site, commands }: Setup): string | undefined {
  const { root } = site.disk;
  const declared = declaredVersion(root);
  if (commands.manager === "yarn")
    return isYarnBerry(root) ? `@yarnpkg/cli-dist@${declared ?? 4}` : `yarn@${declared ?? 1}`;
  const lastUsed = /packageManager\W+pnpm@(\d+)/.exec(
    readTextOrEmpty(`${root}/node_modules/.modules.yaml`),
  )?.[1];
  return commands.manager === "pnpm" ? `pnpm@${declared ?? lastUsed ?? "latest"}` : undefined;
}

export function jekyllSteps(setup: Setup): string[] {
  return bundlerReason(setup.site) ? bundlerSteps(setup) : gitHubSteps(setup);
}

/**
 * A site from `jekyll new` has an empty `url` and `baseurl`. Link previews then ignore its share image, and a project
 * site's links lead nowhere. The step uses Ruby because that has Jekyll's own YAML parser.
 */
const pagesSteps = (setup: Setup) => [
  "- id: pages",
  "  uses: actions/configure-pages@v6",
  "- name: Give Jekyll the site's address, unless it has one",
  "  run: |",
  `    ruby -ryaml -rdate - ${setup.site.config.file} <<'END'`,
  ...indented(template("address.rb").trimEnd().split("\n"), "    "),
  "    END",
  `  working-directory: ${yamlLiteral(`./${sitePrefix(setup)}`)}`,
  "  env:",
  `    ORIGIN: \${{ steps.pages.outputs.origin }}`,
  `    BASE_PATH: \${{ steps.pages.outputs.base_path }}`,
];

const gitHubSteps = (setup: Setup) => [
  ...pagesSteps(setup),
  "- uses: actions/jekyll-build-pages@v1",
  "  with:",
  `    source: ${yamlLiteral(`./${sitePrefix(setup)}`)}`,
  "    destination: ./_site",
  ...upload("_site"),
];

function bundlerSteps(setup: Setup): string[] {
  const ruby = rubyVersion(setup);
  // Use the site's own destination if possible. Otherwise Jekyll would copy an old build into the new one.
  const own = posix.normalize(setup.site.jekyll("destination", "_site"));
  const destination = /^(\/|\.\.|\w:)/.test(own) ? "_site" : own;
  return [
    // These come first, so that they run on the machine's own Ruby, however old the site's is.
    ...pagesSteps(setup),
    "- uses: ruby/setup-ruby@v1",
    "  with:",
    ...(ruby ? [`    ruby-version: "${ruby}"`] : []),
    "    bundler-cache: true",
    `    working-directory: ${yamlLiteral(`./${sitePrefix(setup)}`)}`,
    ...runStep(
      setup,
      `bundle exec jekyll build --baseurl "$BASE_PATH" --destination ${shellWord(destination)}`,
    ),
    "  env:",
    "    JEKYLL_ENV: production",
    `    BASE_PATH: \${{ steps.pages.outputs.base_path }}`,
    `    PAGES_REPO_NWO: \${{ github.repository }}`,
    ...upload(sitePrefix(setup) + destination),
  ];
}

const upload = (path: string) => [
  "- uses: actions/upload-pages-artifact@v5",
  "  with:",
  `    path: ${yamlLiteral(`./${path}`)}`,
  "    include-hidden-files: true # such as .well-known/",
];
