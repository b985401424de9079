// biome-ignore-all lint/performance/useDomNodeTextContent: an author reads only the text that is shown.
// The whole journey through `curate` by keyboard alone, in both engines: a first review, and then an update.
import axe from "axe-core";
import { Key } from "selenium-webdriver";
import { describe, expect, onTestFinished, test } from "vitest";
import { download } from "../import/support.js";
import { launch } from "../support/browser.js";
import { jpeg, SECRET } from "../support/images.js";
import { blog, init, shell } from "../support/init.js";
import { entry, exportOf, photo } from "../support/site.js";
import { launchWebKit, until } from "../support/webkit.js";

const ENGINES = {
  async Chromium() {
    const browser = await launch();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    return {
      goto: (address) => page.goto(address),
      evaluate: (script, argument) => page.evaluate(script, argument),
      press: (key) => page.keyboard.press(key),
    };
  },
  async WebKit() {
    const page = await launchWebKit();
    onTestFinished(() => page.close());
    const named = {
      Tab: Key.TAB,
      Enter: Key.ENTER,
      Space: Key.SPACE,
      Escape: Key.ESCAPE,
      ArrowRight: Key.ARROW_RIGHT,
    };
    return {
      ...page,
      press: (key) =>
        page.driver
          .actions()
          .sendKeys(named[key] ?? key)
          .perform(),
    };
  },
};

const poster = photo(await jpeg(1));
const edited = (day) => ({ day, modifiedDate: `2022-${day}T20:00:00Z` });
const dune = entry(`# Dune by Frank Herbert (4/5)\n${poster.ref}\nSand.`, {
  ...edited("01-01"),
  tags: ["book"],
  photos: [poster.record],
});
const emma = entry("# Emma (3/5)\nA match.", { ...edited("02-02"), tags: ["book"] });
const rome = entry(`# Rome\nRuins.\n\nAnd ice cream.\n---\n${SECRET}`, edited("03-03"));
const therapy = entry("# Therapy\nHard.", edited("04-04"));

/** What an author does, and what is checked of each screen. */
function author(page) {
  const text = () => page.evaluate(() => document.body.innerText);
  const focused = () =>
    page.evaluate(() => {
      const element = document.activeElement;
      return (element.getAttribute("aria-label") ?? (element.closest("label") ?? element).textContent).trim();
    });
  return {
    async sees(words) {
      await until(async () => expect(await text()).toMatch(words));
      expect(await text()).not.toMatch(/\b(rules?|modifiers?|process)\b|[0-9A-F]{32}/i);
      await page.evaluate(axe.source);
      const found = await page.evaluate(() =>
        window.axe.run({ iframes: false }).then(({ violations }) => violations),
      );
      expect(found.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    },
    /** Tabs to the control with this name, and presses keys there. */
    async uses(name, ...keys) {
      await until(async () => {
        for (let stops = 0; stops < 60 && !name.test(await focused()); stops++) await page.press("Tab");
        expect(await focused()).toMatch(name);
      });
      for (const key of keys) await page.press(key);
    },
  };
}

describe.each(Object.keys(ENGINES))("in %s", (engine) => {
  test("a review is chosen, improved, previewed and finished, and later updated", {
    timeout: 300_000,
  }, async () => {
    const page = await ENGINES[engine]();
    const { sees, uses } = author(page);
    const made = blog();
    await init(made);
    const start = async (entries) => {
      const running = made.start(`curate ${download(exportOf(entries, [poster]))} 2022 --no-open`);
      onTestFinished(() => running.child.kill());
      await page.goto(await until(() => /(http\S+)\n/.exec(running.output)[1]));
      return running;
    };
    const finish = async (running, lists) => {
      await uses(/^Finish…/, "Enter");
      await sees(lists);
      await uses(/^Finish$/, "Enter");
      await until(() => expect(running.child.exitCode).toBe(0));
      await until(async () =>
        expect(await page.evaluate(() => document.body.innerText)).toContain("is ready"),
      );
      expect(running.output).toMatch(/will be at <your site>\/.*2022-in-review/);
      shell(made, running.output.match(/git (add|commit) .*/g).join(" && "));
    };

    let running = await start([dune, emma, rome, therapy]);
    await sees(/0 of 4 chosen/);
    await uses(/^book/, "Space");
    await uses(/^Dune/, "Enter");
    await sees(/Publish this entry/);
    await uses(/Publish this entry/, "ArrowRight");
    await sees(/2 February 2022/);
    await page.press("ArrowRight");
    await sees(/Ruins\.\s+And ice cream/);
    await uses(/Publish this entry/, "Space", "Escape");
    await uses(/^Save…/, "Enter");
    await sees(/3 entries will go public/);
    await uses(/^Save and continue/, "Enter");
    await sees(/3 suggestions/);
    await uses(/^Write an introduction/, "Enter");
    await sees(/Introduction to Book/);
    for (const key of "Hi") await page.press(key);
    await uses(/^Save$/, "Enter");
    await sees(/Change the introduction/);
    await uses(/^Edit$/, "Enter");
    await sees(/Edit the entry/);
    await uses(/^Text/, "X");
    await uses(/^Save$/, "Enter");
    await sees(/Edited “Dune/);
    await uses(/^Accept all/, "Enter");
    await sees(/Turned on .*ratings.* for every year/);
    await uses(/^Preview/, "Enter");
    await sees(/theme is not applied/);
    const review = () =>
      page.evaluate(() => document.querySelector("iframe")?.contentDocument.body?.innerText);
    await until(async () => expect(await review()).toMatch(/Hi\s.*Dune\s+Frank Herbert\s+★★★★\s.*Rome/s));
    await uses(/^Undo/, "Enter");
    await until(async () => expect(await review()).toContain("Dune by Frank Herbert"));
    await uses(/^Redo/, "Enter");
    await until(async () => expect(await review()).not.toContain("Dune by Frank Herbert"));
    await finish(running, /3 entries will go public/);
    expect([made.titles("Books"), made.files("_posts").length]).toEqual([["Dune", "Emma"], 1]);

    const later = { modifiedDate: "2022-12-01T00:00:00Z" };
    const kim = entry("# Kim", { day: "05-05", tags: ["book"], ...later });
    running = await start([{ ...emma, ...later, text: "# Emma (3/5)\nA bad match." }, rome, therapy, kim]);
    await sees(/Edited.*New/s);
    await uses(/^Save…/, "Enter");
    await sees(/1 entry will go public.*Kim.*updated.*Emma.*1 entry will be taken down.*Dune/s);
    await uses(/^Save and continue/, "Enter");
    await sees(/1 entry will be taken down.*Select all/s);
    await finish(running, /Kim.*Emma.*taken down.*Dune.*history/s);
    expect(made.entries("Books").map(({ title, description }) => title + description)).toEqual([
      "EmmaA bad match.",
      "Kim",
    ]);
    expect(made.git("status", "--porcelain")).toBe("");
    expect(
      made.files().filter((file) => /Therapy/.test(made.text(file)) || made.bytes(file).includes(SECRET)),
    ).toEqual([]);
  });
});
