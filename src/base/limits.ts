const MB = 1024 * 1024;

/** A bound on the input, and its wording for messages. */
export interface Limit {
  max: number;
  text: string;
}

export const LIMITS = {
  journal: { max: 256 * MB, text: "the limit of 256 MB for a journal's JSON" },
  text: { max: 250_000, text: "the limit of 250,000 characters for an entry's public text" },
  nesting: { max: 50, text: "the limit of 50 levels of nesting" },
  photo: { max: 200 * MB, text: "the limit of 200 MB for a photo" },
  pixels: { max: 250_000_000, text: "the limit of 250 megapixels for a photo" },
  modifier: { max: 5 * MB, text: "the limit of 5 MB for a modifier" },
} satisfies Record<string, Limit>;

/** Thrown by code that knows the limit but not the file. The caller adds the file's name. */
export class OverLimit extends Error {
  constructor(readonly limit: Limit) {
    super(`is over ${limit.text}.`);
  }
}
