import type { Problem } from "../../../base/problems.js";

const DAY = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });

export const dayInWords = (day: string) => DAY.format(new Date(day));

const SHORT_DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

export const shortDay = (day: string) => SHORT_DAY.format(new Date(day));

export const entryName = ({ title, day }: { title: string; day: string }) =>
  title || `Entry of ${dayInWords(day)}`;

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A message continues a sentence that starts with its file's name. */
export const inWords = ({ file, message, hint }: Problem) =>
  [file ? `${file} ${message}` : capital(message), hint].filter(Boolean).join(" ");

export const ratingInWords = (rating: number | null) => (rating ? `${rating} of 5` : "none");
