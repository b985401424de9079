// The benchmark's seeded exports.
import { crc32, deflateRawSync } from "node:zlib";
import fs from "fs-extra";
import { heicGrid } from "../fixtures/make/heic-grid.js";
import { appleEscaped, fullEntry, journalJson, md5, photoRecord, uuidOf } from "../fixtures/make/journal.js";
import { noise, scene } from "../fixtures/make/scene.js";
import { zipPieces } from "../fixtures/make/zip.js";

/** Costs the encoders what a photo does: bench/encoders.js compares them. */
async function picture(seed) {
  const [width, height] = seed % 2 ? [1536, 2048] : [2048, 1536];
  const bytes = await (await scene(seed, width, height))
    .jpeg({ quality: 78, optimiseCoding: false })
    .toBuffer();
  const body = bytes.subarray(2);
  return { body, packed: deflateRawSync(body), width, height };
}

export const PICTURES = await Promise.all(Array.from({ length: 12 }, (_, seed) => picture(seed)));

/** One of the pictures, made distinct by a comment. That goes in a stored block, so that nothing is deflated twice. */
function photo(number) {
  const { body, packed, width, height } = PICTURES[number % PICTURES.length];
  const head = Buffer.from(`\xff\xd8\xff\xfe\0\x0a${String(number).padStart(8)}`, "latin1");
  const block = Buffer.from([0, head.length, 0, 255 - head.length, 255]);
  const member = () => ({
    packed: Buffer.concat([block, head, packed]),
    size: head.length + body.length,
    crc: crc32(body, crc32(head)),
    method: 8,
  });
  return { md5: md5(head), width, height, member };
}

/** 48 megapixels in tiles, as from an iPhone. */
function heic(number) {
  const [width, height] = [8064, 6048];
  const packed = heicGrid(width, height, `${number}`);
  const member = () => ({ packed, size: packed.length, crc: crc32(packed), method: 0 });
  return { md5: md5(packed), type: "heic", width, height, member };
}

const WORDS =
  "the a story slow ending I loved long first night again well-made never quite (almost) best year and of it.".split(
    " ",
  );

function sentence(seed, length) {
  return [...noise(seed % 256, length + (seed % 97))]
    .slice(-length)
    .map((byte) => WORDS[byte % WORDS.length])
    .join(" ");
}

function entry(number, year, hasPhoto, make = photo) {
  const date = new Date(Date.UTC(year, 0, 2) + ((number * 7919) % 360) * 86_400_000 + 43_200_000)
    .toISOString()
    .replace(".000", "");
  const identifier = uuidOf(`photo ${number}`);
  const shown = hasPhoto ? make(number) : undefined;
  const [title, subtitle, first, second, note] = [3, 2, 60, 40, 30].map((length, part) =>
    sentence(number * 5 + part, length),
  );
  const text = [
    `# ${appleEscaped(title)} ${number}\n### ${appleEscaped(subtitle)}`,
    ...(shown ? [`![](dayone-moment://${identifier})`] : []),
    `${appleEscaped(first)} **and** ${appleEscaped(second)}`,
    `---\n\n${appleEscaped(note)}`,
  ].join("\n\n");
  const richText = [title, subtitle, first, second, note].map((run) => ({
    text: `${run}\n`,
    attributes: { line: { header: 0 } },
  }));
  const photos = shown && [photoRecord({ identifier, date, ...shown })];
  return { year, shown, json: fullEntry({ uuid: uuidOf(`entry ${number}`), date, text, richText, photos }) };
}

function writeExport(file, entries, videos = 0) {
  function* members() {
    yield ["Journal.json", journalJson(entries.map(({ json }) => json))];
    for (const { shown } of entries)
      if (shown) yield [`photos/${shown.md5}.${shown.type ?? "jpeg"}`, shown.member()];
    const packed = noise(0, videos ? 20 << 20 : 0);
    for (let at = 0; at < videos; at++)
      yield [`videos/${md5(`${at}`)}.mov`, { packed, size: packed.length, crc: crc32(packed), method: 0 }];
  }
  fs.ensureFileSync(file);
  const descriptor = fs.openSync(file, "w");
  for (const piece of zipPieces(members(), { zip64: videos > 10 })) fs.writeSync(descriptor, piece);
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
  return file;
}

/** Six years, and `scale` times 25 zips and 280 entries, each with a photo. Gives the zips' paths. */
export function makeSite(dir, scale = 1) {
  const count = 25 * scale;
  return Array.from({ length: count }, (_, at) => {
    const year = 2017 + (at % 6);
    const numbers = Array.from({ length: 280 * scale }, (_, number) => number).filter(
      (number) => number % count === at,
    );
    return writeExport(
      `${dir}/_data/${year}/DayOne exports/List-${at}.zip`,
      numbers.map((number) => entry(number, year, true)),
    );
  });
}

/** A site whose 2022 has `count` entries, each with a photo. */
export function makeYear(dir, count, make = photo) {
  const entries = Array.from({ length: count }, (_, number) => entry(number, 2022, true, make));
  return writeExport(`${dir}/_data/2022/Travel.zip`, entries);
}

/** A site whose 2022 has `count` books without photos, each with an author and a score. Gives their uuids and titles. */
export function makeLog(dir, count) {
  const books = Array.from({ length: count }, (_, number) => {
    const { json } = entry(number, 2022, false);
    const title = `Book ${number} by Ann Author`;
    return { title, json: { ...json, text: `# ${title}\n\n${sentence(number, 60)}. ${1 + (number % 5)}/5` } };
  });
  writeExport(`${dir}/_data/2022/Books.zip`, books);
  return books.map(({ title, json }) => ({ title, uuid: json.uuid }));
}

/** 10,000 entries over 15 years or five, three in five with a photo, and videos; and its 2022 exported alone. */
export function makeDiary(wholeDir, yearDir, years = 15) {
  const entries = Array.from({ length: 10_000 }, (_, number) =>
    entry(number, 2025 - years + Math.floor((number * years) / 10_000), number % 5 < 3),
  );
  writeExport(
    `${yearDir}/_data/2022/Diary.zip`,
    entries.filter(({ year }) => year === 2022),
    3,
  );
  return writeExport(`${wholeDir}/_data/2022/Diary.zip`, entries, 40);
}

/** Two sites with 6,000 entries of 15 years. One has the whole diary in each year's folder, and one only that year. */
export function makeRepeatedDiary(wholeDir, splitDir) {
  const entries = Array.from({ length: 6000 }, (_, number) => entry(number, 2010 + (number % 15), false));
  const whole = writeExport(`${wholeDir}/_data/2010/Notes.zip`, entries);
  for (let year = 2010; year < 2025; year++) {
    if (year > 2010) fs.copySync(whole, `${wholeDir}/_data/${year}/Notes.zip`);
    writeExport(
      `${splitDir}/_data/${year}/Notes.zip`,
      entries.filter((one) => one.year === year),
    );
  }
}

/** A site whose 2022 has `count` HEICs of 48 megapixels. */
export const makeHeicSite = (dir, count) => makeYear(dir, count, heic);

/** Leaves a site as it was before its first run. */
export function removeOutputs(dir) {
  const made = fs.readdirSync(`${dir}/_data`, { recursive: true }).filter((path) => path.endsWith(".json"));
  for (const path of ["assets", ".dayone-jekyll", ...made.map((name) => `_data/${name}`)])
    fs.removeSync(`${dir}/${path}`);
}
