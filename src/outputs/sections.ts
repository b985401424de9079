import type { CategoryRecord, Manifest } from "../published/manifest-schema.js";
import type { Section } from "../review/items.js";
import { sectionsOf } from "../review/sections.js";
import { parseProcessed } from "../site/processed.js";
import type { Edition } from "./edition.js";

/** The whole year, also where the run is about one category: the others are read from the site. */
export function wholeYear({ site, year, categories }: Edition, manifest: Manifest): Section[] {
  const onSite = (name: string) => {
    const bytes = site.files.read(site.processedFile(year, name));
    return (bytes && parseProcessed(bytes).data?.entries) ?? [];
  };
  const entriesOf = ({ name }: CategoryRecord) =>
    categories.find(({ record }) => record.name === name)?.entries ?? onSite(name);
  return sectionsOf(manifest.categories, entriesOf, site.config.sections);
}
