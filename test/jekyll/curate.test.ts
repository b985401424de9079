import { createRequire } from "node:module";
import fs from "fs-extra";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { jekyllBuild, launch } from "../support/browser.js";
import { jpeg, located } from "../support/images.js";
import {
  books,
  EXPORTS,
  entry,
  exportOf,
  MANIFEST,
  MODIFIER,
  photo,
  pictured,
  rules,
  sampleSite,
} from "../support/site.js";

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const shots = [photo(await jpeg(1)), photo(await jpeg(2))];
const dune = entry(`# Dune\n\nSand and spice.\n\n${shots[0].ref}\n\n${shots[1].ref}\n\n---\n\nMine.`, {
  day: "01-01",
  photos: shots.map(({ record }) => record),
});
const emma = entry("# Emma\n\nA matchmaker’s café.", { day: "02-02" });
const kim = entry("# Kim\n\nThe road.", { day: "03-03" });
const again = entry("# Kim\n\nThe river.", { day: "04-04" });
const match = ({ uuid }) => ({ uuid });
const shelf = (more) => books([dune, emma, kim, again], shots, { ".gitignore": "*.zip\n", ...more });

let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser.close());

const until = (check) => vi.waitFor(check, { timeout: 30_000 });

/** Starts the real command. Any script error, or request to another place, fails the test. */
async function open(site, options) {
  const running = site.start("curate 2022 --no-open");
  const page = await browser.newPage(options);
  const faults = [];
  onTestFinished(async () => {
    await page.close();
    running.child.kill();
    expect(faults).toEqual([]);
  });
  const url = await until(() => /(http\S+)\n/.exec(running.output)[1]);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(url);
  await page.getByRole("heading", { name: "2022" }).waitFor();

  const button = (name, within = page) => within.getByRole("button", { name, exact: true });
  const dialog = page.getByRole("dialog");
  return {
    page,
    running,
    button,
    dialog,
    card: (name) => page.getByRole("article", { name, exact: true }),
    shows: (...titles) =>
      until(async () => expect(await page.locator("h3").allTextContents()).toEqual(titles)),
    saves: (...list) =>
      until(() =>
        expect(
          site.has(MODIFIER) ? site.json(MODIFIER).rules.map(({ basedOn: _, ...rule }) => rule) : [],
        ).toEqual(list),
      ),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async process() {
      await button("Finish…").click();
      await button("Update the files and stay").click();
      await page.getByRole("heading", { name: "Your site's files are up to date" }).waitFor();
      const said = await dialog.textContent();
      await button("Close", dialog).click();
      return said;
    },
  };
}

test("hide, undo, redo and bring back", async () => {
  const site = shelf().gitInit();
  const { page, button, card, shows, saves, process } = await open(site);
  await button("Hide", card("Emma")).click();
  await saves({ match: match(emma), remove: true });
  await button("Undo", page.getByRole("banner")).click();
  await shows("Dune", "Emma", "Kim", "Kim");
  expect(site.has(MODIFIER)).toBe(false);
  await button("Redo").click();
  expect(await process()).toContain("git add -- _data/2022 ");
  expect(site.titles()).toEqual(["Dune", "Kim", "Kim"]);
  expect(site.git("status", "--short")).not.toMatch(/^A/m);

  await page.getByText("1 hidden entry").click();
  await button("Bring back").click();
  await saves();
  await process();
  expect(site.titles()).toEqual(["Dune", "Emma", "Kim", "Kim"]);
});

