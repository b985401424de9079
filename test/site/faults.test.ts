import { dirname } from "node:path";
import fs from "fs-extra";
import { describe, expect, test, vi } from "vitest";
import { Transaction } from "../../src/site/transaction.js";
import { jpeg } from "../support/images.js";
import {
  BOOKS,
  books,
  entry,
  exportOf,
  PHOTOS,
  PROCESSED,
  photo,
  pictured,
  prepared,
  sampleSite,
  spy,
  tempFolder,
} from "../support/site.js";

const [gone, stays, comes] = await Promise.all([1, 2, 3].map(async (seed) => photo(await jpeg(seed))));
const BEFORE = [pictured("Goes", gone), pictured("Stays", stays)];
const AFTER = [pictured("Stays", stays), pictured("Comes", comes)];

const aboutToChange = prepared(async () => {
  const site = books(BEFORE, [gone, stays]);
  await site.publish();
  return site.write({ [BOOKS]: exportOf(AFTER, [stays, comes]) });
});

const undisturbed = await aboutToChange();
const old = undisturbed.outputs();
await undisturbed.publish();
const fresh = undisturbed.outputs();

/** A copy of a killed run's site. Its list of unfinished steps names its own folder, so that is renewed. */
function copyOfKilled(dir) {
  const copy = books([]);
  fs.copySync(dir, copy.dir);
  for (const file of copy.files().filter((path) => path.endsWith("/journal"))) {
    const folder = dirname(copy.path(file));
    const { dev, ino } = fs.statSync(folder);
    const identity = JSON.stringify(`${dev} ${ino} ${folder}`);
    copy.write({ [file]: copy.text(file).replace(/"folder":".*?"/, `"folder":${identity}`) });
  }
  return copy;
}

async function expectRecovery(site, step) {
  for (const [file, digest] of Object.entries(site.outputs()))
    expect([old[file], fresh[file]]).toContain(digest);
  for (const { photo } of site.entries()) expect(site.photos()).toContain(photo);

  const withAnother = copyOfKilled(site.dir).write({ [BOOKS]: exportOf([entry("# Neither")]) });
  await withAnother.publish();
  expect(withAnother.photos(), `step ${step}`).toEqual([]);

  const withoutState = books([]);
  fs.copySync(site.dir, withoutState.dir, { filter: (path) => !path.includes(".dayone-jekyll") });
  for (const next of [site, withoutState]) {
    expect((await next.publish()).warnings, `step ${step}`).toEqual([]);
    expect(next.outputs(), `step ${step}`).toEqual(fresh);
  }
  expect(fs.readdirSync(site.path(".dayone-jekyll"))).toEqual([".gitignore", "cache", "exports"]);
}

test("after a kill at any step, all is whole, and the next run ends as an undisturbed one, with any export", async () => {
  const copies = tempFolder();
  const whole = (await aboutToChange()).binary("process 2022", { ...spy("fault"), COPIES: copies });
  expect(whole.status).toBe(0);
  const steps = fs.readdirSync(copies).map((_, step) => copyOfKilled(`${copies}/${step}`));
  expect(steps.length).toBeGreaterThan(3);

  // A real kill, when only some of the outputs have changed, leaves what the copy of that step shows.
  const halfway = steps.findIndex((site) => site.outputs()[PROCESSED] !== old[PROCESSED]);
  const killed = await aboutToChange();
  expect(killed.binary("process 2022", { ...spy("fault"), KILL_AT: halfway }).status).not.toBe(0);
  expect(killed.outputs()).toEqual(steps[halfway].outputs());
  expect([old, fresh]).not.toContainEqual(killed.outputs());

  await expectRecovery(killed, halfway);
  for (const [step, site] of steps.entries()) await expectRecovery(site, step);
});

/** Runs `process` on a disk that is full after this many files. */
async function processUntilFull(site, room) {
  const { writeFileSync } = fs;
  let written = 0;
  const disk = vi.spyOn(fs, "writeFileSync").mockImplementation((path, content) => {
    if (written++ < room) return writeFileSync(path, content);
    writeFileSync(path, content.slice(0, content.length / 2));
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", path });
  });
  return site.cli("process 2022").finally(() => disk.mockRestore());
}

test("a full disk at any step is a clear error, and changes nothing", async () => {
  for (let room = 0; ; room++) {
    const site = await aboutToChange();
    const { status, stderr } = await processUntilFull(site, room);
    if (status === 0) return expect(room).toBeGreaterThan(3);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error {2}\S+ {2}the disk is full\.\n.*\nwarning {2}Still public.*"Goes"/),
    ]);
    expect(site.outputs()).toEqual(old);
    await site.publish();
    expect(site.outputs()).toEqual(fresh);
  }
});

test.each([
  ["a file where the photo folder should be", { "assets/images": "file" }, "there is a file where"],
  ["a folder where a photo should be", { [`${PHOTOS}/${stays.name}/x`]: "file" }, "should be a file"],
])("%s changes nothing", async (_, files, why) => {
  expect(await books(AFTER, [stays, comes], files).refusal()).toContain(why);
});

test("a progress callback that throws ends the run, and changes nothing", async () => {
  const site = sampleSite();
  const before = site.tree();
  const { ok } = await site.process({ onProgress: () => expect.unreachable() });
  expect([ok, site.tree()]).toEqual([false, before]);
});

describe("runs at the same time", () => {
  test("take turns, so that one does the work", async () => {
    const [site, alone] = [sampleSite(), sampleSite()];
    await alone.publish({}, 2021);
    const runs = [1, 2, 3].map(() => site.start("process 2021"));
    expect(await Promise.all(runs.map(({ ended }) => ended))).toEqual([0, 0, 0]);
    expect(runs.filter(({ output }) => output.includes("nothing changed"))).toHaveLength(2);
    expect(site.outputs()).toEqual(alone.outputs());
  });

  test("wait for a live one, and say so", async () => {
    const site = await aboutToChange();
    const held = await Transaction.begin(site.dir);
    const run = site.start("process 2022");
    await vi.waitFor(() => expect(run.output).toContain("Waiting for another run"), { timeout: 60_000 });
    expect(site.outputs()).toEqual(old);
    held.end();
    expect([await run.ended, site.outputs()]).toEqual([0, fresh]);
  });

  test("don't wait for one of another machine that fell silent", async () => {
    const site = await aboutToChange();
    fs.ensureDirSync(site.path(".dayone-jekyll/run-other-1-x"));
    fs.utimesSync(site.path(".dayone-jekyll/run-other-1-x"), 0, 0);
    await site.publish();
    expect(site.outputs()).toEqual(fresh);
  });
});
