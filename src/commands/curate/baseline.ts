import { Repository } from "../../git/repository.js";
import { type PublishedSite, publishedSite } from "../../pipeline/changes.js";
import { readPublishedYears } from "../../pipeline/read/published.js";
import { publishedEntries } from "../../site/data-files.js";
import { committedSite } from "../../site/git-files.js";
import { originalMd5 } from "../../site/published-photos.js";
import type { Site } from "../../site/site.js";
import { toShown } from "./entry-view.js";
import type { Shown } from "./protocol.js";

/** What was public at the last commit or, without a repository, after the last run. */
export interface Baseline {
  /** "" before the first commit, and undefined without a repository. */
  commit: string | undefined;
  entries: PublishedSite;
  /** One year's entries as the page shows them, by category and then by id. */
  shown: Map<string, Map<string, Shown>>;
}

export const headCommit = (root: string) =>
  Repository.around(root)?.ask("rev-parse", "--verify", "--quiet", "HEAD");

export function readBaseline(site: Site, year: number): Baseline {
  const commit = headCommit(site.disk.root);
  const years = readPublishedYears(commit === undefined ? site : committedSite(site));
  const categories = years.find((one) => one.year === year)?.previous.published ?? [];
  const shown = categories.map((category) => {
    const md5s = new Map(category.record.photos.map((photo) => [photo.file, originalMd5(photo)]));
    const entries = publishedEntries(category).map(
      (entry) => [entry.id, toShown(entry, (file) => md5s.get(file) ?? "")] as const,
    );
    return [category.record.name, new Map(entries)] as const;
  });
  return { commit, entries: publishedSite(years), shown: new Map(shown) };
}
