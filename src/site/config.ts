import { isNode } from "yaml";
import { lazy } from "../base/collections.js";
import { decode } from "../base/decode.js";
import { isRecord } from "../base/json.js";
import { lineAt } from "../base/lines.js";
import { suggestKey } from "../base/nearest.js";
import { Refusal, refuse, refuseIfAny } from "../base/problems.js";
import { quote } from "../base/words.js";
import type { Route } from "../dayone/routes.js";
import { findMisreadTagLists, findMistakes, type MisreadTagList } from "./config-mistakes.js";
import { type Heading, readRoutes, readSections } from "./config-names.js";
import type { SiteFiles } from "./files.js";
import { CONFIG_FILES } from "./paths.js";
import { HABIT_KEYS, NEED_VIEWS, type Settings, settingsSchema } from "./settings.js";
import { parseDocuments, parseYaml } from "./yaml.js";

export interface Config {
  file: string;
  /** Jekyll's own keys. */
  jekyll: Record<string, unknown>;
  settings: Settings;
  routes: Route[];
  /** The setting `sections`, in the order of its lines. */
  sections: Heading[];
  misreadTagLists(): MisreadTagList[];
}

export function readConfig(files: SiteFiles): Config {
  const file = CONFIG_FILES.find((name) => files.has(name)) ?? CONFIG_FILES[0];
  const { text, encoding } = decode(files.read(file) ?? Buffer.alloc(0));
  const { document, value } = parseYaml(file, text);
  if (document) refuseIfAny(findMistakes(document, text).map((mistake) => ({ file, ...mistake })));
  const lineOf = (path: PropertyKey[]) => {
    const node = document?.getIn(["dayone", ...path], true);
    return isNode(node) && node.range ? lineAt(text, node.range[0]) : undefined;
  };

  // A key with nothing after it keeps its default.
  const known = Object.keys(settingsSchema.shape);
  const given = isRecord(value.dayone)
    ? Object.fromEntries(
        Object.entries(value.dayone).filter(([key, item]) => item !== null || !known.includes(key)),
      )
    : (value.dayone ?? {});
  const { data, error } = settingsSchema.safeParse(given);
  // A wrong guess at the code page would garble a private tag, and publish its entries.
  if (data && !encoding.startsWith("UTF-") && /\P{ASCII}/u.test(JSON.stringify(data))) {
    const message = "is not saved as UTF-8, so the letters in its dayone settings can only be guessed.";
    refuse({ file, message, hint: "Save it as UTF-8, which Jekyll needs too." });
  }
  if (
    data &&
    isRecord(given) &&
    "favourites" in given &&
    (data.favorites ?? data.favourites) !== data.favourites
  ) {
    const message = "dayone.favorites and dayone.favourites are one setting, and disagree.";
    refuse({ file, line: lineOf(["favorites"]), message, hint: "Keep one." });
  }
  if (data) {
    const withDetails = Object.keys(data.habits).filter((name) => data.habits[name]?.details?.length);
    const needViews = [
      ...NEED_VIEWS.flatMap((setting) =>
        data[setting] ? { path: [setting], remedy: `Set ${setting} to false` } : [],
      ),
      ...withDetails.map((name) => ({ path: ["habits", name, "details"], remedy: "Delete details" })),
    ];
    refuseIfAny(
      (data.views ? [] : needViews).map(({ path, remedy }) => ({
        file,
        line: lineOf(path),
        message: `dayone.${path.join(".")} needs our templates, but dayone.views is false.`,
        hint: `${remedy}, or set views to true.`,
      })),
    );
    const settings = { ...data, favourites: data.favorites ?? data.favourites };
    const lists = lazy(() => findMisreadTagLists(parseDocuments(text), text));
    return {
      file,
      jekyll: value,
      settings,
      routes: readRoutes(document, settings.diaries),
      sections: readSections(document),
      misreadTagLists: lists,
    };
  }
  const unknown = (path: PropertyKey[], key: string) => {
    const message = `${["dayone", ...path].join(".")} has an unknown setting, ${quote(key)}.`;
    return {
      file,
      line: lineOf([...path, key]),
      message,
      hint: suggestKey(key, path.length > 0 ? HABIT_KEYS : known),
    };
  };
  const problems = error.issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys") return issue.keys.map((key) => unknown(issue.path, key));
    const message = `${["dayone", ...issue.path].join(".")} ${issue.message}.`;
    return { file, line: lineOf(issue.path), message, hint: "Correct it and run again." };
  });
  throw new Refusal(problems);
}
