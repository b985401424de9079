import { assertSound, type Cleaned } from "./format.js";

const [EXTENSION, IMAGE, TRAILER, FRAME_CONTROL, APPLICATION] = [0x21, 0x2c, 0x3b, 0xf9, 0xff];

const paletteSize = (flags = 0) => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

export function cleanGif(bytes: Buffer): Cleaned {
  assertSound(bytes.length > 13);
  const [width, height] = [bytes.readUInt16LE(6), bytes.readUInt16LE(8)];
  let at = 13 + paletteSize(bytes[10]);
  const kept = [bytes.subarray(0, at)];
  const dropped: Buffer[] = [];
  let frames = 0;

  while (bytes[at] !== TRAILER) {
    const isImage = bytes[at] === IMAGE;
    assertSound(isImage || bytes[at] === EXTENSION);
    let end = isImage ? at + 11 + paletteSize(bytes[at + 9]) : at + 2;
    while (bytes[end]) end += (bytes[end] as number) + 1;
    assertSound(end++ < bytes.length);
    const block = bytes.subarray(at, end);
    const application = block[1] === APPLICATION ? block.toString("latin1", 3, 14) : "";
    const isKept =
      isImage ||
      (block[1] === FRAME_CONTROL && block.length === 8) ||
      (application === "NETSCAPE2.0" && block.length === 19) ||
      application === "ICCRGBG1012";
    (isKept ? kept : dropped).push(block);
    frames += Number(isImage);
    at = end;
  }
  assertSound(width && height && frames);
  dropped.push(bytes.subarray(at + 1));
  return { bytes: Buffer.concat([...kept, Buffer.from([TRAILER])]), width, height, orientation: 1, dropped };
}
