// The review and the dialogs of `curate`, in the engine that most of our users have. keyboard.test.ts runs in it too.
import axe from "axe-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { built } from "../support/built.js";
import { jpeg } from "../support/images.js";
import { books, photo, pictured, sampleSite } from "../support/site.js";
import { SAMPLE_PAGES } from "../support/views.js";
import { launchWebKit, until } from "../support/webkit.js";

const poster = photo(await jpeg(1));

let page;
beforeAll(async () => {
  page = await launchWebKit();
});
afterAll(() => page.close());

async function openCurate(made, args) {
  const running = made.start(`curate ${args} --no-open`);
  onTestFinished(() => running.child.kill());
  await page.goto(await until(() => /(http\S+)\n/.exec(running.output)[1]));
}

async function violations(within) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(
    (selector) => window.axe.run(selector).then(({ violations }) => violations),
    within,
  );
  return found.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

test("the sample review fits its window, shows every photo and underlines the links in its text", async () => {
  const site = await built(sampleSite());
  for (const start of SAMPLE_PAGES) {
    await page.goto(site.server.url + site.pathOf(start));
    const measured = await page.evaluate(async () => {
      const images = [...document.querySelectorAll(".dayone img")];
      for (const image of images) image.loading = "eager";
      await Promise.allSettled(images.map((image) => image.decode()));
      const links = document.querySelectorAll(".dayone :is(.dayone-crumbs, .dayone-meta, .dayone-also) a");
      return {
        overflows: document.documentElement.scrollWidth > innerWidth,
        brokenImages: images.filter((image) => !image.naturalWidth).length,
        plainLinks: [...links].filter((link) => getComputedStyle(link).textDecorationLine !== "underline")
          .length,
      };
    });
    expect(measured, start).toEqual({ overflows: false, brokenImages: 0, plainLinks: 0 });
  }
  await page.goto(site.server.url + site.pathOf(SAMPLE_PAGES[0]));
  expect(await violations(".dayone")).toEqual([]);
});

test.each(["Edit", "Photo", "Keys"])("the dialog of %s is as tall as its content", async (button) => {
  await openCurate(books([pictured("Dune", poster)], [poster]), "2022");
  await page.press(button);
  await page.find("dialog[open]");
  const [height, content, room] = await page.evaluate(() => {
    const dialog = document.querySelector("dialog");
    const shown = dialog.offsetHeight;
    dialog.style.display = "block";
    return [shown, dialog.offsetHeight, innerHeight];
  });
  expect(content).toBeLessThan(room - 300);
  // Only a grid has gaps between its rows.
  expect(height).toBeLessThan(content + 100);
});

test("the file input doesn't name HEIC, to which Safari would convert any picture", async () => {
  await openCurate(books([pictured("Dune", poster)], [poster]), "2022");
  await page.press("Photo");
  expect(await (await page.find("input[type=file]")).getAttribute("accept")).toBe("image/*");
});
