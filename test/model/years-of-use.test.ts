// Random histories of an author's years of use. `npm run test:model` runs many more of them.
import fc from "fast-check";
import { test } from "vitest";
import { removeFolders } from "../support/site.js";
import { Author } from "./author.js";
import { YEARS } from "./journal.js";

const HISTORIES = Number(process.env.MODEL_HISTORIES ?? 4);
const SEED = Number(process.env.MODEL_SEED ?? 2022);

const pick = fc.nat(30);
const year = fc.constantFrom(...YEARS);
const journal = fc.constantFrom("Journal", "Journal", "Games");
const tags = fc.constantFrom(["film"], ["film"], ["book"], ["book", "secret"], [], ["film", "private"]);
const way = fc.constantFrom("copy", "import", "merge");

/** An action that can be taken in any state, `weight` times as often as the rarest. */
const action = (weight, name, parts, run) =>
  Array(weight).fill(
    fc.tuple(...parts).map((values) => ({
      check: () => true,
      async run(_, author) {
        author.log.push(String(this));
        await run(author, ...values);
      },
      toString: () => `${name}(${JSON.stringify(values).slice(1, -1)})`,
    })),
  );

/** A change to an entry in Day One. The author usually publishes it at once. */
const change = (weight, name, parts, changesOf) =>
  action(weight, name, [pick, fc.option(way, { freq: 4 }), ...parts], async (author, at, how, ...values) => {
    const { dayOne } = author;
    const entry = dayOne.live[at % dayOne.live.length];
    if (!entry) return;
    dayOne.change(entry, changesOf(entry, dayOne, ...values));
    if (how) await author.publishFresh(entry.journal, how);
  });

const inCurate = (weight, name, edit) =>
  action(weight, name, [year, pick], (author, when, at) =>
    author.curate(when, at, (page, entry, next) => edit({ author, year: when, page, entry, next })),
  );

const toggled = (list, item) => (list.includes(item) ? list.filter((one) => one !== item) : [...list, item]);

const ACTIONS = [
  action(2, "write", [journal, year, tags], ({ dayOne }, ...values) => dayOne.write(...values)),
  change(1, "edit", [], (entry, dayOne) => ({ text: [...entry.text.slice(1), dayOne.newWord(entry)] })),
  change(2, "retag", [tags], (_, __, given) => ({ tags: given })),
  change(1, "redate", [], (entry) => (entry.isAdopted ? {} : { year: entry.year === 2021 ? 2022 : 2021 })),
  change(1, "delete", [], () => ({ isDeleted: true })),
  change(3, "toggle private", [], (entry) => ({ tags: toggled(entry.tags, "private") })),
  change(2, "move below the rule", [], ({ text, note }) => ({
    text: text.slice(0, -1),
    note: [...text.slice(-1), ...note],
  })),
  action(1, "export and set aside", [journal], ({ dayOne }, name) => dayOne.export(name)),
  action(2, "publish", [journal, way, fc.subarray(YEARS, { minLength: 1 })], (author, ...values) =>
    author.publishFresh(...values),
  ),
  action(3, "use an old export", [pick, way], (author, at, how) => {
    const whole = author.dayOne.exports.filter(({ isWhole }) => isWhole);
    return whole.length > 0 && author.publishOld(whole[at % whole.length], how);
  }),
  action(2, "toggle a pick", [pick], (author, at) => {
    const diary = author.dayOne.live.filter((entry) => entry.journal === "Journal");
    return diary.length > 0 && author.togglePick(diary[at % diary.length]);
  }),
  action(1, "adopt", [year], (author, when) => author.adopt(when)),
  inCurate(2, "hide", ({ author, page, year: when, entry }) => author.hide(page, when, entry)),
  inCurate(2, "correct", ({ page, entry }) =>
    page.attempt({
      type: "set",
      ids: [entry.id],
      fields: { description: `${entry.description} Corrected.` },
    }),
  ),
  inCurate(1, "rate", ({ page, entry }) =>
    page.attempt({ type: "set", ids: [entry.id], fields: { rating: 4 } }),
  ),
  inCurate(1, "merge", ({ page, entry, next }) => page.attempt({ type: "merge", ids: [entry.id, next.id] })),
  action(1, "change a setting", [fc.boolean()], (author, isTag) => {
    const { tags: listed, privateTags } = author.seen.settings;
    author.setSettings(
      isTag ? { tags: toggled(listed, "book") } : { privateTags: toggled(privateTags, "secret") },
    );
  }),
  action(1, "lose the settings", [], async (author) => {
    author.setSettings({ isLost: true });
    await author.expectDiaryRemembered();
    await author.commit();
    author.setSettings({ isLost: false });
    await author.commit();
  }),
  action(4, "commit", [], (author) => author.commit()),
  action(1, "reset", [], (author) => author.goTo(author.commits.at(-1))),
  action(1, "try a journal and undo", [year], (author, when) => author.tryAndUndo(when)),
  action(1, "visit a branch", [pick], (author, at) => author.visitBranch(at)),
  action(2, "switch computer", [], (author) => author.switchComputer()),
  action(2, "lose the exports", [year], (author, when) => author.loseExports(when)),
].flat();

test("what the author takes back stays private, and no state is a dead end", {
  timeout: 60_000 * HISTORIES,
}, async () => {
  const history = fc.commands(ACTIONS, { maxCommands: 30, size: "max" });
  const property = fc.asyncProperty(history, fc.boolean(), async (actions, adopts) => {
    const author = await Author.start();
    for (const when of YEARS) {
      for (const given of [["film"], ["film"], ["book"], []]) author.dayOne.write("Journal", when, given);
      author.dayOne.write("Games", when, []);
    }
    await author.publishFresh("Journal", "copy");
    await (adopts ? author.adopt(2021) : author.publishFresh("Games", "import"));
    await author.commit();
    try {
      await fc.asyncModelRun(() => ({ model: {}, real: author }), actions);
      await author.commit();
    } catch (cause) {
      throw new Error([cause.message, ...author.log].join("\n"), { cause });
    }
  });
  // Shrinking a history would take many minutes. The log shows what happened.
  await fc.assert(property.afterEach(removeFolders), {
    numRuns: HISTORIES,
    seed: SEED,
    path: process.env.MODEL_PATH,
    endOnFailure: true,
    includeErrorInReport: true,
  });
});
