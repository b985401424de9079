// Two years from one diary, and then a change of mind at each visit, in a browser and with the hook installed.
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { download, inYear } from "../import/support.js";
import { dune, edited, emma, hide, ubik, written } from "../support/author.js";
import { jekyllBuild, launch } from "../support/browser.js";
import { blog, init, linkPackage, shell } from "../support/init.js";
import { BOOKS, books, exportOf, journalJson, MODIFIER, rules, site, zip } from "../support/site.js";

let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser.close());

async function open(made, args) {
  const running = made.start(`curate ${args} --no-open`);
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    running.child.kill();
  });
  await page.goto(await vi.waitFor(() => /(http\S+)\n/.exec(running.output)[1], { timeout: 30_000 }));
  return { page, running };
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const box = (page, name) => page.getByRole("checkbox", { name: new RegExp(`^${name}`) });

const tagged = (year, title, day, ...tags) =>
  inYear(year, written(`# ${title}\n\nAbout ${title}.`, day, { tags }));
const DIARY = [
  tagged(2021, "Emma", "01-01", "book"),
  tagged(2021, "Ran", "02-02", "film"),
  tagged(2021, "Myst", "03-03", "game"),
  tagged(2022, "Dune", "01-01", "book"),
  tagged(2022, "Heat", "02-02", "film"),
  tagged(2022, "Doom", "03-03", "game"),
  tagged(2022, "Rome", "04-04"),
];
const diary = (entries = DIARY, month = "01") =>
  download(exportOf(entries, [], "Journal", `2023-${month}-15T10:00:00`));

const SIGNS = { "go public": "+", "be updated": "~", move: ">", "be taken down": "-" };

/** The open dialog's lists, as "+ Dune". */
async function listed(page) {
  await page.locator("dialog .primary:enabled").waitFor();
  const lists = await page
    .locator("dialog .changes ul")
    .evaluateAll((all) =>
      all.flatMap((list) =>
        [...list.children].map((item) => [list.ariaLabel.split("will ")[1], item.children[1].textContent]),
      ),
    );
  return lists.map(([kind, title]) => `${SIGNS[kind]} ${title}`).sort();
}

const inTerminal = (output) =>
  [...output.matchAll(/^ +([-+~>]) [\d-]{10} {2}(\w+)/gm)]
    .map(([, sign, title]) => `${sign} ${title}`)
    .sort();

/** What the last commit publishes, by title. */
function inFiles(made) {
  const files = made.git("ls-files", "-z", "*-processed.json").split("\0").filter(Boolean);
  return new Map(
    files.flatMap((file) => made.json(file).entries.map((one) => [one.title, { file, ...one }])),
  );
}

function difference(before, after) {
  const signOf = (old, now) => {
    if (!old || !now) return now ? "+" : "-";
    return old.file !== now.file ? ">" : old.description !== now.description && "~";
  };
  const titles = [...new Set([...before.keys(), ...after.keys()])];
  return titles
    .flatMap((title) =>
      [signOf(before.get(title), after.get(title)) || []].flat().map((sign) => `${sign} ${title}`),
    )
    .sort();
}

