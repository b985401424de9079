// Firefox 115 has no popovers, no :has() and no relative colours. The review may look plainer there, but is complete.
import { Builder, By } from "selenium-webdriver";
import firefox from "selenium-webdriver/firefox.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { built, pageOf } from "../support/built.js";
import { fromConda } from "../support/conda.js";
import { contrast } from "../support/images.js";
import { entry, exportOf } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";
import { until } from "../support/webkit.js";

let driver;
beforeAll(async () => {
  const entries = Array.from({ length: 90 }, (_, at) =>
    entry(`# Film ${at}\n4/5\n\nNote ${at} has [a link](#link${at}).`, { starred: at === 0 }),
  );
  const site = await built(
    siteWithViews(ALL_SETTINGS.replace("pages: true", "pages: false"), {
      "_data/2022/Films.zip": exportOf(entries),
      "_layouts/default.html":
        '<!doctype html><meta charset="utf-8"><body style="background:#111;color:#eee;max-width:740px">{{ content }}',
      "index.html": pageOf("review.html year=2022", "timeline.html search=true"),
    }),
  );
  driver = await new Builder()
    .forBrowser("firefox")
    .setFirefoxService(new firefox.ServiceBuilder(fromConda("geckodriver", "firefox")))
    .setFirefoxOptions(
      new firefox.Options().setBinary(fromConda("FirefoxApp/firefox", "firefox")).addArguments("-headless"),
    )
    .build();
  await driver.get(`${site.server.url}/`);
});
afterAll(() => driver?.quit());

const find = (selector) => driver.findElement(By.css(selector));
const openNotes = () =>
  driver.executeScript(() =>
    [...document.querySelectorAll(".dayone-popup")]
      .filter((note) => getComputedStyle(note).visibility === "visible")
      .map((note) => [note.querySelector(".dayone-body").textContent.trim(), note.offsetWidth > 480]),
  );

test("it is Firefox 115, and a favourite has its heart", async () => {
  expect((await driver.getCapabilities()).getBrowserVersion()).toMatch(/^115\./);
  const heart = () =>
    getComputedStyle(document.querySelector(".dayone-favourite > .dayone-cover"), "::after").content;
  expect(await driver.executeScript(heart)).toContain("♥");
});

test("the wall's notes are closed, and a click opens one until Close is clicked", async () => {
  expect(await openNotes()).toEqual([]);
  await find(".dayone-open").click();
  await find(".dayone-popup .dayone-body").click();
  expect(await openNotes()).toEqual([[expect.stringMatching(/^Note \d+ has a link/), true]]);
  await find(".dayone-dialog > button").click();
  await until(async () => expect(await openNotes()).toEqual([]));
});

test("on a dark page, a note and the accent are legible", async () => {
  const colour = async (selector, property) =>
    (await find(selector).getCssValue(property)).match(/\d+/g).map(Number);
  const [ink, paper] = [
    await colour(".dayone-popup p", "color"),
    await colour(".dayone-popup", "background-color"),
  ];
  expect(contrast(ink, paper)).toBeGreaterThan(7);
  expect(contrast(await colour(".dayone-counts b", "color"), [17, 17, 17])).toBeGreaterThan(7);
});

test("the search works", async () => {
  await find("[type=search]").sendKeys("fílm 7");
  expect(await find("output").getText()).toBe("1 entry");
});
