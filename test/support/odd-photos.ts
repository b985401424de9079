// Photos that sharp alone would show otherwise than a browser does.
import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { animation, fixture, latin1, pngChunk, SECRET, segment, spliced } from "./images.js";

export function uint32s(...values) {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [at, value] of values.entries()) bytes.writeUInt32BE(value, 4 * at);
  return bytes;
}

const AS_STORED = [180, 110, 70];
export const plain = (background = "#b46e46") =>
  sharp({ create: { width: 128, height: 64, channels: 3, background } });
export const withChunks = async (image, ...chunks) => spliced(await image.png().toBuffer(), 33, ...chunks);
const gamma = (value) => pngChunk("gAMA", uint32s(value));
const cicp = (primaries, transfer, isFull = 1) =>
  pngChunk("cICP", Buffer.from([primaries, transfer, 0, isFull]));
export const iccp = (profile) =>
  pngChunk("iCCP", Buffer.concat([latin1("Display\0\0"), deflateSync(profile)]));
export const withJpegProfile = (jpeg, profile) =>
  spliced(jpeg, 2, segment(0xe2, `ICC_PROFILE\0\x01\x01${profile.toString("latin1")}`));

const P3_CORNERS = pngChunk("cHRM", uint32s(31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000));
const turn = (orientation) =>
  pngChunk(
    "eXIf",
    Buffer.from(`4d4d002a00000008000101120003000000010${`00${orientation}`}000000000000`, "hex"),
  );

/** A calibrated screen's profile: P3 with curves of gamma 1.8, marked wherever it names the device. */
export function displayProfile(space = "RGB ", points = 1024) {
  const xyz = (...values) =>
    Buffer.concat([latin1("XYZ \0\0\0\0"), uint32s(...values.map((value) => Math.round(value * 65536)))]);
  const curve = Buffer.concat([latin1("curv\0\0\0\0"), uint32s(points), Buffer.alloc(2 * points)]);
  for (let at = 0; at < points; at++)
    curve.writeUInt16BE(Math.round(65535 * (at / (points - 1)) ** 1.8), 12 + 2 * at);
  const colours = {
    rXYZ: xyz(0.5151, 0.2412, 0),
    gXYZ: xyz(0.292, 0.6922, 0.0419),
    bXYZ: xyz(0.1571, 0.0666, 0.783),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  };
  const marks = ["desc", "dscm", "cprt", "dmnd", "dmdd", "mmod", "calt", "meta", "vcgt"];
  const tags = Object.entries({
    ...Object.fromEntries(marks.map((name) => [name, latin1(`text\0\0\0\0${SECRET}\0\0`)])),
    wtpt: xyz(0.9642, 1, 0.8249),
    ...(space === "GRAY" ? { kTRC: curve } : colours),
  });
  let end = 132 + 12 * tags.length;
  const table = tags.map(([name, data]) => {
    end += data.length;
    return Buffer.concat([latin1(name), uint32s(end - data.length, data.length)]);
  });
  // The date, and the platform, make, model and creator.
  const header = latin1(
    `....MARK\x02\x10\0\0mntr${space}XYZ \x07\xe6\0\x03\0\x07\0\x09\0\x1e\0\x05acspMARK\0\0\0\0MARKMARK`,
  );
  const rest = [Buffer.alloc(12), uint32s(63190, 65536, 54061), latin1("MARK"), Buffer.alloc(44)];
  const profile = Buffer.concat([
    header,
    ...rest,
    uint32s(tags.length),
    ...table,
    ...tags.map(([, data]) => data),
  ]);
  profile.writeUInt32BE(end);
  return profile;
}

/** 128 by 64. Each frame is `[colour, [width, height, left, top], disposal, blends]`, and lasts a tenth longer than the last. */
export async function apng(frames, { still, chunks = [] } = {}) {
  const draw = (background, [width, height]) =>
    sharp({ create: { width, height, channels: 4, background } })
      .png()
      .toBuffer();
  const pixelsIn = (png) => png.subarray(png.indexOf("IDAT") + 4, -16);
  const cover = await draw(still ?? "black", [128, 64]);
  const parts = [cover.subarray(0, 33), ...chunks, pngChunk("acTL", uint32s(frames.length, 3))];
  if (still) parts.push(pngChunk("IDAT", pixelsIn(cover)));
  let sequence = 0;
  for (const [at, [colour, box = [128, 64, 0, 0], disposal = 0, blends = 0]] of frames.entries()) {
    const pixels = pixelsIn(await draw(colour, box));
    const timing = Buffer.from([0, at + 1, 0, 10, disposal, blends]);
    parts.push(pngChunk("fcTL", Buffer.concat([uint32s(sequence++, ...box), timing])));
    const isStill = at === 0 && !still;
    parts.push(
      isStill ? pngChunk("IDAT", pixels) : pngChunk("fdAT", Buffer.concat([uint32s(sequence++), pixels])),
    );
  }
  return Buffer.concat([...parts, cover.subarray(-12)]);
}

const CORNER = [["#b46e46"], ["#2828dc", [64, 32, 0, 0]]];