test("Save, Finish, the terminal and the files agree at every visit, and the git commands pass", {
  timeout: 240_000,
}, async () => {
  const made = linkPackage(blog({ "_config.yml": "title: Mine\n" }));
  await init(made, "--no-workflow");

  async function visit(source, year, change, expected) {
    const before = inFiles(made);
    const { page, running } = await open(made, `${source} ${year}`);
    await change(page);
    await button(page, "Save…").click();
    expect(await listed(page)).toEqual(expected);
    await button(page, "Save and continue").dblclick();
    await button(page, "Finish…").click();
    expect(await listed(page)).toEqual(expected);
    await button(page, "Finish").dblclick();
    const commands = (await page.locator(".command pre").textContent()).split("\n");
    await vi.waitFor(() => expect(running.child.exitCode).toBe(0), { timeout: 30_000 });
    shell(made, commands.slice(0, -1).join(" && "));
    expect([inTerminal(running.output), difference(before, inFiles(made))]).toEqual([expected, expected]);
    expect(made.git("status", "--porcelain")).toBe("");
  }

  const tickTags = async (page) => {
    for (const tag of ["book", "film", "game"]) await box(page, tag).check();
  };
  await visit(diary(), 2021, tickTags, ["+ Emma", "+ Myst", "+ Ran"]);
  await visit(diary(), 2022, (page) => box(page, "Rome").click(), ["+ Doom", "+ Dune", "+ Heat", "+ Rome"]);
  await visit(diary(), 2022, (page) => box(page, "game").uncheck(), ["- Doom", "- Myst"]);
  const rename = async (page) => {
    await page.getByLabel("Category for film").fill("映画");
    await page.getByLabel("Name of the category Highlights").fill("旅");
    await page.keyboard.press("Tab");
  };
  await visit(diary(), 2022, rename, ["> Heat", "> Ran", "> Rome"]);
  const later = [
    edited(DIARY[0], { text: "# Emma\n\nShorter." }),
    edited(DIARY[3], { tags: ["film"] }),
    ...DIARY.slice(4),
  ];
  await visit(diary(later, "02"), 2022, () => {}, ["- Ran", "> Dune", "~ Emma"]);

  expect(inTerminal(made.binary("remove 2021").stdout)).toEqual(["- Emma"]);
  shell(made, "git add -A && git commit -m Remove");
  expect([...inFiles(made).keys()].sort()).toEqual(["Dune", "Heat", "Rome"]);
  expect(jekyllBuild(made.dir).status).toBe(0);
  const postOf = (year) =>
    made.text(made.files("_site").find((file) => file.endsWith(`${year}-in-review.html`)));
  expect(postOf(2021)).toContain("Nothing is published for the year 2021.</p>");
  expect(postOf(2022)).toMatch(/旅.*Rome.*映画.*Heat/s);
});

/** Gives a function that clicks a button twice, and expects one request. */
function doubleClicker(page) {
  let requests = 0;
  page.on("request", (request) => {
    requests += Number(request.method() === "POST");
  });

  // The page is drawn again between the two clicks, so that the second lands on whatever is there then.
  return async function twice(name, within = page) {
    const target = button(within, name).first();
    await target.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await target.boundingBox();
    requests = 0;
    await page.mouse.click(x + width / 2, y + height / 2);
    await page.waitForTimeout(200);
    await page.mouse.click(x + width / 2, y + height / 2);
    await page.waitForTimeout(500);
    expect([name, requests]).toEqual([name, 1]);
  };
}

