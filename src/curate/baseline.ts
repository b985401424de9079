import { Repository } from "../git/repository.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Kept } from "../published/kept.js";
import { manifestSchema } from "../published/manifest-schema.js";
import { md5Of } from "../published/photos.js";
import { parseFull } from "../site/full.js";
import { parseProcessed } from "../site/processed.js";
import { decode } from "../text/decode.js";
import { tryJson } from "../text/json.js";
import { bodyView } from "./entry-view.js";
import type { Shown } from "./protocol.js";

/** What was public before: at the last commit, or without a repository after the last run. */
export interface Baseline {
  /** "" before the first commit, and undefined without a repository. */
  commit: string | undefined;
  /** By category, and then by id. */
  entries: Map<string, Map<string, Shown>>;
}

export const headOf = (root: string) =>
  Repository.around(root)?.ask("rev-parse", "--verify", "--quiet", "HEAD");

export function readBaseline({ site, year, previous }: Inputs, commit: string | undefined): Baseline {
  const repository = Repository.around(site.disk.root);
  const committed = (path: string) =>
    repository?.attempt(["cat-file", "blob", `${commit || "HEAD"}:${repository.prefix}${path}`]);
  const read = (path: string) => (repository ? committed(path) : site.files.read(path)) ?? Buffer.alloc(0);
  const manifest = manifestSchema.safeParse(tryJson(decode(read(previous.file)).text)).data;
  const categories = (manifest?.categories ?? []).map((record) => {
    const entries = parseProcessed(read(site.processedFile(year, record.name))).data?.entries ?? [];
    const bodies = record.digests.full ? parseFull(read(site.fullFile(year, record.name))) : undefined;
    return [record.name, publishedEntries({ record, entries, bodies })] as const;
  });
  return { commit, entries: new Map(categories) };
}

/** A processed file's entries by id, with what the manifest adds to them. */
export function publishedEntries({ record, entries, bodies }: Omit<Kept, "modifier">): Map<string, Shown> {
  const md5s = new Map(record.photos.map((photo) => [photo.file, md5Of(photo)]));
  const idOf = (file: string) => md5s.get(file) ?? "";
  const shown = new Map<string, Shown>();
  for (const [at, { id, day, favourite = false, rating = null }] of record.entries.entries()) {
    const [entry, stored] = [entries[at], bodies?.[at]];
    const body = stored ? bodyView(stored, idOf) : undefined;
    if (entry) shown.set(id, { ...entry, photo: idOf(entry.photo), day, favourite, rating, body });
  }
  return shown;
}
