import * as z from "zod";
import type { RawEntry } from "./raw-entry.js";

const adopted = z.object({
  /** The year that it is published in, whatever its date. */
  year: z.int(),
  /** A date that gives it its place in the order. */
  sortedAt: z.string(),
  title: z.string(),
  subtitle: z.string(),
  description: z.string(),
  /** The name that its photo keeps. */
  photo: z.string().optional(),
});

/** The fields of an earlier script's entry, as `adopt` stores them in an export. They are never parsed again. */
export type Adopted = z.output<typeof adopted>;

export const adoptedOf = (raw: RawEntry): Adopted | undefined =>
  raw.adopted === undefined ? undefined : adopted.safeParse(raw.adopted).data;
