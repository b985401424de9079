// The case `import`: one year out of the whole diary, beside unpacking that year exported alone.
import fs from "fs-extra";
import { makeDiary } from "./data.js";
import { compare, run } from "./measure.js";

// The whole journal, so that every entry and photo of the baseline's zip is filed.
const SETTINGS = "dayone:\n  categories:\n    Journal: Diary\n";

/** `work` is a scratch folder, and `tool` the binary. */
export const importCase = (work, tool) => ({
  label: "`import` of one year",
  beside: "`unzip` of that year exported alone",
  measure() {
    const dir = `${work}/import`;
    const diary = makeDiary(`${dir}/whole`, `${dir}/year`);
    const label = `\`import\` of one year from a diary of ${(fs.statSync(diary).size / 1e9).toFixed(1)} GB`;
    const result = compareImport(tool, diary, `${dir}/year/_data/2022/Diary.zip`, dir);
    fs.removeSync(dir);
    return { ...result, label };
  },
});

/** The same for zips that are already made. It writes below `dir`. */
export function compareImport(tool, diary, year, dir) {
  const [site, unzipped] = [`${dir}/site`, `${dir}/unzipped`];
  const emptying = (folder) => () => {
    fs.emptyDirSync(folder);
    run({ command: ["sync"] });
  };
  fs.outputFileSync(`${site}/_config.yml`, SETTINGS);
  fs.outputFileSync(`${site}/.gitignore`, "*.zip\n");
  run({ cwd: site, command: ["git", "init", "-q"] });
  const ours = { cwd: site, command: [tool, "import", diary, "2022"], before: emptying(`${site}/_data`) };
  const unzip = { command: ["unzip", "-qo", year, "-d", unzipped], before: emptying(unzipped) };
  return compare(ours, unzip, 7);
}
