// Stories of branches, merges and stray copies. Each uses real git, and commits through the hook.
import { describe, expect, test } from "vitest";
import {
  committed,
  dune,
  edited,
  emma,
  hide,
  madePrivate,
  publish,
  published,
  secondComputer,
  ubik,
} from "../support/author.js";
import { BOOKS, exportOf, MANIFEST, MODIFIER, rules, YEAR_DATA } from "../support/site.js";

const POST = { "_posts/2023-05-01-news.md": "News" };
const PAGES = {
  "_config.yml":
    "dayone: { thumbnails: false, pages: true }\ncollections: { dayone_pages: { output: true } }\n",
};
const at = (month, entries) => exportOf(entries, [], "Journal", `2023-${month}-15T10:00:00`);

describe("the hook publishes nothing by itself", () => {
  test("on a branch from before an entry was written and hidden", async () => {
    const site = await published({ [BOOKS]: at("01", [dune]) });
    site.git("branch", "old");
    await publish(site.write({ [BOOKS]: at("02", [dune, emma]), [MODIFIER]: rules(hide(emma)) }));
    site.git("checkout", "-q", "old");
    expect((await site.write(POST).commitAll()).status).toBe(0);
    expect(committed(site, "Emma") + site.git("status", "--porcelain")).toBe("");
  });

  test("after git revert", async () => {
    const site = await published({ [BOOKS]: at("01", [dune]) });
    await publish(site.write({ [BOOKS]: at("02", [dune, emma]) }));
    site.git("revert", "--no-edit", "HEAD");
    expect((await site.write(POST).commitAll()).status).toBe(0);
    expect(committed(site, "Emma") + site.git("status", "--porcelain")).toBe("");
  });

  test("but converts an export that has changed", async () => {
    const site = await published({ [BOOKS]: at("01", [dune, emma]) });
    await site.write({ [BOOKS]: at("02", [dune, madePrivate(emma)]), ...POST }).commitAll();
    expect(site.titles()).toEqual(["Dune"]);
  });
});

describe("a merge conflict needs no export", () => {
  async function conflict(ours, theirs, ...how) {
    const first = await published({ ...PAGES, [BOOKS]: at("01", [dune, emma, ubik]) });
    const second = await secondComputer(first);
    await publish(first.write(theirs));
    await publish(second.write(ours));
    second.write({ [BOOKS]: null });
    expect(second.run("git", ["pull", ...how]).output).toContain("CONFLICT");
    return second;
  }
  const pages = (site) =>
    site.files().filter((file) => /(dune|emma|ubik)[^/]*$|(dune|emma|ubik)\//.test(file));

  test.each(["--no-rebase", "--rebase"])("each side's take-down holds after pull %s", async (how) => {
    const site = await conflict(
      { [BOOKS]: at("02", [dune, emma, madePrivate(ubik)]) },
      { [BOOKS]: at("03", [dune, madePrivate(emma), ubik]) },
      how,
    );
    const { status, output } = await site.cli("check");
    expect([status, output]).toEqual([1, expect.not.stringMatching(/restore/i)]);
    await publish(site);
    expect([site.titles(), pages(site).length]).toEqual([["Dune"], 1]);
    expect(committed(site, "Emma") + committed(site, "Ubik")).toBe("");
  });

  test("an entry that one side took down returns if the other has a later edit", async () => {
    const site = await conflict(
      { [BOOKS]: at("02", [dune, madePrivate(emma), ubik]) },
      { [BOOKS]: at("06", [dune, edited(emma, { text: "# Emma\n\nRewritten." }, "05"), ubik]) },
      "--no-rebase",
    );
    await publish(site);
    expect(site.entries()[1]).toMatchObject({ title: "Emma", description: "Rewritten." });
  });

  test("but a rule by title does, and the run then names the merge as a cause", async () => {
    const [one, other] = ["Emma", "Ubik"].map((title) => ({ match: { title }, remove: true }));
    const site = await conflict({ [MODIFIER]: rules(one) }, { [MODIFIER]: rules(other) }, "--no-rebase");
    const { status, stderr } = await site.write({ [MODIFIER]: rules(one, other) }).cli("process");
    expect([status, stderr]).toEqual([1, expect.stringContaining("abort the merge")]);
  });

  test("two entries that were hidden without exports both stay hidden", async () => {
    const hiding = (one) => ({ [BOOKS]: null, [MODIFIER]: rules(hide(one)) });
    const site = await conflict(hiding(emma), hiding(ubik), "--no-rebase");
    await publish(site.write({ [MODIFIER]: rules(hide(emma), hide(ubik)) }));
    expect([site.titles(), pages(site).length]).toEqual([["Dune"], 1]);
  });
});

test.each([
  ["the files of a year whose folder was deleted", () => ({ "_data/2022": null }), YEAR_DATA],
  [
    "a copy of a year's data",
    (site) => ({ "_data/dayone_years/2022 2.json": site.text(YEAR_DATA) }),
    "2022 2.json",
  ],
  [
    "a copy of a manifest",
    (site) => ({ [MANIFEST.replace(".json", " 2.json")]: site.text(MANIFEST) }),
    "manifest 2.json",
  ],
])("check and the hook fail on %s", async (_, change, named) => {
  const site = await published({ [BOOKS]: exportOf([dune]) });
  site.write(change(site));
  for (const { status, stderr } of [await site.cli("check"), await site.commitAll()])
    expect([status, stderr]).toEqual([1, expect.stringContaining(named)]);
});
