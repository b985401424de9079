import type { Problem } from "../../../base/problems.js";
import { shorten } from "../../../base/words.js";

const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });

export const dayInWords = (day: string) => DAY.format(new Date(day));

const SHORT_DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

export const shortDay = (day: string) => SHORT_DAY.format(new Date(day));

export const entryName = ({ title, day }: { title: string; day: string }) =>
  title || `Entry of ${dayInWords(day)}`;

/** An entry's title, or else its first words. */
export const tileName = ({
  title,
  description,
  text,
}: {
  title: string;
  description?: string;
  text?: string;
}) => title || shorten((description ?? text ?? "").replace(/\s+/g, " "), 60);

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A message continues a sentence that starts with its file's name. */
export const inWords = ({ file, line, message, hint }: Problem) =>
  [file ? `${file}${line ? `, line ${line},` : ""} ${message}` : capital(message), hint]
    .filter(Boolean)
    .join(" ");

export const ratingInWords = (rating: number | null) => (rating ? `${rating} of 5` : "none");

const MONTH = new Intl.DateTimeFormat("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });

export const monthInWords = (day: string) => MONTH.format(new Date(day));
