import type { Member } from "../dayone/archive.js";
import type { Filing } from "../dayone/filing.js";
import { readFiling, readRawEntries } from "../dayone/journal-json.js";
import type { Journal } from "../dayone/journals.js";
import { asEntry, type RawEntry } from "../dayone/raw-entry.js";
import type { Writer } from "../dayone/written-by.js";
import { isRefusal, Refusal } from "../problems.js";

/** An export of ours that an import replaces. */
export interface Earlier {
  by: Writer;
  entries: RawEntry[];
  filing: Filing | undefined;
  json: Member;
  photos: Member[];
}

export async function readEarlier(journal: Journal, by: Writer): Promise<Earlier> {
  const { json, members } = journal;
  try {
    const entries = (await readRawEntries(journal, [])).map(asEntry);
    const photos = members.filter((member) => member !== json);
    return { by, entries, filing: await readFiling(journal), json, photos };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const hint = "Move it out of the site, and import again.";
    throw new Refusal(error.problems.map((problem) => ({ ...problem, hint })));
  }
}