test("edit, favourite, rate and revert", async () => {
  const site = shelf();
  const { button, card, dialog, saves, process } = await open(site);
  await button("Edit", card("Emma")).click();
  await dialog.getByLabel("Subtitle").fill("Jane Austen");
  await dialog.getByLabel("Date").fill("2022-02-14");
  await button("Save").click();
  await button("Favourite", card("Emma")).click();
  const stars = card("Emma").getByRole("slider");
  await stars.click({ position: { x: (await stars.boundingBox()).width * 0.72, y: 10 } });
  await stars.press("ArrowRight");
  const set = { subtitle: "Jane Austen", creationDate: "2022-02-14", favourite: true, rating: 4.5 };
  await saves({ match: match(emma), set });
  await process();
  expect(site.entries()[1]).toMatchObject({ subtitle: "Jane Austen", creationDate: "2022-02-14T00:00:00Z" });
  expect(site.json(MANIFEST).categories[0].entries[1]).toMatchObject({ favourite: true, rating: 4.5 });
  await button("Revert").click();
  await saves();
});

test("merge what is offered, split it, merge a selection, and add an entry", async () => {
  const site = shelf();
  const { page, button, dialog, shows, saves, process } = await open(site);
  await button("Merge them").click();
  await saves({ match: [match(kim), match(again)], merge: true });
  await process();
  expect(site.entries()[2].description).toBe("The road.\n\nThe river.");
  await button("Split").click();
  await shows("Dune", "Emma", "Kim", "Kim");

  for (const title of ["Dune", "Emma"]) await page.getByLabel(`Select ${title}`).check();
  await button("Merge").click();
  await button("Add an entry").click();
  await dialog.getByLabel("Title", { exact: true }).fill("Ubik");
  await dialog.getByLabel("Date").fill("2022-06-01");
  await button("Add").click();
  const added = { add: { title: "Ubik", creationDate: "2022-06-01" } };
  await saves({ match: [match(dune), match(emma)], merge: true }, added);
  await process();
  expect(site.titles()).toEqual(["Dune", "Kim", "Kim", "Ubik"]);
});

test("choose a photo, drop one, and pick a file, and Jekyll serves only what process wrote", async () => {
  const site = shelf();
  const { page, button, card, dialog, saves, process } = await open(site);
  await button("Photo", card("Dune")).click();
  await button("Photo 2").click();
  await saves({ match: match(dune), set: { photo: shots[1].name } });

  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "cover.jpg"));
      return transfer;
    },
    [...(await located(3))],
  );
  await card("Emma").dispatchEvent("drop", { dataTransfer });
  await card("Emma").locator("img").waitFor();
  await button("Photo", card("Kim").first()).click();
  const choose = (buffer) =>
    dialog.getByLabel("choose an image").setInputFiles({ name: "a.jpg", mimeType: "image/jpeg", buffer });
  await choose(Buffer.from("No image"));
  expect(await dialog.getByRole("alert").textContent()).toContain("not an image");
  await choose(await jpeg(4));
  await dialog.waitFor({ state: "detached" });

  await process();
  expect(site.json(MODIFIER).rules[1].set.photo).toMatch(/^\.\.\/\.\.\/_dayone_covers\/2022\/\w+\.jpeg$/);
  const published = site.entries().flatMap((one) => one.photo || []);
  expect(published).toEqual([shots[1].name, expect.any(String), expect.any(String)]);
  expect(jekyllBuild(site.dir).status).toBe(0);
  const served = site.files("_site").filter((file) => file.endsWith(".jpeg"));
  expect(served.map((file) => file.split("/").at(-1)).sort()).toEqual(published.sort());
});

