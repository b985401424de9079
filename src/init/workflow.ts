import { DiskFiles } from "../site/files.js";
import { indented, type Setup, template } from "./setup.js";

const DIR = ".github/workflows";
const DEPLOYS_PAGES =
  /deploy-pages|jekyll-build-pages|upload-pages-artifact|gh-pages|github-pages|jekyll build|jekyll-action/;

/** A YAML string in which GitHub finds no expression. */
const literal = (text: string) => JSON.stringify(text.replaceAll("${{", () => `\${{ '\${{' }}`));

export function addWorkflow(setup: Setup): void {
  const { repository, site, notes } = setup;
  const top = repository ? new DiskFiles(repository.top) : site.disk;
  const shown = (path: string) => repository?.inSite(path) ?? path;
  const prefix = repository?.prefix ?? "";
  const branch =
    repository?.ask("symbolic-ref", "--short", "refs/remotes/origin/HEAD").replace(/^origin\//, "") ||
    ["main", "master"].find((name) =>
      repository?.ask("rev-parse", "--verify", "--quiet", `refs/heads/${name}`),
    ) ||
    repository?.ask("symbolic-ref", "--short", "HEAD");
  const values: Record<string, string> = {
    BRANCH: JSON.stringify((branch || "main").replace(/[+!]/g, "\\$&")),
    SITE: literal(`./${prefix}`),
    LOCK: literal(`${prefix}package-lock.json`),
  };
  const text = template("workflow.yml").replace(/\b(BRANCH|SITE|LOCK)\b/g, (name) => values[name] ?? name);

  const workflows = top
    .list(DIR)
    .filter((name) => /\.ya?ml$/.test(name))
    .map((name) => ({ path: `${DIR}/${name}`, text: top.read(`${DIR}/${name}`)?.toString() ?? "" }));
  if (workflows.some((workflow) => /dayone:process|dayone-jekyll process/.test(workflow.text))) return;
  const own = `${DIR}/dayone-pages.yml`;
  const pages = workflows.find((workflow) => DEPLOYS_PAGES.test(workflow.text) || workflow.path === own);
  if (pages) {
    const steps = text.slice(
      text.indexOf("      - uses: actions/setup-node"),
      text.indexOf("      - uses: actions/configure"),
    );
    const lines = steps
      .trimEnd()
      .split("\n")
      .map((line) => line.slice(6));
    notes.push(
      [`Add these steps to ${shown(pages.path)}, before Jekyll builds:`, ...indented(lines)].join("\n"),
    );
    return;
  }
  setup.write(shown(own), "builds and deploys on GitHub Pages", text, top.resolve(own));
  notes.push("On GitHub, set Settings > Pages > Source to GitHub Actions.");
  if (site.source !== ".") {
    notes.push(
      `GitHub's build action overrides Jekyll's "source" setting. Check the build step in ${shown(own)}.`,
    );
  }
}
