// Renders a site's views as Jekyll would, without Ruby.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Liquid, LiquidError } from "liquidjs";
import { PACKAGE_ROOT } from "../../../base/package.js";
import { refuse } from "../../../base/problems.js";
import type { Site } from "../../../site/site.js";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

export const escapeHtml = (text: unknown) =>
  String(text ?? "").replace(/[&<>"']/g, (sign) => ESCAPES[sign] ?? sign);

/** An edited view may loop for ever. In milliseconds. */
const TIME_LIMIT = 20_000;

/** Refuses a view that uses a tag, a filter or a file that we lack, and names its line. */
export function renderViews(
  site: Site,
  source: string,
  variables: { site: { baseurl: string; data: object }; page: object },
): string {
  const includes = posix.dirname(site.views);
  // Until `init` has run, the site has no views of its own.
  const hasViews = site.files.has(`${site.views}/review.html`);
  const read = (path: string) =>
    hasViews
      ? site.files.read(path)?.toString()
      : readFileSync(join(PACKAGE_ROOT, "templates/views", posix.basename(path)), "utf8");
  const liquid = new Liquid({
    jekyllInclude: true,
    jekyllWhere: true,
    dynamicPartials: false,
    strictFilters: true,
    relativeReference: false,
    cache: true,
    renderLimit: TIME_LIMIT,
    root: includes,
    fs: {
      resolve: (_, file) => posix.join(includes, posix.join("/", file)),
      existsSync: (path) => read(path) !== undefined,
      readFileSync: (path) => read(path) ?? "",
      exists: async () => false,
      readFile: async () => "",
    },
  });
  // Ruby keeps nil as it is, and has another entity for a double quote.
  liquid.registerFilter("escape", (text) => (text === undefined || text === null ? text : escapeHtml(text)));
  for (const name of ["relative_url", "absolute_url"])
    liquid.registerFilter(name, (path) => posix.join(variables.site.baseurl, String(path ?? "")));

  try {
    return liquid.parseAndRenderSync(source, {}, { globals: variables });
  } catch (error) {
    if (!LiquidError.is(error)) throw error;
    return refuse({
      file: error.token.file,
      line: error.token.getPosition()[0],
      message: `has something that the preview can't show: ${error.message.replace(/, file:.*|, line:.*/s, "")}.`,
      hint: "If Jekyll or one of your plugins knows it, your site will still build.",
    });
  }
}
