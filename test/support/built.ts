import axe from "axe-core";
import { afterAll, expect } from "vitest";
import { BASEURL, jekyllBuild, launch, loadImages, serve } from "./browser.js";

let browser;
const servers = [];

afterAll(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

export const PHONE = { viewport: { width: 360, height: 800 } };

/** A layout with no style but the reader's colour scheme. */
export const bare = (title) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
  <title>${title}</title><style>:root { color-scheme: light dark; background: Canvas }</style><main>{{ content }}</main></html>`;

/** A page of views, each given as its include's name and parameters. */
export const pageOf = (...calls) =>
  `---\nlayout: default\n---\n${calls.map((call) => `{% include dayone/${call} %}\n\n`).join("")}`;

export const texts = async (within, selector) =>
  (await within.locator(selector).allTextContents()).map((text) => text.trim());

/** Processes and builds a site, which must give no warning, and opens its pages. */
export async function built(made) {
  const processed = await made.cli("process");
  expect(processed.status, processed.output).toBe(0);
  const { status, output } = jekyllBuild(made.dir);
  expect(status, output).toBe(0);
  expect(output).not.toMatch(/warn|conflict|error|deprecat/i);
  const server = await serve(made.dir);
  servers.push(server);
  browser ??= await launch();

  const paths = made
    .files("_site")
    .flatMap((file) => /^_site(.*\.html)$/.exec(file)?.[1].replace(/index\.html$/, "") ?? []);
  /** The one page whose address starts so. */
  const pathOf = (start) => {
    const found = paths.includes(start) ? [start] : paths.filter((path) => path.startsWith(start));
    expect(found, start).toHaveLength(1);
    return found[0];
  };
  let tab;
  /** Closes the page that was open before. */
  const open = async (start, options) => {
    await tab?.close();
    tab = await browser.newPage({ viewport: { width: 1100, height: 800 }, ...options });
    await tab.goto(server.url + pathOf(start));
    return tab;
  };
  return { made, server, paths, pathOf, open };
}

/** Runs in the page. */
async function inspect() {
  const images = [...document.querySelectorAll(".dayone img")];
  const isSound = (image) =>
    (image.naturalWidth || !image.checkVisibility()) &&
    image.loading === "lazy" &&
    ["alt", "width", "height"].every((name) => image.getAttribute(name));
  // Only the chart's tiles are square whatever their cover is.
  const isCropped = (image) =>
    !image.closest(".dayone-stack") && !["contain", "fill"].includes(getComputedStyle(image).objectFit);
  const { violations } = await window.axe.run(".dayone", { elementRef: true, resultTypes: ["violations"] });
  // The colours of a whole entry are the theme's, and Minima's links and quotes are too pale.
  const isOurs = (rule, { element }) => rule !== "color-contrast" || !element.closest(".dayone-body");
  return {
    faults: [
      ...images.filter((image) => !isSound(image) || isCropped(image)).map((image) => image.outerHTML),
      ...violations.flatMap(({ id, nodes }) =>
        nodes.filter((node) => isOurs(id, node)).map(({ html }) => `${id}: ${html}`),
      ),
      ...(document.documentElement.scrollWidth > innerWidth ? ["overflow"] : []),
      ...(document.querySelector(".dayone script") ? ["script"] : []),
    ],
    addresses: [
      ...[...document.querySelectorAll(".dayone a")].map(({ href }) => href),
      // A theme that wraps an image has spoilt its src, and the browser takes the srcset.
      ...images.filter((image) => !image.closest(".wrapped")).map(({ src }) => src),
      ...images.flatMap(({ srcset }) => srcset.split(",").map((item) => item.split(" ")[0])),
      ...[...document.querySelectorAll(".dayone [style*=url]")].map(
        ({ style }) => /"(.*)"/.exec(style.backgroundImage)[1],
      ),
    ],
  };
}

/** What is wrong with our part of a page: its images, axe's rules, its width, and addresses that lead nowhere. */
export async function faultsOf(tab, { made }) {
  await loadImages(tab);
  await tab.evaluate(axe.source);
  const { faults, addresses } = await tab.evaluate(inspect);
  const here = new URL(tab.url());
  const resolves = (address) => {
    const { origin, pathname, hash } = new URL(address, here);
    const file = `_site${decodeURI(pathname).slice(BASEURL.length).replace(/\/$/, "/index.html")}`;
    if (origin !== here.origin) return true;
    if (!pathname.startsWith(`${BASEURL}/`) || !made.has(file)) return false;
    return !hash || made.text(file).includes(`id="${hash.slice(1)}"`);
  };
  return [...faults, ...addresses.filter((address) => !resolves(address))];
}

export async function expectSound(site, starts, options) {
  for (const start of starts)
    expect(await faultsOf(await site.open(start, options), site), start).toEqual([]);
}
