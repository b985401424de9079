// From a fresh Jekyll site and a diary outside it to a built review, with no file edited by hand.
import axe from "axe-core";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { download } from "../import/support.js";
import { launch } from "../support/browser.js";
import { jpeg, SECRET } from "../support/images.js";
import { cloneOf, init, linkPackage, PACKAGE, shell } from "../support/init.js";
import { books, entry, exportOf, MODIFIER, photo, site } from "../support/site.js";

const [poster, unchosen] = [photo(await jpeg(1)), photo(await jpeg(2))];
const DIARY = exportOf(
  [
    entry(`# Alien\n${poster.ref}\nTense.`, {
      day: "01-01",
      tags: ["film"],
      photos: [poster.record],
      starred: true,
    }),
    entry("# Brazil\nOdd. Password: hunter2", { day: "02-02", tags: ["film"] }),
    entry("# Casablanca\nA classic.", { day: "03-03", tags: ["film"] }),
    entry(`# Therapy\n${unchosen.ref}\n${SECRET}`, {
      day: "04-04",
      tags: ["health"],
      photos: [unchosen.record],
    }),
  ],
  [poster, unchosen],
);

let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser.close());

async function open(made, args, options) {
  const running = made.start(`curate ${args} --no-open`);
  const page = await browser.newPage(options);
  const faults = [];
  onTestFinished(async () => {
    await page.close();
    running.child.kill();
    expect(faults).toEqual([]);
  });
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(await vi.waitFor(() => /(http\S+)\n/.exec(running.output)[1], { timeout: 30_000 }));
  return { page, running };
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const box = (page, name) => page.getByRole("checkbox", { name: new RegExp(`^${name}`) });
const expectCount = (page, count) =>
  expect.poll(() => page.locator(".count strong").textContent()).toBe(`${count}`);

async function violations(page) {
  await page.evaluate(axe.source);
  return (await page.evaluate(() => window.axe.run())).violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0].html}`,
  );
}

test.each(
  Object.entries({
    async "by tag"(page) {
      await box(page, "film").check();
      await page.getByLabel("Category for film").fill("Films");
    },
    async "by picking"(page) {
      await page.getByLabel("in the category").fill("Films");
      await box(page, "Alien").click();
      await box(page, "Casablanca").click({ modifiers: ["Shift"] });
    },
  }),
)("a diary is published %s", async (_, choose) => {
  const made = site();
  made.must("jekyll", "new", "--skip-bundle", ".");
  // Bundler would want the network for the Gemfile's gems.
  linkPackage(made.write({ Gemfile: null, "package.json": PACKAGE }).gitInit());
  await init(made);
  const { page, running } = await open(made, `${download(DIARY)} 2022`);
  await expectCount(page, 0);
  await choose(page);
  await expectCount(page, 3);
  await button(page, "Save…").click();
  await page.getByRole("list", { name: "3 entries will go public" }).waitFor();
  await button(page, "Save and continue").click();
  expect(await page.locator("mark").textContent()).toBe("hunter2");
  expect(await page.locator("a.back").count()).toBe(1);
  await button(page, "Finish…").click();
  await button(page, "Finish").click();
  const address = (await page.getByText(/^<your site>.*in-review/).textContent()).replace("<your site>", "");
  const commands = (await page.locator(".command pre").textContent()).split("\n");
  await vi.waitFor(() => expect(running.child.exitCode).toBe(0), { timeout: 30_000 });
  expect([commands.at(-1), running.output]).toEqual([
    "git push",
    expect.stringContaining(commands.join("\n  ")),
  ]);
  const committed = shell(made, commands.slice(0, -1).join(" && "));

  const clone = linkPackage(cloneOf(made));
  expect((await clone.cli("check")).status).toBe(0);
  expect(clone.run("jekyll", ["build"], { LANG: "C.UTF-8" }).status).toBe(0);
  expect(clone.text(`_site${address}`)).toMatch(/Films.*Alien.*Brazil.*Casablanca/s);
  const everything = [made, clone].flatMap((one) =>
    one.files().map((file) => `${file} ${one.bytes(file).toString("latin1")}`),
  );
  expect(everything.join() + running.output + committed).not.toMatch(
    new RegExp(`Therapy|health|${SECRET}|${unchosen.record.md5}`),
  );
});

test("the chooser filters, and works by keyboard", async () => {
  const { page } = await open(site(), download(DIARY));
  const titles = () => page.locator(".tile strong").allTextContents();
  await box(page, "Alien").focus();
  for (const key of ["Space", "ArrowRight", "Shift+ArrowRight"]) await page.keyboard.press(key);
  await expectCount(page, 3);
  await button(page, "Untick them").click();
  await expectCount(page, 0);

  const filters = [
    [() => page.getByLabel(/^Tag/).selectOption("film"), ["Alien", "Brazil", "Casablanca"]],
    [() => page.getByLabel(/^To\b/).fill("2022-02-28"), ["Alien", "Brazil"]],
    [() => page.getByLabel(/^Month/).selectOption("2022-01"), ["Alien"]],
    [() => page.getByLabel("Search").fill("tense"), ["Alien"]],
    [() => page.getByLabel("Starred").check(), ["Alien"]],
    [() => page.getByLabel("Has a photo").check(), ["Alien"]],
  ];
  for (const [set, wanted] of filters) {
    await set();
    await expect.poll(titles).toEqual(wanted);
  }
  await button(page, "Tick all 1 shown").click();
  await expectCount(page, 1);
});

test("unticking an entry that a tag chose hides it, and a reload loses no tick", async () => {
  const { page } = await open(site(), download(DIARY));
  await box(page, "film").check();
  await box(page, "Brazil").click();
  await box(page, "Therapy").click();
  await page.reload();
  await expectCount(page, 3);
  expect(await page.locator(".tile .badge").allTextContents()).toEqual([
    "Films, by tag",
    "★",
    "Hidden",
    "Films, by tag",
    "Highlights",
  ]);
  await box(page, "Brazil").click();
  await expectCount(page, 4);
});

test("on a phone, a long year comes month by month, with its text, its filters and its category in view", async () => {
  const days = Array.from({ length: 417 }, (_, at) => new Date(Date.UTC(2022, 0, 2, 20 * at)).toISOString());
  const entries = days.map((creationDate) =>
    entry(`# ${creationDate}\n${poster.ref}\nWords.`, { creationDate, photos: [poster.record] }),
  );
  const { page } = await open(site(), download(exportOf(entries, [poster])), {
    viewport: { width: 390, height: 800 },
  });
  await button(page, "Go on to February 2022").click();
  await page.getByRole("heading", { name: "February 2022" }).waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(4000);
  await page.locator(".tile").last().scrollIntoViewIfNeeded();
  // A tile is drawn in the frame after it comes into view.
  await expect.poll(() => page.locator(".tile").last().innerText()).toContain("Words.");
  for (const label of [/^Month/, "in the category"])
    expect((await page.getByLabel(label).boundingBox()).y).toBeGreaterThan(0);
  await page.getByLabel(/^Month/).selectOption("");
  await button(page, "Tick all 417 shown").waitFor();
});

