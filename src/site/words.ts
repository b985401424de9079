import { decode } from "../base/decode.js";
import { WORDS_FILE } from "./paths.js";
import type { Site } from "./site.js";
import { parseYaml } from "./yaml.js";

export const ENGLISH = {
  review: "Year in Review",
  total: "%count entries",
  one_entry: "1 entry",
  post_opening: "A look back at my %year.",
};

/** Those of the views' words that the converter writes too: in titles, in the post, and on the share image. */
export function readWords(site: Site): typeof ENGLISH {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const bytes = site.files.read(file);
  const own = bytes ? parseYaml(file, decode(bytes).text).value : {};
  const word = (key: keyof typeof ENGLISH) => (typeof own[key] === "string" ? own[key] : ENGLISH[key]);
  return {
    review: word("review"),
    total: word("total"),
    one_entry: word("one_entry"),
    post_opening: word("post_opening"),
  };
}