test("all of it by keyboard", async () => {
  const site = shelf().gitInit();
  const { page, dialog, card, press, shows, saves } = await open(site);
  const closed = () => dialog.waitFor({ state: "detached" });
  await press("j", "f", "4", "4", "p");
  await dialog.waitFor();
  await press("Tab", "Enter");
  await closed();
  await press("j", "e", "End");
  await page.keyboard.type(", abridged");
  await press("Enter");
  await closed();
  await press("j", "x", "j", "x", "m");
  await shows("Dune", "Emma, abridged", "Kim");
  await press("/");
  await page.keyboard.type("MATCHMAKER'S cafe");
  await shows("Emma, abridged");
  await press("Enter", "5", "u", "U", "/", "Escape", "a");
  await page.keyboard.type("Ubik");
  await press("Control+Enter");
  await card("Ubik").and(page.locator(":focus")).waitFor();
  await press("k", "h");
  const both = [match(kim), match(again)];
  await saves(
    { match: match(dune), set: { favourite: true, rating: 3.5, photo: shots[1].name } },
    { match: match(emma), set: { title: "Emma, abridged", rating: 5 } },
    { match: both, merge: true },
    { add: { title: "Ubik", creationDate: "2022-12-31" } },
    { match: both, remove: true },
  );
  await press("R");
  await dialog.getByText("will go public").waitFor();
  await press("Tab", "Tab", "Enter");
  await page.getByRole("heading", { name: "2022 is ready" }).waitFor();
  expect(site.titles()).toEqual(["Dune", "Emma, abridged", "Ubik"]);
  await page.locator("button:focus", { hasText: "Copy" }).waitFor();
});

test("a slip costs nothing: a double click, Esc over typed text, a selection across categories", async () => {
  const site = shelf({ [`${EXPORTS}/Films.zip`]: exportOf([entry("# Alien")]) });
  const { page, button, card, dialog, press, shows, saves } = await open(site);
  await button("Hide", card("Emma")).dispatchEvent("click", { detail: 1 });
  await button("Hide", card("Kim").first()).dispatchEvent("click", { detail: 2 });
  await button("Edit", card("Dune")).click();
  await dialog.getByLabel("Subtitle").fill("Herbert");
  await press("Escape");
  expect(await dialog.getByRole("alert").textContent()).toContain("not saved");
  expect(await dialog.getByLabel("Subtitle").inputValue()).toBe("Herbert");
  await press("Escape");
  await dialog.waitFor({ state: "detached" });
  await saves({ match: match(emma), remove: true });
  await shows("Dune", "Kim", "Kim", "Alien");

  for (const title of ["Dune", "Alien"]) await page.getByLabel(`Select ${title}`).check();
  await page.getByText("A selection stays within one category").waitFor();
  expect(await page.getByLabel("Select Dune").isChecked()).toBe(false);
});

test("an offer to merge leads to its entries, and once declined stays away", async () => {
  const { page, button, press, shows } = await open(shelf());
  await button("4 Apr").click();
  await page.locator(".entry:focus", { hasText: "The river." }).waitFor();
  await button("Keep apart").click();
  await press("w");
  await shows();
  await press("w");
  await shows("Dune", "Emma", "Kim", "Kim");
  expect(await button("Merge them").count()).toBe(0);
});

test("a long year is drawn to its end, and a whole entry shows each of its photos", async () => {
  const many = Array.from({ length: 250 }, (_, at) => entry(`# Book ${at}`, { day: "06-06" }));
  const alone = pictured("Solo", shots[0], { day: "01-02" });
  const site = books([dune, alone, ...many], shots, { "_config.yml": "dayone:\n  full_entries: true\n" });
  const { page, card } = await open(site);
  await until(async () => expect(await page.locator(".entry").count()).toBe(252));
  const photosOf = (title) =>
    card(title)
      .locator("img")
      .evaluateAll((all) => all.map(({ src }) => src.slice(-32)));
  const [first, second] = shots.map(({ record }) => record.md5);
  await until(async () => expect(await photosOf("Dune")).toEqual([first, first, second]));
  await until(async () => expect(await photosOf("Solo")).toEqual([first]));
});

test("a click shows before the server has answered", async () => {
  const { page, button, card, shows } = await open(shelf());
  await page.route("**/act?*", () => {});
  await button("Favourite", card("Dune")).click();
  await button("Hide", card("Emma")).click();
  await shows("Dune", "Kim", "Kim");
  expect(await button("Favourite", card("Dune")).getAttribute("aria-pressed")).toBe("true");
});

