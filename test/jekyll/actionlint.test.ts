import { describe, expect, test } from "vitest";
import { fromConda } from "../support/conda.js";
import { blog, init, PACKAGE, packageWith, toPaste, WORKFLOW } from "../support/init.js";
import { ROOT, site, TestSite } from "../support/site.js";

const faultsIn = (top, file) =>
  JSON.parse(top.run(fromConda("actionlint"), ["-format", "{{json .}}", file]).stdout);
const managedBy = (packageManager) => ({ "package.json": packageWith({ packageManager }) });

describe("actionlint", () => {
  test.each([
    ["GitHub's own Jekyll", "", {}],
    ["a Gemfile, in a subfolder", "my: site", { Gemfile: 'ruby "3.1.4"\ngem "jekyll"' }],
    ["its own source and destination", "docs", { "_config.yml": "source: src\ndestination: public\n" }],
    ["pnpm", "", managedBy("pnpm@10.1.0")],
    ["Yarn 1", "", managedBy("yarn@1.22.22")],
    ["Yarn 4", "", managedBy("yarn@4.18.1")],
  ])("passes the workflow of a site with %s, and not a broken copy", async (_, folder, files) => {
    const top = site().gitInit();
    await init(new TestSite({ "package.json": PACKAGE, ...files }, top.path(folder)));
    expect(faultsIn(top, WORKFLOW)).toEqual([]);
    top.write({ [WORKFLOW]: top.text(WORKFLOW).replace("needs: build", "needs: bild") });
    expect(faultsIn(top, WORKFLOW)).toHaveLength(1);
  });

  test("passes this repository's own workflow", () => {
    expect(faultsIn(new TestSite({}, ROOT), ".github/workflows/systems.yml")).toEqual([]);
  });

  test("passes a site's own workflow, with the steps that init prints pasted in", async () => {
    const file = ".github/workflows/publish.yml";
    const build = "    - run: bundle exec jekyll build\n    - uses: actions/deploy-pages@v5\n";
    const start = "on: push\njobs:\n  build:\n    runs-on: ubuntu-latest\n    steps:\n";
    const made = blog({ [file]: start + build });
    const steps = toPaste(await init(made), /publish\.yml deploys the site/);
    expect(faultsIn(made.write({ [file]: start + steps + build }), file)).toEqual([]);
  });
});
