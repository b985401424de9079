import { expect, test } from "vitest";
import { jpeg } from "../support/images.js";
import { books, entry, MODIFIER, photo, rules } from "../support/site.js";
import { curate } from "./client.js";

const dune = entry("# Dune\n\nSand.", { day: "01-01", tags: ["sf"] });
const emma = entry("# Emma\n\nMatches.", { day: "02-02" });
const ubik = entry("# Ubik\n\nSpray.", { day: "03-03", tags: ["sf"] });
const match = ({ uuid }) => ({ uuid });
const basedOn = expect.stringMatching(/^[0-9a-f]{16}$/);

async function shelf(...typed) {
  const site = books([dune, emma, ubik], [], typed.length > 0 ? { [MODIFIER]: rules(...typed) } : {});
  return { site, page: await curate(site), saved: () => site.json(MODIFIER).rules };
}

test("all edits of an entry are one rule, which goes when they are typed back", async () => {
  const { site, page, saved } = await shelf();
  await page.set("Dune", { title: "Dune I" });
  await page.set("Dune I", { title: "Dune II", rating: 4.5 });
  expect(saved()).toEqual([{ match: match(dune), set: { title: "Dune II", rating: 4.5 }, basedOn }]);
  await page.set("Dune II", { title: "Dune", rating: null });
  expect(site.files()).toHaveLength(1);
});

test("a rule typed by hand is left as it is, and still has its say", async () => {
  const typed = { match: { tag: "sf" }, set: { subtitle: "SF" }, comment: "Genre" };
  const { page, saved } = await shelf(typed);
  await page.set("Dune", { subtitle: "Herbert" });
  expect(saved()).toEqual([typed, { match: match(dune), set: { subtitle: "Herbert" }, basedOn }]);
  expect(page.entry("Ubik").subtitle).toBe("SF");
});

test("an earlier rule is not changed where a later one depends on it", async () => {
  const typed = [
    { match: match(dune), set: { title: "Arrakis" } },
    { match: { title: "Arrakis" }, set: { subtitle: "Herbert" } },
  ];
  const { page, saved } = await shelf(...typed);
  await page.set("Arrakis", { title: "Dune I" });
  await page.set("Dune I", { title: "Dune II" });
  expect(saved()).toEqual([...typed, { match: match(dune), set: { title: "Dune II" }, basedOn }]);
  expect(page.entry("Dune II").subtitle).toBe("Herbert");
  expect((await page.attempt({ type: "revert", id: page.entry("Dune II").id })).refused.message).toContain(
    "would break a rule",
  );
});

test("hiding an entry leaves none of its words in the modifier", async () => {
  const { page, saved } = await shelf();
  await page.set("Dune", { title: "Dune I", description: "Sand, corrected.", favourite: true });
  const { said } = await page.on("hide", "Dune I");
  expect(said).toContain("deleted your edits");
  expect(saved()).toEqual([
    { match: match(dune), set: { favourite: true } },
    { match: match(dune), remove: true },
  ]);
  await page.act({ type: "bringBack", id: page.category.hidden[0].id });
  expect(page.entry("Dune")).toMatchObject({ description: "Sand.", favourite: true });
});

test("bringing back takes out only the items of a rule that hide the entry", async () => {
  const { page, saved } = await shelf({ match: [{ tag: "sf" }, { title: "Emma" }], remove: true });
  const others = Object.fromEntries(page.category.hidden.map(({ title, others }) => [title, others]));
  expect(others).toEqual({ Dune: 1, Ubik: 1, Emma: 0 });
  await page.act({ type: "bringBack", id: page.category.hidden.find(({ title }) => title === "Emma").id });
  expect(saved()).toEqual([{ match: [{ tag: "sf" }], remove: true }]);
});