export const animations = async () => ({
  "apng.png": fixture("apng.png"),
  "frames that blend, clear and restore": await apng([
    ["#b46e46"],
    ["#2828dc80", [64, 64, 0, 0], 2, 1],
    ["#28b428", [64, 32, 64, 32], 1],
    ["#ffffff80", [128, 32, 0, 32], 0, 1],
    ["#00000000", [64, 32, 0, 0]],
  ]),
  "a still that is no frame": await apng(CORNER, { still: "white" }),
  "frames in linear light": await apng(CORNER, { chunks: [gamma(100_000)] }),
  "a WebP with a profile": await sharp(await animation("webp", 128, 64), { animated: true })
    .tint("red")
    .withIccProfile("p3")
    .webp()
    .toBuffer(),
  "frames in P3": await apng(CORNER, { chunks: [cicp(12, 13)] }),
});

export const turnedApng = (orientation) => apng(CORNER, { chunks: [turn(orientation)] });

/** Each with the colour that Chromium shows at the top left, and for a HEIC a twin that it can show. */
export async function stills() {
  const grey = () => plain("#646464").toColourspace("b-w");
  const deep = (colour) => plain(colour).toColourspace("rgb16");
  const p3 = (await sharp(await plain().withIccProfile("p3").png().toBuffer()).metadata()).icc;
  const png = await plain().png().toBuffer();
  const darkLinear = sharp(new Uint16Array(128 * 64 * 3).fill(400), {
    raw: { width: 128, height: 64, channels: 3 },
  });
  return [
    [
      "a WebP with an orientation",
      await plain().withMetadata({ orientation: 6 }).webp().toBuffer(),
      AS_STORED,
    ],
    ["a PNG with an orientation after its pixels", spliced(png, -12, turn(6)), AS_STORED],
    ["gama1.png", fixture("gama1.png"), [137, 137, 137]],
    ["cicp-p3.png", fixture("cicp-p3.png"), [240, 0, 21]],
    ["a PNG of 16 bits in P3", await withChunks(deep(), iccp(p3)), [191, 106, 61]],
    [
      "a PNG of 16 bits with a display's profile",
      await withChunks(deep(), iccp(displayProfile())),
      [204, 125, 80],
    ],
    [
      "a dark PNG of 16 bits in linear light",
      await withChunks(darkLinear.toColourspace("rgb16"), gamma(100_000)),
      [13, 13, 13],
    ],
    ["a PNG with gamma 1.8", await withChunks(plain(), gamma(55_556)), [193, 129, 88]],
    ["a PNG with about sRGB's gamma", await withChunks(plain(), gamma(47_000)), AS_STORED],
    ["a PNG with gamma and primaries", await withChunks(plain(), P3_CORNERS, gamma(45_455)), [193, 106, 58]],
    ["a PNG with primaries alone", await withChunks(plain(), P3_CORNERS), AS_STORED],
    [
      "a PNG whose sRGB overrules its gamma",
      await withChunks(plain(), pngChunk("sRGB", Buffer.alloc(1)), gamma(100_000)),
      AS_STORED,
    ],
    ["a PNG whose codes overrule its profile", await withChunks(plain(), cicp(1, 13), iccp(p3)), AS_STORED],
    ["a PNG with gamma after its pixels", spliced(png, -12, gamma(100_000)), AS_STORED],
    ["a PNG in BT.2020", await withChunks(plain(), cicp(9, 14)), [209, 87, 48]],
    ["a PNG in DCI-P3", await withChunks(plain(), cicp(11, 17)), [186, 93, 43]],
    ["a PNG in PQ", await withChunks(plain("#786450"), cicp(9, 16)), [133, 70, 41]],
    ["a PNG with codes of a narrow range", await withChunks(plain(), cicp(12, 13, 0)), AS_STORED],
    ["a grey PNG in linear light", await withChunks(grey(), gamma(100_000)), [168, 168, 168]],
    [
      "a grey PNG of 16 bits with a profile",
      await withChunks(grey().toColourspace("grey16"), iccp(displayProfile("GRAY"))),
      [119, 119, 119],
    ],
    [
      "a grey JPEG with a profile",
      withJpegProfile(await grey().jpeg().toBuffer(), displayProfile("GRAY")),
      [119, 119, 119],
    ],
    [
      "a JPEG with a display's profile",
      withJpegProfile(await plain().jpeg().toBuffer(), displayProfile()),
      [203, 125, 79],
    ],
    [
      "a JPEG with a broken profile",
      withJpegProfile(await plain().jpeg().toBuffer(), displayProfile().subarray(0, 900)),
      AS_STORED,
    ],
    ["an AVIF in P3 by codes", fixture("nclx-p3.avif"), [190, 106, 59]],
    ["a HEIC in P3 by codes", fixture("nclx-p3.heic"), [190, 106, 59], fixture("nclx-p3.avif")],
    ["a HEIC in HLG", fixture("nclx-hlg.heic"), [183, 74, 46], fixture("nclx-hlg.avif")],
    ["a HEIC whose primary image is its second", fixture("second-is-primary.heic"), AS_STORED, png],
  ];
}
