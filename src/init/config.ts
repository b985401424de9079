import { posix } from "node:path";
import { COLLECTION } from "../site/site.js";
import { isRecord } from "../text/json.js";
import { indented, type Setup } from "./setup.js";
import { addItems, type YamlItems } from "./yaml-edit.js";

const SETTINGS = [
  { key: "max_photo_size", value: "1600", comment: "longest edge, in pixels" },
  { key: "thumbnails", value: "true", comment: "small WebP copies for the views" },
  { key: "pages", value: "false", comment: "true writes a page for each year and each entry" },
];

const PACKAGE_FILES = ["node_modules", "package.json", "package-lock.json"];

// On Jekyll 3 a site's own list replaces these, so a list that we start must repeat them.
const JEKYLL_EXCLUDES = [
  "Gemfile",
  "Gemfile.lock",
  "vendor/bundle/",
  "vendor/cache/",
  "vendor/gems/",
  "vendor/ruby/",
];

export function addConfig(setup: Setup): void {
  const { file } = setup.site.config;
  const original = setup.text(file) ?? "";
  let text = original;
  const added: string[] = [];
  for (const items of [settings(setup), excludes(setup), collection(setup)]) {
    if (items.block.length === 0) continue;
    const edited = addItems(text, items);
    if (edited) added.push(items.key);
    else
      setup.notes.push(
        [`Add this to ${file}:`, ...indented([`${items.key}:`, ...indented(items.block)])].join("\n"),
      );
    text = edited ?? text;
  }
  if (text !== original) setup.write(file, added.join(", "), text);
}

function settings({ site }: Setup): YamlItems {
  const { dayone } = site.config.jekyll;
  // In a site that we have set up before, a setting that is absent was taken out on purpose.
  const isSetUp = isRecord(dayone) && site.disk.list(site.views).length > 0;
  const missing = SETTINGS.filter(({ key }) => !isSetUp && !(isRecord(dayone) && key in dayone));
  return {
    key: "dayone",
    kind: "map",
    block: missing.map(({ key, value, comment }) => `${key}: ${value} # ${comment}`),
    flow: missing.map(({ key, value }) => `${key}: ${value}`).join(", "),
  };
}

function excludes({ site }: Setup): YamlItems {
  const { exclude } = site.config.jekyll;
  const has = (name: string) => [exclude].flat().some((item) => String(item).replace(/\/$/, "") === name);
  const data = posix.relative(site.source, site.data.base);
  const wanted = [...(site.source === "." ? PACKAGE_FILES : []), ...(site.servesData && data ? [data] : [])];
  const missing = wanted.filter((name) => !has(name));
  const names = [...missing, ...(missing.length > 0 && !exclude ? JEKYLL_EXCLUDES : [])].map((name) =>
    /^[a-z][\w./-]*$/i.test(name) ? name : JSON.stringify(name),
  );
  return { key: "exclude", kind: "list", block: names.map((name) => `- ${name}`), flow: names.join(", ") };
}

function collection({ site }: Setup): YamlItems {
  const { collections } = site.config.jekyll;
  const block = [
    `${COLLECTION}: # holds those pages, and keeps them out of the theme's menu`,
    "  output: true",
  ];
  const isThere = isRecord(collections) && COLLECTION in collections;
  return {
    key: "collections",
    kind: "map",
    block: isThere ? [] : block,
    flow: `${COLLECTION}: { output: true }`,
  };
}
