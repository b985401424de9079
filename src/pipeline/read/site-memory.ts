import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { refuseIfAny, unlessRefused } from "../../base/problems.js";
import { hiddenIds, namedId } from "../../modifiers/match.js";
import { parseModifier } from "../../modifiers/parse.js";
import { readManifest } from "../../site/manifest.js";
import type { Manifest, PastEntry } from "../../site/manifest-schema.js";
import type { Site } from "../../site/site.js";
import { findInJournals } from "./diaries.js";
import { EVICTED, findExports, openExports } from "./exports.js";

/** The modifiers that hide each entry by uuid or id, by the entry's id. */
export type Hides = Map<string, string[]>;

/** Reads every year's modifiers, because hiding follows an entry into other years and categories. */
export function readHides(site: Site): Hides {
  const hides: Hides = new Map();
  for (const year of new Set([...site.data.years(site.files), ...site.data.years(site.disk)])) {
    const evicted = site.disk.evicted(site.data.of(year));
    const needed = evicted.filter((file) => ["modifier", "manifest"].includes(site.classify(file).kind));
    refuseIfAny(needed.map((file) => ({ file, ...EVICTED })));
    for (const { file } of site.categoryFiles(year, "modifier")) {
      for (const id of new Set(idsHiddenIn(site, file))) hides.set(id, [...(hides.get(id) ?? []), file]);
    }
  }
  return hides;
}

function idsHiddenIn(site: Site, file: string): string[] {
  const bytes = unlessRefused(() => site.files.read(file, LIMITS.modifier)) ?? Buffer.alloc(0);
  const modifier = unlessRefused(() => parseModifier(file, bytes));
  if (modifier) return hiddenIds(modifier.rules);
  // Its own year reports the error. Until it is fixed, any entry that it names may be one that it hides.
  const named = decode(bytes).text.matchAll(/\b(uuid|id)\W{1,9}([\w-]+)/g);
  return [...named].flatMap(([, key = "", value]) => namedId({ [key]: value }) ?? []);
}

/** What the whole site knows, as far as one year depends on it. All but the hidden entries is read on demand. */
export class SiteMemory {
  private readonly manifests = new Map<number, Manifest[]>();
  private entries?: Map<string, { year: number; entry: PastEntry }[]>;

  constructor(
    private readonly site: Site,
    readonly hides = readHides(site),
  ) {}

  /** A year's manifest, or both sides of its merge conflict. Its own year reports one that can't be read. */
  manifestsOf(year: number): Manifest[] {
    const known =
      this.manifests.get(year) ?? unlessRefused(() => readManifest(this.site, year).versions) ?? [];
    this.manifests.set(year, known);
    return known;
  }

  allManifests(): Manifest[] {
    return this.site.data.years(this.site.files).flatMap((year) => this.manifestsOf(year));
  }

  /** What the manifests of other years record about an entry. */
  inOtherYears(id: string, ownYear: number): PastEntry[] {
    if (!this.entries) {
      this.entries = new Map();
      for (const { year, history = [] } of this.allManifests()) {
        for (const entry of history)
          this.entries.set(entry.id, [...(this.entries.get(entry.id) ?? []), { year, entry }]);
      }
    }
    return (this.entries.get(id) ?? []).flatMap(({ year, entry }) => (year === ownYear ? [] : entry));
  }

  /** Those of these ids that another year's manifest or export has. Opening exports is slow, and rarely needed. */
  async findElsewhere(ids: string[], ownYear: number): Promise<string[]> {
    const { site } = this;
    const missing = new Set(ids.filter((id) => this.inOtherYears(id, ownYear).length === 0));
    for (const year of missing.size > 0 ? site.data.years(site.disk) : []) {
      const exports = year === ownYear ? [] : findExports(site, year).exports;
      const { journals } = await openExports(site, exports, () => false);
      for (const id of await findInJournals(site, journals, missing)) missing.delete(id);
    }
    return ids.filter((id) => !missing.has(id));
  }
}