test.each([
  ["light", 1200],
  ["dark", 360],
])("axe finds no violation in the chooser (%s, %i pixels)", async (colorScheme, width) => {
  const { page } = await open(site(), download(DIARY), { colorScheme, viewport: { width, height: 800 } });
  await box(page, "film").check();
  expect(await violations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  await button(page, "Save…").click();
  await page.locator("dialog .primary:enabled").waitFor();
  expect(await violations(page)).toEqual([]);
});

test("the curation page has a grid and select-all, remembers, and says when it has ended", async () => {
  const made = books(
    ["Dune", "Emma", "Kim", "Kim"].map((title, at) => entry(`# ${title}`, { day: `0${at + 1}-01` })),
  );
  const { page, running } = await open(made, "2022");
  const { x, y } = await button(page, "Hide").first().boundingBox();
  for (const _ of [1, 2]) await page.mouse.click(x + 5, y + 5, { delay: 40 });
  await page.getByText("1 hidden entry").waitFor();
  await button(page, "Keep apart").click();
  await button(page, "Grid").click();
  await page.reload();
  await expect.poll(() => page.locator(".tile").count()).toBe(3);
  expect([await button(page, "Keep apart").count(), await violations(page)]).toEqual([0, []]);
  await button(page, "Select all").click();
  await page.getByText("3 selected").waitFor();

  made.write({ [MODIFIER]: '{"rules": [' });
  await page.getByRole("region", { name: "Books" }).getByText("is not valid JSON").waitFor();
  await button(page, "Keys").click();
  running.child.kill();
  await page.getByRole("dialog").getByText("The curate command has ended").waitFor();
});
