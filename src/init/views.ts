import { join } from "node:path";
import fs from "fs-extra";
import { digest } from "../text/digest.js";
import { isRecord, tryJson } from "../text/json.js";
import { count, someOf } from "../text/words.js";
import { RELEASED_VIEWS } from "./released.js";
import { replaceFile, type Setup, TEMPLATES, template } from "./setup.js";
import { unusedViews } from "./unused-views.js";

/** Digests of the views as they were installed, by which an edit is told from an older version. */
const RECORD = ".installed.json";

export function addViews(setup: Setup): void {
  const { site, options, notes, commands } = setup;
  const stored = tryJson(setup.text(`${site.views}/${RECORD}`) ?? "");
  const record = isRecord(stored) ? stored : {};
  const ours = new Map(
    fs
      .readdirSync(join(TEMPLATES, "views"))
      .sort()
      .map((name) => [name, template(`views/${name}`)]),
  );
  const installed = installedViews(setup);

  const isUnedited = (name: string) =>
    [record[name], RELEASED_VIEWS[name]].includes(digest(installed.get(name) ?? ""));
  const missing = [...ours.keys()].filter((name) => !installed.has(name));
  const differing = [...ours.keys()].filter(
    (name) => installed.has(name) && installed.get(name) !== ours.get(name),
  );
  const outdated = differing.filter(isUnedited);
  const edited = differing.filter((name) => !isUnedited(name));

  // New views may not fit old ones, so they come all at once: when asked for, or when one that the site had is gone.
  const isOlderSet = outdated.length > 0;
  const renews =
    options.update || !isOlderSet || missing.some((name) => name in record || name in RELEASED_VIEWS);
  const written = renews ? [...missing, ...outdated] : [];
  const dropped = [...installed.keys()].filter((name) => !ours.has(name) && isUnedited(name));
  const removed = options.update ? unusedViews(setup, dropped, written) : [];
  for (const name of [...ours.keys(), ...installed.keys(), RECORD])
    setup.toCommit.add(`${site.views}/${name}`);

  const next = { ...record };
  for (const name of [...outdated, ...dropped]) next[name] = digest(installed.get(name) ?? "");
  for (const [name, text] of ours)
    if (written.includes(name) || installed.get(name) === text) next[name] = digest(text);
  for (const name of removed) delete next[name];

  if (written.length + removed.length > 0 || !isRecord(stored)) {
    const place = (name: string) => site.disk.resolve(`${site.views}/${name}`);
    const files = [
      ...written.map((name) => [place(name), ours.get(name) ?? ""] as const),
      [place(RECORD), `${JSON.stringify(next, null, 2)}\n`] as const,
    ];
    const apply = () => {
      for (const [path, text] of files) replaceFile(path, text);
      for (const name of removed) fs.removeSync(place(name));
    };
    const changes = [someOf(written, 8), removed.length > 0 && `without ${removed.join(", ")}`].filter(
      Boolean,
    );
    const what = installed.size === 0 ? "the views" : changes.join("; ") || "the record of the views";
    setup.additions.push({
      file: `${site.views}/`,
      action: installed.size > 0 ? "update" : "create",
      what,
      apply,
    });
  }

  if (!renews)
    notes.push(
      `${count(outdated.length, "view has", "views have")} a newer version. Run: ${commands.run("init --update")}`,
    );
  if (options.update && edited.length > 0)
    notes.push(`Kept as you edited them: ${edited.join(", ")}. Delete one and run init to get ours.`);
}

function installedViews({ site }: Setup): Map<string, string> {
  const textOf = (name: string) => String(site.disk.read(`${site.views}/${name}`)).replaceAll("\r\n", "\n");
  return new Map(site.disk.walk(site.views).map((name) => [name, textOf(name)]));
}
