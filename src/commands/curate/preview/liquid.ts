// Renders a site's views as Jekyll would, without Ruby.

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Drop, Liquid, LiquidError, toValue } from "liquidjs";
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
    // Jekyll prints dates in English, and in the site's time zone if it has one.
    locale: "en",
    timezoneOffset: siteZone(site),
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
  addJekyllFilters(liquid, variables.site);

  try {
    const globals = { ...variables, site: { time: new Date(), ...variables.site } };
    return liquid.parseAndRenderSync(source, {}, { globals });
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

function siteZone(site: Site): string | undefined {
  try {
    const timeZone = site.jekyll("timezone", "");
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}

/** Replaces the filters whose result differs from Jekyll's. docs/curate.md names the differences that remain. */
function addJekyllFilters(liquid: Liquid, { baseurl }: { baseurl: string }): void {
  // Ruby keeps nil as it is, and has another entity for a double quote.
  liquid.registerFilter("escape", (text) => (text === undefined || text === null ? text : escapeHtml(text)));
  // An address of the site must lead to the preview, so even `absolute_url` leaves the site's host out.
  for (const name of ["relative_url", "absolute_url"])
    liquid.registerFilter(name, (path) =>
      URL.canParse(path) ? path : posix.join(baseurl, "/", String(path ?? "")),
    );

  // Ruby divides whole numbers without a remainder, and `times: 1.0` is the usual way to prevent that.
  const hasDecimalLiteral = ({ input, end }: { input: string; end: number }) =>
    /\d\.0+\b/.test(input.slice(input.lastIndexOf("|", end - 1), end));
  liquid.registerFilter("times", function (a, b) {
    const product = Number(toValue(a) ?? 0) * Number(toValue(b) ?? 0);
    return a instanceof Decimal || hasDecimalLiteral(this.token) ? new Decimal(product) : product;
  });
  liquid.registerFilter("divided_by", function (a, b) {
    const quotient = Number(toValue(a)) / Number(toValue(b));
    const isWhole = (value: unknown) => !(value instanceof Decimal) && Number.isInteger(Number(value));
    return isWhole(a) && isWhole(b) && !hasDecimalLiteral(this.token) ? Math.floor(quotient) : quotient;
  });

  // Ruby prints a date that is given as text just as it stands, whatever the time zone.
  const { date } = liquid.filters as { date: (...args: unknown[]) => unknown };
  liquid.registerFilter("date", function (value, format) {
    const [, day, time = "00:00", zone = "Z"] = WRITTEN_DATE.exec(String(value)) ?? [];
    if (!day) return date.call(this, value, format);
    const minutesWest = (Date.parse(`${day}T${time}${zone}`) - Date.parse(`${day}T${time}Z`)) / 60_000;
    return date.call(this, `${day}T${time}${zone}`, format, minutesWest);
  });
}

/** A number that Ruby holds as a decimal, even if it is whole. */
class Decimal extends Drop {
  constructor(private readonly value: number) {
    super();
  }

  override valueOf(): number {
    return this.value;
  }
}

const WRITTEN_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;
