import { posix } from "node:path";
import { isScalar, isSeq } from "yaml";
import { isRecord } from "../../base/json.js";
import { LOCK_FILES } from "../../site/package-manager.js";
import { COLLECTION } from "../../site/site.js";
import { parseYaml } from "../../site/yaml.js";
import { findMapEntry, readsAs, yamlText } from "../../site/yaml-edit.js";
import { bundlerReason } from "./bundler.js";
import type { Setup } from "./setup.js";
import { addItems } from "./yaml-items.js";

const SETTINGS = {
  max_photo_size: "1600 # longest edge, in pixels",
  thumbnails: "true # small WebP copies for the views",
  pages: "false # true writes a page for each year and each entry",
};

/** These settings publish more of an entry, so they are never added to an existing block. */
const FOR_NEW_SITES = {
  favourites: "true # marks starred entries",
  ratings: "true # reads a line such as 4/5 as a rating",
  share_image: "true # a picture of each year, for link previews",
};

// On Jekyll 3 a site's own list replaces these, so a list that we start must repeat them.
const JEKYLL_EXCLUDES = [
  "Gemfile",
  "Gemfile.lock",
  "vendor/bundle/",
  "vendor/cache/",
  "vendor/gems/",
  "vendor/ruby/",
];

const OUR_COLLECTION = [
  `${COLLECTION}: # holds those pages, and keeps them out of the theme's menu`,
  "  output: true",
];

export function addConfig(setup: Setup): void {
  const { disk, config } = setup.site;
  setup.toCommit.add(config.file);
  const text = setup.text(config.file) ?? "";
  const asMap = withCollectionsAsMap(text);
  if (asMap !== text) setup.write(config.file, "collections", asMap);

  const { collections } = config.jekyll;
  const blocks = {
    dayone: defaultSettingLines(setup),
    exclude: excludeLines(setup),
    collections: isRecord(collections) && COLLECTION in collections ? [] : OUR_COLLECTION,
  };
  addItems(
    setup,
    disk.resolve(config.file),
    Object.entries(blocks).map(([key, block]) => ({ path: [key], block, what: key })),
  );
}

function defaultSettingLines({ site }: Setup): string[] {
  const { dayone } = site.config.jekyll;
  const isSetUp = site.disk.list(site.views).length > 0;
  const isNew =
    dayone === undefined &&
    !(isSetUp && site.data.years(site.disk).some((year) => site.disk.has(site.manifestFile(year))));
  const dataDir =
    site.settings.data_dir &&
    `${yamlText(site.settings.data_dir)} # the folders that your earlier script uses`;
  // In a site that we have set up before, a setting that is absent was taken out on purpose.
  const usual = isSetUp && isRecord(dayone) ? {} : SETTINGS;
  return Object.entries({ ...(dataDir && { data_dir: dataDir }), ...usual, ...(isNew && FOR_NEW_SITES) })
    .filter(([key]) => !(isRecord(dayone) && key in dayone))
    .map(([key, value]) => `${key}: ${value}`);
}

function excludeLines(setup: Setup): string[] {
  const { site, commands, options } = setup;
  const { exclude } = site.config.jekyll;
  const bare = (name: unknown) => String(name).replace(/\/$/, "");
  const listed = [exclude].flat().map(bare);
  const isListed = (name: string) => listed.some((item) => `${bare(name)}/`.startsWith(`${item}/`));

  const packageFiles = [
    "node_modules",
    "package.json",
    LOCK_FILES[commands.manager],
    ...(site.disk.has("pnpm-workspace.yaml") ? ["pnpm-workspace.yaml"] : []),
    // The workflow installs gems there, and Jekyll 3 would take their templates for posts.
    ...(exclude && options.workflow && bundlerReason(site) ? ["vendor/bundle/"] : []),
  ];
  const data = posix.relative(site.source, site.data.base);
  const wanted = [...(site.source === "." ? packageFiles : []), ...(site.servesData && data ? [data] : [])];
  const missing = wanted.filter((name) => !isListed(name));
  return [...missing, ...(missing.length > 0 && !exclude ? JEKYLL_EXCLUDES : [])].map(
    (name) => `- ${/^[a-z][\w./-]*$/i.test(name) ? name : JSON.stringify(name)}`,
  );
}

/**
 * `collections:` may be a list of names, which has no room for `output: true`. This writes it as the
 * map that Jekyll makes of it, and keeps its comments. Any other text comes back as it is.
 */
function withCollectionsAsMap(text: string): string {
  const { document, value } = parseYaml("", text);
  const list = findMapEntry(document?.contents, "collections")?.value;
  if (!isSeq(list) || !list.items.every(isScalar)) return text;

  const [start, end] = list.range;
  let inner = text.slice(start, end);
  for (const { range } of list.items.toReversed())
    inner = `${inner.slice(0, range[1] - start)}: {}${inner.slice(range[1] - start)}`;
  // A list may stand at the left edge, and a map may not.
  const dash = text[start - 1] === "\n" ? "  " : "";
  inner = list.flow ? `{${inner.slice(1, -1)}}` : inner.replace(/^( *)- +/gm, `$1${dash}`);

  const edited = text.slice(0, start) + inner + text.slice(end);
  const collections = Object.fromEntries(list.items.map((name) => [String(name), {}]));
  return readsAs(edited, { ...value, collections }) ? edited : text;
}
