import { join } from "node:path";
import fastGlob from "fast-glob";
import fs from "fs-extra";
import { digest } from "../../base/digest.js";
import { readTextOrEmpty } from "../../base/files.js";
import { isRecord, tryJson } from "../../base/json.js";
import { countNoun, listSome } from "../../base/words.js";
import { PAGE_MARK } from "../../site/manifest.js";
import { OLD_VIEWS, WORDS_FILE } from "../../site/paths.js";
import type { Site } from "../../site/site.js";
import { appendix } from "../../site/text-edit.js";
import { parseYaml } from "../../site/yaml.js";
import { readsAs } from "../../site/yaml-edit.js";
import { RELEASED_VIEWS } from "./released.js";
import { replaceFile, type Setup, TEMPLATES, template } from "./setup.js";

/** Holds digests of the views as they were installed, so that an edit can be told from an older version. */
const RECORD = ".installed.json";

type Views = Map<string, string>;

export function addViews(setup: Setup): void {
  const { site, options, notes, commands } = setup;
  const stored = tryJson(setup.text(`${site.views}/${RECORD}`) ?? "");
  const record = isRecord(stored) ? stored : {};
  const [ours, installed] = [ourViews(), installedViews(setup)];
  const { missing, outdated, edited, dropped } = compared(ours, installed, record);
  for (const name of [...ours.keys(), ...installed.keys(), RECORD])
    setup.toCommit.add(`${site.views}/${name}`);

  // New views may not work with old ones, so all are renewed together: on --update, or when one has been
  // deleted.
  const hasLostOne = missing.some((name) => name in record || IN_EVERY_RELEASE.includes(name));
  const isOld = Object.values(OLD_VIEWS).some((name) => installed.has(name));
  const renews = options.update || (outdated.length === 0 && !isOld) || hasLostOne;
  const written = renews ? [...missing, ...outdated] : [];
  const removed = options.update || (isOld && renews) ? unusedViews(setup, dropped, written) : [];
  const leaves030 = installed.has("highlights.html") && !installed.has(SINCE_0_4) && !(SINCE_0_4 in record);
  if (renews && (isOld || leaves030)) {
    // The views of 0.1.0 and 0.2.0 share nothing with today's, so a site has all of one kind or all of the other.
    // An edited view of 0.3.0 works beside today's, except for its styles.
    const wasOurs = (name: string) => name in record || name in RELEASED_VIEWS;
    const editedOld = [...installed.keys()].filter(
      (name) => !ours.has(name) && !dropped.includes(name) && wasOurs(name),
    );
    const obstacle = describeObstacle(
      isOld ? [...edited, ...editedOld] : edited.filter((name) => name === "review.css"),
      isOld ? dropped.filter((name) => !removed.includes(name)) : [],
    );
    if (obstacle) {
      notes.push(
        `All the views in ${site.views}/ stay at their old version, and keep working. ${obstacle}\n  ${commands.run("init --update")}`,
      );
      return;
    }
    setup.needsProcess = true;
  }

  const next = { ...record };
  for (const name of [...outdated, ...dropped]) next[name] = digest(installed.get(name) ?? "");
  for (const [name, text] of ours)
    if (written.includes(name) || installed.get(name) === text) next[name] = digest(text);
  for (const name of removed) delete next[name];

  if (written.length + removed.length > 0 || !isRecord(stored)) {
    const files = new Map(written.map((name) => [name, ours.get(name) ?? ""]));
    files.set(RECORD, `${JSON.stringify(next, null, 2)}\n`);
    const isNew = installed.size === 0;
    setup.needsProcess ||= isNew && setup.hasOutputs;
    setup.additions.push({
      file: `${site.views}/`,
      action: isNew ? "create" : "update",
      what: isNew ? "the views" : inWords(written, removed),
      apply: replacing(site, files, removed),
    });
  }

  if (!renews)
    notes.push(
      `${countNoun(outdated.length, "view has", "views have")} a newer version. Run: ${commands.run("init --update")}`,
    );
  if (options.update && edited.length > 0)
    notes.push(
      `Kept because you edited them: ${edited.join(", ")}. To get our version of one, delete it and run init.`,
    );
}

const SINCE_0_4 = "note.html";

const IN_EVERY_RELEASE = [
  "card.html",
  "cards.html",
  "entry.html",
  "review.html",
  "style.css",
  "timeline.html",
];

/** Why old views can't be replaced, and what to do. It ends where the command follows. */
function describeObstacle(edited: string[], included: string[]): string | undefined {
  if (edited.length > 0)
    return `Kept because you edited them: ${edited.sort().join(", ")}.\nTo get the new views, move those files out of the folder, run this, and then repeat your edits:`;
  if (included.length > 0)
    return `A file of yours includes old views that no longer exist: ${listSome(included)}.\nTo get the new views, remove those includes and run:`;
  return undefined;
}

function ourViews(): Views {
  const names = fs.readdirSync(join(TEMPLATES, "views")).sort();
  return new Map(names.map((name) => [name, template(`views/${name}`)]));
}

