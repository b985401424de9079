import { posix } from "node:path";
import { isScalar, isSeq } from "yaml";
import { isRecord } from "../../base/json.js";
import { refuse } from "../../base/problems.js";
import { LOCK_FILES } from "../../site/package-manager.js";
import { NEED_VIEWS } from "../../site/settings.js";
import { COLLECTION } from "../../site/site-info.js";
import { parseYaml } from "../../site/yaml.js";
import { findMapEntry, readsAs, withYamlValue, yamlText } from "../../site/yaml-edit.js";
import { bundlerReason } from "./bundler.js";
import type { Setup } from "./setup.js";
import { addItems } from "./yaml-items.js";

/** What a new site gets. Some of these publish more of an entry, so none is ever added to an existing block. */
const FOR_NEW_SITES = [
  "max_photo_size: 1600 # longest edge, in pixels",
  "thumbnails: true # small WebP copies for the views",
  "pages: false # true writes a page for each year and each entry",
  "favourites: true # marks starred entries",
  "ratings: true # reads a line such as 4/5 as a rating",
  "share_image: true # a picture of each year, for link previews",
];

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
  const { site, options } = setup;
  const { file, jekyll } = site.config;
  setup.toCommit.add(file);
  // On a site that we have published before, a missing block was taken out on purpose.
  const isNew = !("dayone" in jekyll) && !(setup.wasSetUp && setup.hasOutputs);
  const hasCollection = isRecord(jekyll.collections) && COLLECTION in jekyll.collections;
  const needsCollection = options.views && (isNew || site.settings.pages) && !hasCollection;

  const text = setup.text(file) ?? "";
  const asMap = needsCollection ? withCollectionsAsMap(text) : text;
  if (asMap !== text) setup.write(file, "collections", asMap);
  if (!options.views && site.settings.views) turnViewsOff(setup);

  const blocks = {
    dayone: [...dataDirLines(setup), ...(options.views ? (isNew ? FOR_NEW_SITES : []) : noViewsLines(setup))],
    exclude: excludeLines(setup),
    collections: needsCollection ? OUR_COLLECTION : [],
  };
  addItems(
    setup,
    site.disk.resolve(file),
    Object.entries(blocks).map(([key, block]) => ({ path: [key], block, what: key })),
  );
}

/** The setting that finds an earlier script's folders. An author who has settings is asked to add it. */
function dataDirLines(setup: Setup): string[] {
  const { file, jekyll, settings } = setup.site.config;
  if (!settings.data_dir || Object(jekyll.dayone).data_dir) return [];
  const line = `data_dir: ${yamlText(settings.data_dir)} # the folders that your earlier script uses`;
  if (!("dayone" in jekyll)) return [line];
  setup.ask(`In ${file}, add this below "dayone:":`, [`  ${line}`]);
  return [];
}

const noViewsLines = ({ site }: Setup) =>
  "views" in Object(site.config.jekyll.dayone) ? [] : ["views: false # this site has its own templates"];

/** Sets to false those lines of the settings that only serve the views. */
function turnViewsOff(setup: Setup): void {
  const { file, jekyll, settings } = setup.site.config;
  const [withDetails] = Object.entries(settings.habits).find(([, habits]) => habits?.details?.length) ?? [];
  if (withDetails) {
    const message = `dayone.habits.${withDetails}.details needs the views. Nothing was changed.`;
    refuse({
      file,
      message,
      hint: "Delete details, which puts those lines back in the text, and run again.",
    });
  }
  const block = Object(jekyll.dayone);
  const on = (["views", "thumbnails", ...NEED_VIEWS] as const).filter((key) => key in block && settings[key]);
  if (on.length === 0) return;
  const edited = on.reduce(
    (text, key) => withYamlValue(text, ["dayone", key], "false"),
    setup.text(file) ?? "",
  );
  const dayone = { ...block, ...Object.fromEntries(on.map((key) => [key, false])) };
  if (!readsAs(edited, { ...jekyll, dayone })) {
    const hint = `Set these to false yourself, and run again: ${on.join(", ")}.`;
    refuse({ file, message: "is laid out in a way that can't be edited safely. Nothing was changed.", hint });
  }
  setup.write(file, `turns off ${on.join(", ")}`, edited);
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
