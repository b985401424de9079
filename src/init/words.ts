import { parseYaml } from "../site/config.js";
import { WORDS_FILE } from "../site/names.js";
import { appendix } from "./lines.js";
import { type Setup, template } from "./setup.js";
import { readsAs } from "./yaml-edit.js";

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
