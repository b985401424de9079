import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { LIMITS } from "../../src/base/limits.js";
import { writeExport, writtenBy } from "../../src/dayone/write-export.js";
import { fileSource, openZip } from "../../src/dayone/zip.ts";

const photo = (name, ...pieces) => ({ name, chunks: () => pieces.map((piece) => Buffer.from(piece)) });
const photos = [photo("b.jpeg", "two ", "pieces"), photo("a.png", "one")];
const films = { by: "import", journal: "Filme für uns", entries: [{ uuid: "A", text: "Up" }], photos };

function saved(bytes) {
  const dir = mkdtempSync(join(tmpdir(), "dayone-zip-"));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  writeFileSync(join(dir, "a.zip"), bytes);
  return { absolute: join(dir, "a.zip"), size: bytes.length };
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

test("a written export is an ordinary one", async () => {
  const members = await openZip("a.zip", fileSource(saved(await buffer(writeExport(films)))));
  const texts = await Promise.all(members.map(async (member) => String(await member.read(LIMITS.photo))));
  expect(members.map(({ path }) => path)).toEqual(["Filme für uns.json", "photos/a.png", "photos/b.jpeg"]);
  expect(JSON.parse(texts[0])).toEqual({ metadata: { version: "1.0" }, entries: films.entries });
  expect(texts.slice(1)).toEqual(["one", "two pieces"]);
});

test("neither the clock, the time zone nor the photos' order changes its bytes", async () => {
  const first = await buffer(writeExport(films));
  vi.useFakeTimers({ now: new Date("2031-07-01"), toFake: ["Date"] });
  vi.stubEnv("TZ", "Pacific/Kiritimati");
  expect(await buffer(writeExport({ ...films, photos: photos.toReversed() }))).toEqual(first);
});

test("it says which command wrote it, and other files say nothing", async () => {
  for (const by of ["import", "adopt"]) {
    expect(writtenBy(saved(await buffer(writeExport({ ...films, by }))))).toBe(by);
  }
  for (const text of ["", "PK", "Written by dayone-jekyll import"]) {
    expect(writtenBy(saved(Buffer.from(text)))).toBeUndefined();
  }
});

test("a photo that can't be read fails the writing", async () => {
  const chunks = () => {
    throw new Error("gone");
  };
  await expect(buffer(writeExport({ ...films, photos: [{ name: "a.png", chunks }] }))).rejects.toThrow(
    "gone",
  );
});
