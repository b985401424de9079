import fs from "fs-extra";
import sharp from "sharp";
import { expect, test } from "vitest";
import { jpeg, located, SECRET } from "../support/images.js";
import { BOOKS, books, entry, MODIFIER, PHOTOS, photo, pictured, ROOT, rules } from "../support/site.js";
import { curate } from "./client.js";

const [cover, other] = [photo(await located(1)), photo(await jpeg(2))];
const emma = pictured("Emma", other, { day: "05-05" });
const CARD = "_includes/dayone/card.html";

function shelf(more) {
  const config = "dayone: { pages: true, thumbnails: true, share_image: true }";
  const site = books(
    [pictured("Dune", cover), emma, entry(`# ${SECRET}`, { tags: ["private"] })],
    [cover, other],
    {
      "_config.yml": config,
      ...more,
    },
  );
  fs.copySync(`${ROOT}/templates/views`, site.path("_includes/dayone"));
  return site;
}

async function preview(page) {
  const status = (await page.request("preview-status")).json();
  const { bytes, headers } = await page.request("preview/");
  return { ...status, html: bytes.toString(), headers };
}

test("it shows the year, its photos, pages and share image, and writes nothing", async () => {
  const site = shelf();
  const before = site.files();
  const page = await curate(site);
  const { html, hasShareImage, headers } = await preview(page);
  expect([hasShareImage, headers.get("content-security-policy")]).toEqual([
    true,
    expect.stringMatching(/default-src 'none'.*script-src 'none'/),
  ]);
  const inside = (address) => page.request(address.slice(address.indexOf("preview/")));
  for (const [, address] of html.matchAll(/src(?:set)?="([^" ]+)/g))
    expect((await sharp((await inside(address)).bytes).metadata()).exif).toBeUndefined();
  expect(String((await inside(/href="([^"]*dune[^"]*)"/.exec(html)[1])).bytes)).toMatch(/<h1[^>]*>Dune</);
  expect(await sharp((await page.request("preview/share")).bytes).metadata()).toMatchObject({
    width: 1200,
    height: 630,
  });
  expect([site.files(), Buffer.concat(page.received).includes(SECRET)]).toEqual([before, false]);
});

test("it follows an edit, and then serves nothing of a hidden entry, nor any other file", async () => {
  const page = await curate(shelf());
  const first = await preview(page);
  expect((await preview(page)).version).toBe(first.version);
  await page.set("Dune", { title: "Arrakis" });
  await page.on("hide", "Emma");
  const { html, version } = await preview(page);
  expect([version === first.version, html.includes("Arrakis"), /Emma|Dune/.test(html)]).toEqual([
    false,
    true,
    false,
  ]);
  for (const path of [`${PHOTOS}/${other.name}`, BOOKS, MODIFIER, "_config.yml", "..%2F_config.yml"])
    expect((await page.request(`preview/${path}`)).status, path).toBe(404);
});

test("it takes the views' parameters and the title from the year's post", async () => {
  const post = '---\ntitle: My <year>\n---\n{% include dayone/review.html year=2022 layout="wall" %}';
  const { html } = await preview(await curate(shelf({ "_posts/2022-12-31-mine.md": post })));
  expect(html).toMatch(/<h1>My &lt;year&gt;<\/h1>.*class="dayone-wall/s);
});

test("a site without views gets ours", async () => {
  expect((await preview(await curate(books([entry("# Dune")])))).html).toContain("dayone-card");
});

test.each(["{{ card.title | my_filter }}", "{% my_tag %}", "{% include missing.html %}", "{% if %}"])(
  "a view with %s is named with its line, until it is corrected",
  async (liquid) => {
    const site = shelf();
    const page = await curate(site);
    const text = site.text(CARD);
    site.write({ [CARD]: `\n\n${liquid}\n${text}` });
    expect((await preview(page)).refused).toMatchObject({ file: CARD, line: 3 });
    site.write({ [CARD]: `My own line ${text}` });
    expect((await preview(page)).html).toContain("My own line");
  },
);

test("an edited view finds the author's own data, but no export and no modifier", async () => {
  const site = shelf({
    "_data/me.yml": "name: Kim",
    "_data/2021/DayOne exports/Books/Journal.json": JSON.stringify({ entries: [entry(SECRET)] }),
    [MODIFIER]: rules({ match: { uuid: emma.uuid }, remove: true }),
  });
  const { html } = await preview(await curate(site.write({ [CARD]: "{{ site.data | jsonify }}" })));
  expect(html).toContain('"name":"Kim"');
  expect(html).not.toMatch(new RegExp(`${SECRET}|${emma.uuid}`));
});

test("there is none while an edit may hold words that are now private", async () => {
  const stale = { match: { uuid: emma.uuid }, set: { description: SECRET }, basedOn: "0" };
  const { refused, html } = await preview(await curate(shelf({ [MODIFIER]: rules(stale) })));
  expect([refused.message, html.includes(SECRET)]).toEqual([expect.stringContaining("marked in red"), false]);
});
