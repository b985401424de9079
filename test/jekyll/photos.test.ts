import { afterAll, expect, test } from "vitest";
import { render } from "../../src/photos/render.js";
import { launch } from "../support/browser.js";
import { animations, stills, turnedApng } from "../support/odd-photos.js";

const browser = await launch();
afterAll(() => browser.close());
const page = await browser.newPage();
// Only a secure page, as a local file is, may take an animation apart.
await page.goto(import.meta.url);

/** An image's size, and for each frame its time and the middle of each quarter, over grey. */
const shown = (bytes, isAnimation) =>
  page.evaluate(
    async ([base64, isAnimation]) => {
      const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      const quarters = (source) => {
        const canvas = new OffscreenCanvas(64, 64).getContext("2d");
        canvas.fillStyle = "grey";
        canvas.fillRect(0, 0, 64, 64);
        canvas.drawImage(source, 0, 0, 64, 64);
        return [16, 48].flatMap((y) =>
          [16, 48].flatMap((x) => [...canvas.getImageData(x, y, 1, 1).data.slice(0, 3)]),
        );
      };
      const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([data])) });
      await image.decode();
      const size = { width: image.naturalWidth, height: image.naturalHeight };
      if (!isAnimation) return { size, colours: quarters(image) };

      const decoder = new ImageDecoder({ data, type: data[1] === 0x50 ? "image/png" : "image/webp" });
      await Promise.all([decoder.tracks.ready, decoder.completed]);
      const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
      const [colours, timing] = [[], [repetitionCount]];
      for (let frameIndex = 0; frameIndex < frameCount; frameIndex++) {
        const { image: frame } = await decoder.decode({ frameIndex });
        colours.push(...quarters(frame));
        timing.push(frame.duration);
      }
      return { size, colours, timing };
    },
    [bytes.toString("base64"), isAnimation],
  );

async function expectAsOriginal(bytes, original, isAnimation) {
  const expected = await shown(original, isAnimation);
  const whole = await render(bytes, { maxEdge: null, thumbnails: true });
  expect(whole).toMatchObject(expected.size);
  const small = await render(bytes, { maxEdge: Math.max(whole.width, whole.height) / 2, thumbnails: true });
  expect(small).toMatchObject({ width: whole.width / 2, height: whole.height / 2 });

  for (const { bytes, width, height } of [whole, small, ...whole.thumbnails, ...small.thumbnails]) {
    const { colours, ...rest } = await shown(bytes, isAnimation);
    const near = colours.map((value, at) =>
      Math.abs(value - expected.colours[at]) < 7 ? expected.colours[at] : value,
    );
    expect({ ...rest, colours: near }).toEqual({ ...expected, size: { width, height } });
  }
}

test.each(await stills())("every copy of %s looks like it in Chromium", (_, bytes, __, twin) =>
  expectAsOriginal(bytes, twin ?? bytes, false),
);

test.each(Object.entries(await animations()))("every copy of %s plays like it in Chromium", (_, bytes) =>
  expectAsOriginal(bytes, bytes, true),
);

test.each([2, 3, 4, 5, 6, 7, 8])(
  "an animated PNG of orientation %i is turned as in Chromium",
  async (orientation) => {
    const bytes = await turnedApng(orientation);
    await expectAsOriginal(bytes, bytes, true);
  },
);
