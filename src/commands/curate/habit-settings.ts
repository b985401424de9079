import { isDeepStrictEqual } from "node:util";
import { decode } from "../../base/decode.js";
import { refuse, unlessRefused } from "../../base/problems.js";
import { HABITS, type Habits } from "../../cards/habit-names.js";
import { habitsKey, habitsOf } from "../../site/settings.js";
import { Site } from "../../site/site.js";
import { parseYaml } from "../../site/yaml.js";
import { spliceYaml, withoutYamlItem, withYamlSetting, yamlText } from "../../site/yaml-edit.js";
import type { Write } from "./history.js";
import { PlannedFiles } from "./planned-files.js";

/** Gives a category these habits in `_config.yml`. Everything else there keeps its comments and layout. */
export function planHabits(site: Site, label: string, wanted: Habits): Write | undefined {
  const old = habitsOf(site.settings, label);
  if (isDeepStrictEqual(old, wanted)) return undefined;
  const { file } = site.config;
  const before = site.disk.read(file);
  if (before && decode(before).encoding !== "UTF-8")
    refuse({ file, message: "is not saved as UTF-8.", hint: "Save it as UTF-8, which Jekyll needs too." });

  const path = ["dayone", "habits", habitsKey(site.settings, label)];
  let text = before?.toString() ?? "";
  for (const habit of HABITS.filter((one) => wanted[one] && !old[one]))
    text = withYamlSetting(text, [...path, habit], "true");
  const details = wanted.details ?? [];
  const added = details.slice(old.details?.length ?? 0).map((one) => `- ${yamlText(one)}`);
  if (added.length > 0) {
    const top = parseYaml(file, text).document?.contents ?? null;
    const list = `[${details.map(yamlText).join(", ")}]`;
    text =
      (old.details && spliceYaml(text, top, [...path, "details"], added)) ??
      withYamlSetting(withoutYamlItem(text, [...path, "details"]), [...path, "details"], list);
  }

  const after = Buffer.from(text);
  const planned = unlessRefused(() => new Site(new PlannedFiles(site.disk.root, new Map([[file, after]]))));
  const others = ({ settings, config }: Site) => [
    { ...settings, habits: {} },
    { ...config.jekyll, dayone: {} },
  ];
  if (
    planned &&
    isDeepStrictEqual([habitsOf(planned.settings, label), others(planned)], [wanted, others(site)])
  )
    return { path: file, before, after };
  const hint = 'Write "dayone" and "habits" as plain lines, without anchors, and try again.';
  return refuse({
    file,
    message: "is laid out in a way that can't be edited safely. Nothing was written.",
    hint,
  });
}
