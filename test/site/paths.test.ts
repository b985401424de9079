import { expect, test } from "vitest";
import { classifyPath } from "../../src/site/paths.js";
import { Site } from "../../src/site/site.js";
import { PHOTOS, site } from "../support/site.js";

const MD5 = "0123456789abcdef0123456789abcdef";
const siteWith = (config) => Site.at(site({ "_config.yml": config }).dir);
const usual = siteWith("collections: { dayone_pages: { output: true } }");

test.each([
  ["_config.yml", "config"],
  ["backup/DayOne.sqlite-wal", "database"],
  ["_data/2022/Day One Exports", "exportsFolder", 2022],
  ["_data/2022/Books.ZIP", "export", 2022],
  ["_data/2022/DayOne exports/Books/Journal.json", "export", 2022],
  [`_data/2022/photos/${MD5}.jpeg`, "unpackedMedia", 2022],
  ["_data/2022/Books-modifier.json", "modifier", 2022, "Books"],
  ["_data/2022/Books-modifier.json.txt", "misnamedModifier", 2022, "Books"],
  ["_data/2022/DayOne exports/Books-modifier.json", "misnamedModifier", 2022, "Books"],
  ["_data/2022/Books-processed.json", "processed", 2022, "Books"],
  ["_data/2022/dayone-manifest.json", "manifest", 2022],
  ["_data/2022/Books-full.json", "data", 2022],
  ["_data/2022/dayone-review.json", "data", 2022],
  ["_data/dayone_years/2022.json", "data", 2022],
  [`${PHOTOS}/${MD5}-320.webp`, "photo", 2022],
  [`${PHOTOS}/dayone-share-2022.jpeg`, "inPhotoFolder", 2022],
  ["_dayone_pages/2022/books/emma-0123abcd.html", "page", 2022],
  ["_dayone_pages/index.html", "page"],
  ["_dayone_covers/2022/a.jpeg", "cover", 2022],
  ["_data/2022/notes.yml", "other"],
  ["_data/Books-processed.json", "other"],
  ["downloads/theme.zip", "other"],
])("%s is: %s", (path, kind, year, category) => {
  expect(usual.classify(path)).toEqual({ kind, year, category });
});

test("the settings decide where files are, and a folder without :year is shared by all years", () => {
  const moved = siteWith("source: src\ndayone: { data_dir: _data/log/y:year, photos_dir: img }");
  expect(moved.classify("src/_data/log/y2021/A.zip")).toEqual({ kind: "export", year: 2021 });
  expect(moved.classify(`src/img/${MD5}.png`)).toEqual({ kind: "photo" });
  expect(moved.classify("_data/2021/A.zip")).toEqual({ kind: "other" });
});

test("without settings, our files are known by their names", () => {
  const paths = ["a/B-processed.json", `a/${MD5}.png`, "a/b.md"];
  expect(paths.map((path) => classifyPath(path).kind)).toEqual(["processed", "photo", "other"]);
});