test("a merged entry is edited in its merge, split, and hidden with all its parts", async () => {
  const { page, saved } = await shelf();
  const both = [match(dune), match(ubik)];
  await page.on("merge", ["Dune", "Ubik"]);
  await page.set("Dune", { title: "Two novels" });
  expect(saved()).toEqual([{ match: both, merge: { title: "Two novels" }, basedOn }]);
  await page.on("hide", "Two novels");
  expect(saved()).toEqual([
    { match: both, merge: true },
    { match: both, remove: true },
  ]);
  await page.act({ type: "undo" });
  await page.on("split", "Two novels");
  expect(page.titles).toEqual(["Dune", "Emma", "Ubik"]);
});

test("an added entry is edited and deleted in its own rule", async () => {
  const { site, page, saved } = await shelf();
  await page.act({ type: "add", fields: { title: "Kim", subtitle: "", creationDate: "2022-06-01" } });
  const { focus } = await page.set("Kim", { title: "Kipps", favourite: true });
  expect(focus.id).toBe(page.entry("Kipps").id);
  expect(saved()).toEqual([{ add: { title: "Kipps", creationDate: "2022-06-01", favourite: true } }]);
  await page.on("hide", "Kipps");
  expect(site.has(MODIFIER)).toBe(false);
});

test("each entry of a replace can be changed by itself", async () => {
  const { page, saved } = await shelf({ match: match(dune), replace: [{ title: "One" }, { title: "Two" }] });
  await page.set("Two", { subtitle: "Second" });
  await page.on("hide", "One");
  expect(saved()).toEqual([
    { match: match(dune), replace: [{ title: "One" }, { title: "Two", subtitle: "Second" }], basedOn },
    { match: { ...match(dune), title: "One" }, remove: true },
  ]);
  expect(page.titles).toEqual(["Two", "Emma", "Ubik"]);
});

test("a rule that matches nothing is shown with its line, and can be deleted", async () => {
  const { page, saved } = await shelf({ group: "title" }, { match: { title: "Dunes" }, remove: true });
  expect(page.category.problems).toMatchObject([
    { severity: "error", file: MODIFIER, line: 6, rule: { number: 2 } },
  ]);
  await page.act({ type: "dropRule", rule: 2 });
  expect(page.category.problems).toEqual([]);
  expect(saved()).toEqual([{ group: "title" }]);
});

test.each([
  [{ type: "set", fields: { creationDate: "2022-02-30" } }, "not a date"],
  [{ type: "set", fields: { rating: 7 } }, "from 0.5 to 5"],
  [{ type: "set", fields: { title: "", description: "" } }, "Hide it instead"],
  [{ type: "set", fields: { photo: "nowhere.jpg" } }, "neither in the export nor in the site"],
  [{ type: "set", fields: { tags: [] } }, "not an action of this page"],
  [{ type: "add", fields: { title: "", creationDate: "2022-01-01" } }, "needs a title"],
  [{ type: "set", fields: { creationDate: "2021-12-31" } }, "choose a date in 2022"],
  [{ type: "intro", text: "Hello\n\n---\n\nA note" }, "anyone could read it"],
  [{ type: "hide", ids: ["gone"] }, "no longer here"],
  [{ type: "dropRule", rule: 1 }, "no longer here"],
])("%j is refused, and writes nothing", async (action, words) => {
  const { site, page } = await shelf();
  const { refused } = await page.attempt({ ids: [page.entry("Dune").id], ...action });
  expect(`${refused.message} ${refused.hint}`).toContain(words);
  expect(site.files()).toHaveLength(1);
});

test("another of an entry's photos is chosen by its name, and the first by no rule", async () => {
  const shots = [photo(await jpeg(1)), photo(await jpeg(2))];
  const text = `# Kim\n\n${shots[0].ref}\n\n${shots[1].ref}`;
  const site = books([entry(text, { photos: shots.map(({ record }) => record) })], shots);
  const page = await curate(site);
  const [first, second] = await page.choices(page.entry("Kim").id);
  await page.set("Kim", { photo: second.name });
  await page.process();
  expect(site.entries()[0].photo).toBe(shots[1].name);
  await page.set("Kim", { photo: first.name });
  expect(site.has(MODIFIER)).toBe(false);
});
