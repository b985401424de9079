// Works out the text files that a year needs. It reads no file, and `write/` compares them with the site.

import type { Warning } from "../../base/report.js";
import { writeFull, writeProcessed } from "../../site/data-files.js";
import type { FileRecord, Manifest } from "../../site/manifest-schema.js";
import type { BuiltYear } from "../build/year.js";
import { manifestFile, newManifest } from "./manifest.js";
import { oldReviewFile } from "./old-views.js";
import type { Output, PlannedFile } from "./output.js";
import { pageFiles } from "./pages.js";
import { yearDataFile } from "./year-data.js";

/** `<category>-processed.json`, and any `-full.json` beside it. */
const processedFiles: Output = ({ input: { site, year }, categories }) => ({
  files: categories.flatMap(({ record: { name }, entries, bodies }) => [
    { path: site.processedFile(year, name), text: writeProcessed(entries) },
    ...(bodies ? [{ path: site.fullFile(year, name), text: writeFull(bodies) }] : []),
  ]),
});

/** Every kind of text file. One that refers to another's file must come after it, so the manifest is last. */
const OUTPUTS: Output[] = [processedFiles, pageFiles, yearDataFile, oldReviewFile, manifestFile];

export interface YearPlan {
  files: PlannedFile[];
  manifest: Manifest;
  warnings: Warning[];
}

/** `shareImage` is the record of the year's share image, if it has one. */
export function planYear(year: BuiltYear, shareImage?: FileRecord): YearPlan {
  const plan: YearPlan = {
    files: [],
    manifest: { ...newManifest(year), files: shareImage && [shareImage] },
    warnings: [],
  };
  for (const output of OUTPUTS) {
    const { files, manifest = plan.manifest, warnings = [] } = output(year, plan.manifest);
    Object.assign(plan, {
      files: plan.files.concat(files),
      manifest,
      warnings: [...plan.warnings, ...warnings],
    });
  }
  return plan;
}