test("a late answer does not take the keys away from the search", async () => {
  const { page, button, press, shows } = await open(shelf());
  const held = new Promise((resolve) => page.route("**/act?*", resolve));
  await button("Merge them").click();
  await press("/");
  await (await held).continue();
  await page.getByText("Merged 2 entries").waitFor();
  await page.keyboard.type("the river", { delay: 10 });
  await shows("Kim");
  expect(await page.getByLabel("Search").inputValue()).toBe("the river");
});

test("it follows the files, shows what changed since the commit, and loses nothing that is typed", async () => {
  const site = shelf().gitInit();
  await site.publish();
  site.git("add", "--all");
  site.git("commit", "-qm", "Publish");
  const { page, running, button, card, dialog, press, shows, saves } = await open(site);
  site.write({ [MODIFIER]: '{\n"rules": [oops]}' });
  await page.getByText(`${MODIFIER}:2`).waitFor();
  const typed = { match: match(dune), set: { description: "Sand and worms.", photo: "" } };
  site.write({ [MODIFIER]: rules(typed) });
  await press("c");
  await shows("Dune");
  await page.getByText("Since the last commit: text, photo").waitFor();
  await page.getByText("taken out").waitFor();
  expect([await page.locator("del").textContent(), await page.locator("ins").textContent()]).toEqual([
    "spice",
    "worms",
  ]);
  await press("c");
  await page.locator("del").waitFor({ state: "detached" });
  await page.getByText("Since the last commit: text").click();
  await page.locator("del").waitFor();

  await button("Edit", card("Dune")).click();
  await dialog.getByLabel("Subtitle").fill("Herbert");
  site.write({ [MODIFIER]: rules(typed, { group: "title" }) });
  await button("Save").click();
  expect(await dialog.getByRole("alert").textContent()).toContain("changed in the meantime");
  await saves(typed, { group: "title" });
  await button("Save").click();
  await saves({ ...typed, set: { ...typed.set, subtitle: "Herbert" } }, { group: "title" });

  running.child.kill();
  await page.getByText("The curate command has ended").waitFor();
});

test.each([false, true])("text stays text, with full_entries %s", async (isFull) => {
  const markup = 'A <img src=x onerror="alert(1)"><script>alert(1)</script>';
  const text = `# ${markup}\n\n${markup} [link](javascript:alert(1)) ![far](https://example.com/far.png)`;
  const site = books([entry(text)], [], { "_config.yml": `dayone:\n  full_entries: ${isFull}\n` });
  const { page, process } = await open(site);
  await process();
  expect(site.titles()).toEqual([markup]);
  expect(await page.locator("h3").textContent()).toBe(markup);
  expect(await page.locator(".body, .description").textContent()).toContain(markup);
  expect(await page.locator("main :is(img, script, a[href^=javascript])").count()).toBe(0);
});

test.each([
  ["light", 1200],
  ["dark", 360],
])("axe finds nothing in %s, %i pixels wide", async (colorScheme, width) => {
  const site = sampleSite();
  await site.publish();
  const stale = { match: { title: "Nothing" }, remove: true };
  const twin = { add: { title: "Jane Eyre", creationDate: "2022-01-01" } };
  const blank = { match: { title: "Frankenstein" }, set: { title: "", description: "Far sadder." } };
  site.write({
    [MODIFIER]: rules(stale, twin, blank, { match: { title: "The Time Machine" }, remove: true }),
  });
  const { page, dialog, press } = await open(site, { colorScheme, viewport: { width, height: 2400 } });
  await page.evaluate(AXE);
  const expectNothing = async () => {
    const { violations } = await page.evaluate(() => axe.run());
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  };
  for (const summary of await page.locator("summary").all()) await summary.click();
  await press("j", "x", "f");
  await page.getByText("Made a favourite").waitFor();
  await expectNothing();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  for (const key of ["e", "p", "a", "?", "R"]) {
    await press(key);
    await dialog.getByRole("heading", { name: /[^…]$/ }).waitFor();
    await expectNothing();
    await press("Escape");
    await dialog.waitFor({ state: "detached" });
  }
});
