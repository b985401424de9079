import { assertIntact, type Cleaned, joinParts } from "./format.js";
import { cleanProfile } from "./profiles.js";

const [EXTENSION, IMAGE, TRAILER, FRAME_CONTROL, APPLICATION] = [0x21, 0x2c, 0x3b, 0xf9, 0xff];

const paletteSize = (flags = 0) => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

/** After its name, an application's block has pieces of up to 255 bytes, each after its length. */
function cleanProfileBlock(block: Buffer): Buffer {
  const given: Buffer[] = [];
  for (let at = 14, length = block[at]; length; at += length + 1, length = block[at]) {
    given.push(block.subarray(at + 1, at + 1 + length));
  }
  const profile = cleanProfile(Buffer.concat(given));
  if (!profile) return Buffer.alloc(0);
  const pieces = [block.subarray(0, 14)];
  for (let at = 0; at < profile.length; at += 255) {
    const piece = profile.subarray(at, at + 255);
    pieces.push(Buffer.from([piece.length]), piece);
  }
  return Buffer.concat([...pieces, Buffer.alloc(1)]);
}

export function cleanGif(bytes: Buffer): Cleaned {
  assertIntact(bytes.length > 13);
  const [width, height] = [bytes.readUInt16LE(6), bytes.readUInt16LE(8)];
  let at = 13 + paletteSize(bytes[10]);
  const kept = [bytes.subarray(0, at)];
  const dropped: Buffer[] = [];
  let frames = 0;

  while (bytes[at] !== TRAILER) {
    const isImage = bytes[at] === IMAGE;
    assertIntact(isImage || bytes[at] === EXTENSION);
    let end = isImage ? at + 11 + paletteSize(bytes[at + 9]) : at + 2;
    while (bytes[end]) end += (bytes[end] as number) + 1;
    assertIntact(end++ < bytes.length);
    const block = bytes.subarray(at, end);
    const application = block[1] === APPLICATION ? block.toString("latin1", 3, 14) : "";
    const isKept =
      isImage ||
      (block[1] === FRAME_CONTROL && block.length === 8) ||
      (application === "NETSCAPE2.0" && block.length === 19);
    if (application === "ICCRGBG1012") kept.push(cleanProfileBlock(block));
    else (isKept ? kept : dropped).push(block);
    frames += Number(isImage);
    at = end;
  }
  assertIntact(width && height && frames);
  dropped.push(bytes.subarray(at + 1));
  return {
    join: () => joinParts([...kept, Buffer.from([TRAILER])], bytes),
    width,
    height,
    orientation: 1,
    dropped,
  };
}
