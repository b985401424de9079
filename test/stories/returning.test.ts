// Stories in which an entry that was taken down could come back, or the wrong file could be published.
import { describe, expect, test } from "vitest";
import { download, imported } from "../import/support.js";
import {
  committed,
  DIARY,
  dune,
  edited,
  emma,
  follow,
  madePrivate,
  publish,
  published,
  secondComputer,
  ubik,
  written,
} from "../support/author.js";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  EXPORTS,
  exportOf,
  journalJson,
  MANIFEST,
  PROCESSED,
  photo,
  pictured,
  prepared,
  site,
  spy,
  YEAR_DATA,
} from "../support/site.js";

const at = (month, entries, name = "Journal") => exportOf(entries, [], name, `2023-${month}-15T10:00:00`);
const [heat, ran] = [written("# Heat", "04-04"), written("# Ran", "05-05")];
const FILMS = `${EXPORTS}/Films.zip`;
const FIRST = at("01", [dune, emma, ubik]);

describe("a later export alone brings nothing back", () => {
  test.each([
    ["deleted", [dune]],
    ["tagged private without a new edit time", [dune, { ...emma, tags: ["private"] }]],
  ])("an entry that was %s waits for the command that the warning gives", async (_, entries) => {
    const made = await published({
      [BOOKS]: at("01", [dune, emma]),
      [FILMS]: at("01", [heat, ran], "Films"),
    });
    await publish(made.write({ [BOOKS]: at("02", entries), [FILMS]: at("02", [heat], "Films") }));
    made.write({ [BOOKS]: at("03", [dune, emma, ubik]), [FILMS]: at("01", [heat, ran], "Films") });
    const output = await publish(made, "--strict");
    expect(made.titles()).toEqual(["Dune", "Ubik"]);
    expect(output).toMatch(/took down before.*: 2022-02-02\.\n.*edit it in Day One/);
    expect(output).not.toMatch(/Emma|--category Films/);

    await follow(made, output);
    expect([made.titles(), made.titles("Films")]).toEqual([["Dune", "Emma", "Ubik"], ["Heat"]]);
  });

  test("a laptop that had not synced is not offered the command", async () => {
    const made = await published({ [BOOKS]: at("01", [dune, emma]) });
    await publish(made.write({ [BOOKS]: at("02", [dune, madePrivate(emma), ubik]) }));
    const output = await publish(made.write({ [BOOKS]: at("03", [dune, emma]) }));
    expect([made.titles(), output]).toEqual([
      ["Dune", "Ubik"],
      expect.stringContaining("once it has synced"),
    ]);
    expect(output).not.toContain("--accept");
  });

  test("for a diary, import comes first", async () => {
    const made = site({ "_config.yml": DIARY });
    for (const source of [at("01", [dune, emma]), at("02", [dune])]) {
      await imported(made, download(source));
      await made.publish();
    }
    const { output } = await made.cli(["import", download(at("03", [dune, emma]))]);
    await made.publish();
    expect(made.titles()).toEqual(["Dune"]);
    await follow(made, output.slice(output.indexOf("Or run:")));
    expect(made.titles()).toEqual(["Dune", "Emma"]);
  });

  test.each([
    ["deleted", null],
    ["damaged", '{ "version": 4, "categ'],
  ])("when the manifest is %s and an old export is present", async (_, manifest) => {
    const made = await published({ [BOOKS]: FIRST });
    await publish(made.write({ [BOOKS]: at("02", [dune, ubik]) }));
    await publish(made.write({ [MANIFEST]: manifest, [BOOKS]: FIRST }));
    expect([made.titles(), committed(made, "Emma")]).toEqual([["Dune", "Ubik"], ""]);
  });

  test("a run that was killed is not finished over a take-down that was pulled", async () => {
    const first = await published({ [BOOKS]: FIRST });
    const second = await secondComputer(first);
    second.write({ [BOOKS]: at("02", [dune, emma, ubik, heat]) });
    for (let step = 0; !second.files(".").some((file) => file.endsWith("/journal")); step++)
      expect(second.binary("process", { ...spy("fault"), KILL_AT: step }).status).not.toBe(0);
    await publish(first.write({ [BOOKS]: at("03", [dune, madePrivate(emma), ubik]) }));
    second.git("pull", "-q");
    await publish(second);
    expect([second.titles(), committed(second, "Emma")]).toEqual([["Dune", "Ubik"], ""]);
  });
});

