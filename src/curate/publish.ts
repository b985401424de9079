import { convertChanged } from "../cache/layer.js";
import { summary } from "../cli/summary.js";
import { addLine } from "../git/guard.js";
import { Repository } from "../git/repository.js";
import { listedPaths } from "../published/manifest.js";
import { changedFiles, type YearReport } from "../report.js";
import { onSite } from "../run.js";
import { Site } from "../site/site.js";
import { problemViews } from "./problem-view.js";
import type { Processed } from "./protocol.js";

/** Runs `process`. `images` are those that the rules name, without which the hook can't check the commit. */
export async function publish(root: string, year: number, images: string[]): Promise<Processed> {
  const report = await onSite({ site: root }, () => convertChanged(root, [year], {}));
  const { ok, errors, warnings, years } = report;
  if (!ok) return { ok, lines: [], problems: problemViews(undefined, errors, warnings) };

  const site = Site.at(root);
  const repository = Repository.around(root);
  const files = [...years.flatMap(changedFiles), ...listedPaths(site, [year]), ...images];
  const gitAdd = repository && addLine(site, repository, [year], files);
  const lines = summary({ ...report, years: years.map(withoutLeavers) });
  return { ok, lines, problems: problemViews(site, errors, warnings), gitAdd };
}

/** An entry may have gone because it is private now, so none that went is named. */
const withoutLeavers = (year: YearReport): YearReport => ({
  ...year,
  categories: year.categories.map((category) => ({ ...category, went: [] })),
});