test("a double click on any button that writes does what one click does", async () => {
  const typed = (one) => ({ match: { uuid: one.uuid }, set: { description: "Mine" } });
  const [gone, lost, kept, taken, twin] = ["Gone", "Lost", "Kept", "Taken", "Dune"].map((title, at) =>
    written(`# ${title}\n\nOld.`, `0${at + 4}-01`),
  );
  const scored = written("# Kim (4/5)\n\nby Rudyard Kipling", "10-10");
  const made = books([dune, emma, ubik, gone, lost, kept, taken, twin, scored]);
  const outdated = [kept, taken].map((one) => ({ ...typed(one), basedOn: "0" }));
  await made.write({ [MODIFIER]: rules(typed(gone), typed(lost), hide(ubik)) }).publish();
  made.write({
    [BOOKS]: exportOf([dune, emma, ubik, kept, taken, twin, scored]),
    [MODIFIER]: rules(typed(gone), typed(lost), hide(ubik), ...outdated),
  });
  const { page } = await open(made, "2022");
  const twice = doubleClicker(page);
  page.on("dialog", (dialog) => dialog.accept());
  const card = (title) => page.getByRole("article", { name: title });
  const dialog = page.getByRole("dialog");

  for (const name of [
    "Delete my edit",
    "Keep my version",
    "Use this version",
    "Leave as it is",
    "Accept",
    "Merge them",
  ])
    await twice(name);
  for (const name of ["Split", "Favourite", "Revert"]) await twice(name, card("Dune").first());
  for (const name of ["Keep apart", "Undo", "Redo", "Hide"]) await twice(name);
  await page.getByText("2 hidden entries").click();
  await twice("Bring back");
  for (const [opener, field, verb] of [
    ["Edit", "Subtitle", "Save"],
    ["Add an entry", "Title", "Add"],
    ["Write an introduction", /^Shown/, "Save"],
  ]) {
    await button(page, opener).first().click();
    await dialog.getByLabel(field, { exact: true }).fill("Typed");
    await twice(verb, dialog);
  }
  await twice("Delete", card("Typed"));
  await button(page, "Photo").first().click();
  await twice("No photo", dialog);
  for (const name of ["Favourite", "Merge", "Hide"]) {
    for (const at of [0, 1])
      await page
        .getByRole("checkbox", { name: /^Select / })
        .nth(at)
        .check();
    await twice(name, page.locator("footer"));
  }
  await twice("Delete my edit");
  await button(page, "Finish…").click();
  await page.locator("dialog .primary:enabled").waitFor();
  await twice("Update the files and stay");
});

test("so does a double click on the buttons for habits", async () => {
  const log = ["Kim", "Dune", "Emma", "Ubik", "Solaris", "Beloved"].map((title, at) =>
    written(`# ${title}\n\nby Ann Author\n\nGood. 4/5\n\nPages: 30${at}`, `0${at + 1}-01`),
  );
  const { page } = await open(books(log), "2022");
  const twice = doubleClicker(page);
  for (const name of ["Always read scores as ratings", "Make Pages a detail", "Not a rating", "Accept all"])
    await twice(name);
});

test("a form says what is wrong at its field, and Split asks before it discards edits", async () => {
  const merged = { match: [dune, emma].map(({ uuid }) => ({ uuid })), merge: { description: "Mine" } };
  const made = books([dune, emma], [], { [MODIFIER]: rules(merged) });
  const { page } = await open(made, "2022");
  const faults = [
    ["Add an entry", { title: " " }, "needs a title"],
    ["Add an entry", { title: "Kim", creationDate: "2021-01-01" }, "Choose a date in 2022"],
    ["Write an introduction", { intro: "Hello\n---\nA note" }, "below a dividing line"],
  ];
  for (const [opener, fields, words] of faults) {
    await button(page, opener).press("Enter");
    for (const [name, value] of Object.entries(fields))
      await page.locator(`dialog [name=${name}]`).fill(value);
    await page.locator("dialog .primary").press("Enter");
    await page.getByRole("alert").getByText(words).waitFor();
    expect(await page.locator(":focus").getAttribute("name")).toBe(Object.keys(fields).at(-1));
    await button(page, "Cancel").press("Enter");
  }
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
  await button(page, "Split").click();
  expect([await asked, made.text(MODIFIER)]).toEqual([
    expect.stringContaining("discards your edits"),
    rules(merged),
  ]);
});

test("Space ticks in the reader, two journals get two categories, and closing the tab asks first", async () => {
  const source = download(
    zip({ "Journal.json": journalJson([dune, emma]), "Travel.json": journalJson([ubik]) }),
  );
  const { page } = await open(site(), `${source} 2022`);
  await box(page, "Dune").press("Enter");
  for (const _ of [1, 2]) {
    await button(page, "Next →").click();
    await page.keyboard.press("Space");
  }
  await page.keyboard.press("Escape");
  await expect
    .poll(() => page.locator(".tile .badge").allTextContents())
    .toEqual(["Highlights", "Highlights from Travel"]);
  const asked = page.waitForEvent("dialog");
  const left = page.goto("about:blank");
  expect((await asked).type()).toBe("beforeunload");
  await Promise.all([(await asked).accept(), left]);
});
