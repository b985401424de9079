import fs from "fs-extra";
import sharp from "sharp";
import { beforeAll, describe, expect, test } from "vitest";
import { loadImages } from "../support/browser.js";
import { built, expectSound, PHONE, texts } from "../support/built.js";
import { contrast } from "../support/images.js";
import { ROOT, sampleSite } from "../support/site.js";
import { SAMPLE_PAGES } from "../support/views.js";

const OUR_PAGES = ["/year-in-review/", "/year-in-review/2022/", "/year-in-review/2022/books/emma"];

function inTheme(layout, more = "") {
  const made = sampleSite().write({ "index.md": null });
  fs.copySync(`${ROOT}/test/support/theme`, made.dir);
  const config = made.text("_config.yml").replace("dayone:\n", `$&  pages_layout: ${layout}\n`);
  return built(made.write({ "_config.yml": config.replace("theme: minima\n", more) }));
}

async function headingsOf(site) {
  const headings = [];
  for (const path of OUR_PAGES) headings.push(await texts(await site.open(path), "h1"));
  return headings;
}

describe("in a layout with no padding and no heading", () => {
  let site;
  beforeAll(async () => {
    site = await inTheme("default");
  });

  test("every view is sound in the dark", () => expectSound(site, SAMPLE_PAGES, { colorScheme: "dark" }));

  test("each page has one heading", async () => {
    expect(await headingsOf(site)).toEqual([["Year in Review"], ["Year in Review 2022"], ["Emma"]]);
  });

  test("a page keeps clear of the screen's edges and of the top bar", async () => {
    const boxOf = async (options) =>
      (await site.open("/year-in-review/2022/", options)).locator(".dayone-crumbs").boundingBox();
    const { x, width } = await boxOf(PHONE);
    expect(Math.min(x, 360 - x - width)).toBeGreaterThan(10);
    expect((await boxOf()).y).toBeGreaterThan(48);
  });

  // axe can't judge text that stands on a picture.
  test.each(["light", "dark"])("text is legible on the covers' colours, %s", async (colorScheme) => {
    const tab = await site.open("/2022/12/31/", { colorScheme });
    const colourOf = (selector) =>
      tab
        .locator(selector)
        .first()
        .evaluate((element) => {
          const canvas = document.createElement("canvas").getContext("2d");
          canvas.fillStyle = getComputedStyle(element).color;
          canvas.fillRect(0, 0, 1, 1);
          return [...canvas.getImageData(0, 0, 1, 1).data];
        });
    const [ink, accent] = [await colourOf(".dayone-quote"), await colourOf(".dayone-counts b")];
    expect(Math.max(...accent.slice(0, 3)) - Math.min(...accent.slice(0, 3))).toBeGreaterThan(80);
    await tab.addStyleTag({
      content: ".dayone-glow ~ *, :has(~ .dayone-glow), .dayone-up { visibility: hidden }",
    });
    await loadImages(tab);
    const panels = await tab.locator(":has(> .dayone-glow)").all();
    expect(panels).toHaveLength(6);
    for (const panel of panels) {
      const pixels = await sharp(await panel.screenshot())
        .resize(24, 24, { fit: "fill" })
        .removeAlpha()
        .raw()
        .toBuffer();
      const lowest = (colour) =>
        Math.min(...Array.from({ length: 24 * 24 }, (_, at) => contrast(colour, pixels.subarray(3 * at))));
      expect(lowest(ink)).toBeGreaterThan(4.5);
      // In a panel, the accent is for large numbers and for stars.
      expect(lowest(accent)).toBeGreaterThan(3);
    }
  });
});

describe("in a layout that prints a heading and rewrites images", () => {
  let site;
  beforeAll(async () => {
    site = await inTheme("page");
  });

  test("each page has one heading", async () => {
    expect(await headingsOf(site)).toEqual([["Year in Review"], ["Year in Review 2022"], ["Emma"]]);
  });

  test.each([1, 2])("every cover loads at %i×, and fits a phone", async (deviceScaleFactor) => {
    for (const path of [...OUR_PAGES, "/layouts.html", "/year-in-review/2022/books/frankenstein"]) {
      const tab = await site.open(path, { ...PHONE, deviceScaleFactor });
      await loadImages(tab);
      const loaded = await tab
        .locator(".wrapped img:visible")
        .evaluateAll((images) => images.map((image) => image.naturalWidth > 0));
      expect(new Set(loaded), path).toEqual(new Set([true]));
      expect(await tab.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
    }
  });

  test("no card gets the theme's list markers or heading margins, though a whole entry is set by it", async () => {
    const styles = (tab, selector, name, part) =>
      tab
        .locator(selector)
        .evaluateAll(
          (all, [name, part]) => [...new Set(all.map((one) => getComputedStyle(one, part)[name]))],
          [name, part],
        );
    for (const path of ["/year-in-review/2022/", "/timeline.html"]) {
      const tab = await site.open(path);
      expect(await styles(tab, ".dayone li", "content", "::before")).toEqual(["none"]);
      expect(await styles(tab, ".dayone :is(h2, h3)", "margin")).toEqual(["0px"]);
    }
    const whole = await site.open("/year-in-review/2020/travel/over-the-pass");
    expect(await styles(whole, ".dayone-body h2", "marginTop")).toEqual(["40px"]);
  });
});

test("dayone_heading overrules what the layout seems to do", async () => {
  const defaults =
    'defaults: [{ scope: { path: "", type: dayone_pages }, values: { dayone_heading: false } }]\n';
  expect(await headingsOf(await inTheme("default", defaults))).toEqual([[], [], []]);
});
