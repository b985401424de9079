import { expect, test } from "vitest";
import { jekyllBuild } from "../support/browser.js";
import { releasedSite } from "../support/released.js";

function builtPages(site) {
  const { status, output } = jekyllBuild(site.dir);
  expect(status, output).toBe(0);
  const pages = site.files("_site").filter((file) => file.endsWith(".html"));
  // The Markdown converter, which 0.1.0's pages went through, closes empty tags with a slash.
  const shown = (html) => html.replace(/.*<main|<\/main>.*|<style>.*?<\/style>|\s+|\/(?=>)/gs, "");
  return Object.fromEntries(pages.map((file) => [file, shown(site.text(file))]));
}

test.each([false, true])("the views of 0.1.0 show the same of what we write (exports: %s)", (withExports) => {
  const before = builtPages(releasedSite());
  expect(before["_site/index.html"]).toMatch(/Frankenstein.*Middlemarch.*Dracula.*Severance/);

  const site = releasedSite({ withExports });
  expect(site.cli("process").status).toBe(0);
  expect(builtPages(site)).toEqual(before);
});