describe("both sides' take-downs count", () => {
  /** The branch `other` takes Emma down. On main, Ubik is taken down in the work tree. */
  const diverged = prepared(async () => {
    const made = await published({ [BOOKS]: FIRST });
    made.git("checkout", "-qb", "other");
    await publish(made.write({ [BOOKS]: at("02", [dune, madePrivate(emma), ubik]) }));
    made.git("checkout", "-q", "main");
    await made.write({ [BOOKS]: at("03", [dune, emma, madePrivate(ubik)]) }).cli("process");
    return made.write({ [BOOKS]: null });
  });
  const COMMIT = "commit -qam Ubik --no-verify";

  async function conflict(...commands) {
    const made = await diverged();
    const outputs = commands.map((command) => made.run("git", command.split(" ")).output);
    expect(outputs.join("")).toMatch(/conflict/i);
    return made;
  }

  const OPERATIONS = [
    [COMMIT, "merge other"],
    [COMMIT, "merge --squash other"],
    [COMMIT, "rebase other"],
    [COMMIT, "cherry-pick other"],
    ["merge --autostash other"],
    ["stash", "merge other", "stash pop"],
  ].map((commands) => ({ name: commands.at(-1), commands }));

  test.each(OPERATIONS)("after git $name", async ({ commands }) => {
    const made = await conflict(...commands);
    const output = await publish(made);
    expect([made.titles(), committed(made, "Emma\\|Ubik")]).toEqual([["Dune"], ""]);
    expect(output).not.toContain("(no title)");
    await publish(made.write({ [BOOKS]: FIRST }));
    expect(made.titles()).toEqual(["Dune"]);
  });

  test.each(OPERATIONS.flatMap((one) => ["--ours", "--theirs"].map((side) => ({ ...one, side }))))(
    "after git $name, resolved with checkout $side",
    async ({ commands, side }) => {
      const made = await conflict(...commands);
      made.git("checkout", side, "--", MANIFEST, PROCESSED, YEAR_DATA);
      const stopped = await made.commitAll();
      expect(stopped.status, stopped.output).toBe(1);
      await follow(made, stopped.output);
      expect([(await made.commit()).status, committed(made, "Emma\\|Ubik")]).toEqual([0, ""]);
    },
  );

  test("but an entry can return once the merge is over", async () => {
    const made = await conflict(COMMIT, "merge other");
    await publish(made);
    await publish(made.write({ [BOOKS]: at("04", [dune, edited(emma, {}, "04"), madePrivate(ubik)]) }));
    expect(made.titles()).toEqual(["Dune", "Emma"]);
  });
});

describe("the wrong file is not published", () => {
  const ROUTES = "dayone:\n  diaries: [Journal]\n  categories: { Books: Books }\n";

  test("a diary under a zip's name stops the run, even with --accept", async () => {
    const made = site({ "_config.yml": ROUTES, [BOOKS]: FIRST });
    for (const accept of [false, true])
      expect(await made.refusal({ accept })).toMatch(/"Journal".*calls a diary.*all of it as "Books"/);
  });

  test("but a category that is already published that way stays, with a warning", async () => {
    const made = await published({ [BOOKS]: FIRST });
    expect(await publish(made.write({ "_config.yml": ROUTES }), "--strict")).toContain("calls a diary");
    expect(made.titles()).toHaveLength(3);
  });

  test("another journal under a category's name needs --accept", async () => {
    const made = await published({ [BOOKS]: at("01", [dune, emma], "Books") });
    const message = await made.write({ [BOOKS]: at("02", [heat], "Therapy") }).refusal();
    expect(message).toMatch(
      /holds the journal "Therapy", which has none of the entries that Books publishes/,
    );
    await follow(made, message);
    expect(made.titles()).toEqual(["Heat"]);
  });

  test("but a journal that was only renamed doesn't", async () => {
    const made = await published({ [BOOKS]: at("01", [dune, emma], "Books") });
    expect(await publish(made.write({ [BOOKS]: at("02", [dune, heat], "Reading") }))).not.toContain(
      "warning",
    );
  });

  test("the hook's advice on an unpacked export takes its photos out of the commit too", async () => {
    const cover = photo(await jpeg(1));
    const made = await published({ [BOOKS]: FIRST });
    made.write({
      "old/Journal.json": journalJson([pictured("Home", cover)]),
      [`old/photos/${cover.name}`]: cover.bytes,
    });
    await follow(made, (await made.commitAll()).output);
    expect([(await made.commit()).status, made.git("ls-files", "old")]).toEqual([0, ""]);
    made.git("add", "old/photos");
    expect((await made.commit()).status).toBe(1);
  });
});