function installedViews({ site }: Setup): Views {
  const textOf = (name: string) => String(site.disk.read(`${site.views}/${name}`)).replaceAll("\r\n", "\n");
  return new Map(site.disk.walk(site.views).map((name) => [name, textOf(name)]));
}

/** `outdated` and `dropped` list unedited views of an earlier version. */
function compared(ours: Views, installed: Views, record: Record<string, unknown>) {
  const isUnedited = (name: string) =>
    [record[name], ...(RELEASED_VIEWS[name] ?? [])].includes(digest(installed.get(name) ?? ""));
  const differing = [...ours.keys()].filter(
    (name) => installed.has(name) && installed.get(name) !== ours.get(name),
  );
  return {
    missing: [...ours.keys()].filter((name) => !installed.has(name)),
    outdated: differing.filter(isUnedited),
    edited: differing.filter((name) => !isUnedited(name)),
    dropped: [...installed.keys()].filter((name) => !ours.has(name) && isUnedited(name)),
  };
}

function inWords(written: string[], removed: string[]): string {
  const changes = [listSome(written, 8), removed.length > 0 && `without ${listSome(removed, 8)}`];
  return changes.filter(Boolean).join("; ") || "the record of the views";
}

/** Paths are resolved now, so that one outside the site stops `init` before it writes anything. */
function replacing(site: Site, files: Views, removed: string[]): () => void {
  const place = (name: string) => site.disk.resolve(`${site.views}/${name}`);
  const writes = [...files].map(([name, text]) => [place(name), text] as const);
  // The file that marks old views goes last, so that an interrupted update is finished by the next.
  const isMark = (name: string) => Number(Object.values(OLD_VIEWS).includes(name));
  const removals = removed.toSorted((a, b) => isMark(a) - isMark(b)).map(place);
  return () => {
    for (const [path, text] of writes) replaceFile(path, text);
    for (const path of removals) fs.removeSync(path);
  };
}

/** The site's pages, posts, layouts and includes. */
const listTemplates = ({ disk }: Site) =>
  fastGlob.sync("**/*.{html,md,markdown,liquid,xml}", {
    cwd: disk.root,
    ignore: ["**/node_modules/**", "vendor/**", "_site/**"],
    followSymbolicLinks: false,
  });

/** Names the files that a site no longer needs once it has `views: false`. The author may have edited them. */
export function adviseDeletingViews({ site, notes, commands }: Setup): void {
  const unused = [`${site.views}/`, `${site.jekyllData}/${WORDS_FILE}`].filter((path) => site.disk.has(path));
  if (unused.length === 0) return;
  const users = listTemplates(site).filter((path) => {
    const text = readTextOrEmpty(join(site.disk.root, path));
    const isOurs = path.startsWith(`${site.views}/`) || text.includes(PAGE_MARK);
    return !isOurs && /include\w*\s+dayone\//.test(text);
  });
  notes.push(
    [
      `The views are off. To delete the data, pages and images that were made for them, run: ${commands.process()}`,
      ...(users.length > 0 ? [`Take our includes out of these files: ${listSome(users.sort(), 10)}`] : []),
      `You may then delete: ${unused.join(", ")}`,
    ].join("\n"),
  );
  if (site.settings.ratings)
    notes.push(
      "The setting ratings takes each rating out of its description, and the processed files have no field for it.\n" +
        "To put them back, turn it off and run process where your exports are.",
    );
}

/** Finds the views that we no longer ship and that no edited view, layout or post includes. */
function unusedViews({ site }: Setup, dropped: string[], rewritten: string[]): string[] {
  if (dropped.length === 0) return [];
  const pathOf = (name: string) => `${site.views}/${name}`;
  const textOf = (path: string) => fs.readFileSync(join(site.disk.root, path), "utf8");
  const going = new Set([...dropped, ...rewritten].map(pathOf));
  const texts = listTemplates(site)
    .filter((path) => !going.has(path))
    .map(textOf);
  const left = new Set(dropped);
  // The list grows: a view that stays keeps those that it includes.
  for (const text of texts)
    for (const name of left)
      if (text.includes(`dayone/${name}`) && left.delete(name)) texts.push(textOf(pathOf(name)));
  return [...left];
}

/** An update adds the new words to translate, and changes none that is there. */
export function addWords(setup: Setup): void {
  const file = `${setup.site.jekyllData}/${WORDS_FILE}`;
  const text = setup.text(file);
  setup.toCommit.add(file);
  if (text === undefined) setup.write(file, "the views' words, to translate", template(WORDS_FILE));
  else if (setup.options.update) {
    const known = parseYaml(file, text).value;
    const entries = template(WORDS_FILE).match(/^\w+:.*(\n .*)*/gm) ?? [];
    const block = entries
      .filter((entry) => !(entry.replace(/:.*/s, "") in known))
      .flatMap((entry) => entry.split("\n"));
    const edited = text + appendix(text, block);
    if (block.length > 0 && readsAs(edited, { ...known, ...parseYaml(file, block.join("\n")).value }))
      setup.write(file, "new words, to translate", edited);
  }
}
