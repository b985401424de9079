import { decode } from "../base/decode.js";
import { WORDS_FILE } from "./paths.js";
import type { Site } from "./site.js";
import { parseYaml } from "./yaml.js";

export const ENGLISH = {
  review: "Year in Review",
  total: "%count entries",
  one_entry: "1 entry",
  post_opening: "A look back at my %year.",
  date: "%month %day, %year",
  months: "January February March April May June July August September October November December".split(" "),
};

export type Words = typeof ENGLISH;

/** Those of the views' words that the converter writes too: in titles, in the post, and on the share image. */
export function readWords(site: Site): Words {
  const file = `${site.jekyllData}/${WORDS_FILE}`;
  const bytes = site.files.read(file);
  const own = bytes ? parseYaml(file, decode(bytes).text).value : {};
  const word = (key: Exclude<keyof Words, "months">) =>
    typeof own[key] === "string" ? own[key] : ENGLISH[key];
  const month = (key: string, at: number) => (Array.isArray(own[key]) ? own[key][at] : undefined);
  return {
    review: word("review"),
    total: word("total"),
    one_entry: word("one_entry"),
    post_opening: word("post_opening"),
    date: word("date"),
    months: ENGLISH.months.map((name, at) => String(month("date_months", at) ?? month("months", at) ?? name)),
  };
}

/** A day such as 2022-03-07, as the views print it. */
export function dateInWords({ date, months }: Words, day: string): string {
  const [year, month = 1, dayOfMonth] = day.split("-").map(Number);
  const parts: Record<string, unknown> = { year, month: months[month - 1], day: dayOfMonth };
  return date.replace(/%(year|month|day)/g, (_, part) => String(parts[part]));
}
