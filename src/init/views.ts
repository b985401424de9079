import { join } from "node:path";
import fs from "fs-extra";
import { command } from "../package.js";
import { WORDS_FILE } from "../site/names.js";
import { digest } from "../text/digest.js";
import { isRecord, tryJson } from "../text/json.js";
import { count } from "../text/words.js";
import { type Setup, TEMPLATES, template } from "./setup.js";

/** Digests of the views as they were installed, by which an edit is told from an older version. */
const RECORD = ".installed.json";

export function addViews(setup: Setup): void {
  const { views, jekyllData } = setup.site;
  const stored = tryJson(setup.text(`${views}/${RECORD}`) ?? "");
  const record = isRecord(stored) ? stored : {};
  const [fresh, outdated, edited]: [string[], string[], string[]] = [[], [], []];

  for (const name of fs.readdirSync(join(TEMPLATES, "views")).sort()) {
    const text = setup.text(`${views}/${name}`)?.replaceAll("\r\n", "\n");
    if (text === undefined) fresh.push(name);
    else if (text !== template(`views/${name}`))
      (digest(text) === record[name] ? outdated : edited).push(name);
  }
  const written = [...fresh, ...(setup.options.update ? outdated : [])];
  if (written.length > 0) {
    // Many files, reported as one addition.
    const first = setup.additions.length;
    for (const name of written) {
      setup.write(`${views}/${name}`, "", template(`views/${name}`));
      record[name] = digest(template(`views/${name}`));
    }
    setup.write(`${views}/${RECORD}`, "", `${JSON.stringify(record, null, 2)}\n`);
    const files = setup.additions.splice(first);
    const apply = () => {
      for (const file of files) file.apply();
    };
    const what = stored ? written.join(", ") : "the views";
    setup.additions.push({ file: `${views}/`, action: stored ? "update" : "create", what, apply });
  }

  if (!setup.options.update && outdated.length > 0) {
    setup.notes.push(
      `${count(outdated.length, "view has", "views have")} a newer version. Run: ${command("init --update")}`,
    );
  }
  if (setup.options.update && edited.length > 0) {
    setup.notes.push(`Kept as you edited them: ${edited.join(", ")}. Delete one and run init to get ours.`);
  }
  const words = `${jekyllData}/${WORDS_FILE}`;
  if (!setup.site.disk.has(words)) setup.write(words, "the views' words, to translate", template(WORDS_FILE));
}
