import { decode } from "../../base/decode.js";
import { tryJson } from "../../base/json.js";
import { REASONS } from "../../base/reasons.js";
import { compare } from "../../base/words.js";
import type { Verdict } from "../../decide/facts.js";
import { Repository } from "../../git/repository.js";
import type { PublishedCategory } from "../../site/data-files.js";

import { parseFull, parseProcessed } from "../../site/data-files.js";
import { manifestSchema } from "../../site/manifest-schema.js";
import { originalMd5 } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { bodyView } from "./entry-view.js";
import type { Leaving, Shown } from "./protocol.js";

/** What was public at the last commit or, without a repository, after the last run. */
export interface Baseline {
  /** "" before the first commit, and undefined without a repository. */
  commit: string | undefined;
  /** By category, and then by id. */
  entries: Map<string, Map<string, Shown>>;
}

export const isPrivate = (verdict?: Verdict) => verdict?.reason === "private";

/** Those of the public entries that `isKept` rejects, each with its reason. One that is private now gets no title. */
export function findLeaving(
  { entries }: Baseline,
  verdicts: Verdict[],
  isKept: (id: string) => boolean,
): Leaving[] {
  const all = [...entries.values()].flatMap((category) => [...category]);
  return all
    .filter(([id]) => !isKept(id))
    .map(([id, { day, title }]) => {
      const verdict = verdicts.find((one) => one.id === id);
      const reason = verdict?.reason;
      const why =
        reason === "untagged"
          ? "no longer chosen"
          : reason
            ? REASONS[reason].one
            : verdict
              ? "hidden"
              : "removed";
      return { day, title: isPrivate(verdict) ? "" : title, why };
    })
    .sort((a, b) => compare(a.day, b.day));
}

export const headCommit = (root: string) =>
  Repository.around(root)?.ask("rev-parse", "--verify", "--quiet", "HEAD");

/** Without a commit, it reads what the last run wrote. */
export function readBaseline(site: Site, year: number, commit: string | undefined): Baseline {
  const repository = commit === undefined ? undefined : Repository.around(site.disk.root);
  const committed = (path: string) =>
    repository?.attempt(["cat-file", "blob", `${commit || "HEAD"}:${repository.prefix}${path}`]);
  const read = (path: string) => (repository ? committed(path) : site.files.read(path)) ?? Buffer.alloc(0);
  const manifest = manifestSchema.safeParse(tryJson(decode(read(site.manifestFile(year))).text)).data;
  const categories = (manifest?.categories ?? []).map((record) => {
    const entries = parseProcessed(read(site.processedFile(year, record.name))).data?.entries ?? [];
    const bodies = record.digests.full ? parseFull(read(site.fullFile(year, record.name))) : undefined;
    return [record.name, publishedEntries({ record, entries, bodies })] as const;
  });
  return { commit, entries: new Map(categories) };
}

/** A processed file's entries by id, with what the manifest adds to them. */
function publishedEntries({ record, entries, bodies }: PublishedCategory): Map<string, Shown> {
  const md5s = new Map(record.photos.map((photo) => [photo.file, originalMd5(photo)]));
  const idOf = (file: string) => md5s.get(file) ?? "";
  const shown = new Map<string, Shown>();
  for (const [at, { id, day, favourite = false, rating = null }] of record.entries.entries()) {
    const [entry, stored] = [entries[at], bodies?.[at]];
    const body = stored ? bodyView(stored, idOf) : undefined;
    if (entry) shown.set(id, { ...entry, photo: idOf(entry.photo), day, favourite, rating, body });
  }
  return shown;
}
