import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { expect, test } from "vitest";
import { fullEntry } from "../../fixtures/make/journal.js";
import { jpeg, located, SECRET } from "../support/images.js";
import {
  books,
  EXPORTS,
  entry,
  exportOf,
  MODIFIER,
  photo,
  pictured,
  site as siteOf,
} from "../support/site.js";
import { curate } from "./client.js";

/** fetch won't set Host, nor leave a path as it is. */
function statusOf({ url }, path, { headers, method = "GET", body } = {}) {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    const sent = request({ hostname, port, path, method, headers, agent: false }, (response) => {
      resolve(response.statusCode);
      sent.destroy();
    });
    sent.on("error", reject).end(body);
  });
}

async function served() {
  const shown = photo(await jpeg(1));
  const site = books([pictured("Kim", shown)], [shown]);
  const page = await curate(site);
  const { id, photo: md5 } = page.entry("Kim");
  const query = `?version=${page.view.version}&category=Books&id=${id}`;
  const hide = JSON.stringify({ type: "hide", category: "Books", ids: [id] });
  const requests = [
    ...["", "main.js", "year", `choices${query}`, `photo/${md5}`].map((path) => [path, {}]),
    [`act${query}`, { method: "POST", body: hide }],
    [`cover${query}`, { method: "POST", body: shown.bytes }],
    [`process${query}`, { method: "POST" }],
  ];
  return { site, page, requests, base: new URL(page.url).pathname };
}

test("without the key, or from another host or origin, every request is refused", async () => {
  const { site, page, requests, base } = await served();
  const { port } = new URL(page.url);
  const before = site.tree();
  const strangers = [
    ["/", {}],
    [`${base.slice(0, -2)}/`, {}],
    [base, { host: `example.com:${port}` }],
    [base, { origin: "https://example.com" }],
    [base, { origin: `http://127.0.0.1:${Number(port) + 1}` }],
    [base, { origin: "null" }],
  ];
  for (const [prefix, headers] of strangers) {
    for (const [path, options] of requests) {
      expect(await statusOf(page, prefix + path, { ...options, headers }), prefix + path).toBe(403);
    }
  }
  expect(site.tree()).toEqual(before);
  for (const [path, options] of requests.slice(0, 6))
    expect(await statusOf(page, base + path, options)).toBe(200);
});

test("each run has a key of its own, on the loopback address", async () => {
  const site = books([entry("# Kim")]);
  const urls = [new URL((await curate(site)).url), new URL((await curate(site)).url)];
  expect(urls[0].href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
  expect(urls[0].pathname).not.toBe(urls[1].pathname);
});

test("it serves no path that a request names, and takes no endless body", async () => {
  const { site, page, base } = await served();
  const zip = "_data/2022/DayOne%20exports/Books.zip";
  for (const path of [
    zip,
    "index.html",
    "..%2fcli.cjs",
    `photo/${encodeURIComponent(zip)}`,
    "photo/..%2f..%2f",
  ]) {
    expect(await statusOf(page, base + path), path).toBe(404);
  }
  for (const [path, megabytes] of [
    ["act", 6],
    ["cover", 201],
  ]) {
    const headers = { "content-length": megabytes * 2 ** 20 };
    expect(await statusOf(page, base + path, { method: "POST", headers, body: "x" })).toBe(413);
  }
  expect(site.has(MODIFIER)).toBe(false);
});

test("the page may load nothing from elsewhere, and is not stored", async () => {
  const { headers } = await (await served()).page.request("");
  expect(headers.get("content-security-policy")).toMatch(/^default-src 'none';( [a-z-]+ '(self|none)';?)+$/);
  expect(headers.get("cache-control")).toBe("no-store");
  expect(headers.get("referrer-policy")).toBe("same-origin");
});

test.each([false, true])("nothing private is in any response, with full_entries %s", async (isFull) => {
  const [open, noted, secluded, untagged] = await Promise.all(
    [1, 2, 3, 4].map(async (n) => photo(await located(n))),
  );
  const text = `# Kim <!-- ${SECRET} -->\n\nPublic.\n\n${open.ref}\n\n---\n\n${SECRET}\n\n${noted.ref}`;
  const kim = fullEntry({ uuid: "AB".repeat(16), date: "2022-03-07T12:00:00Z", text, richText: [{ text }] });
  const diary = [
    { ...kim, tags: ["book", SECRET], photos: [open.record, noted.record] },
    pictured(`${SECRET} 1`, secluded, { tags: ["book", "private"] }),
    pictured(`${SECRET} 2`, untagged),
    entry(`# ${SECRET} 3`, { tags: ["book"], creationDate: "2020-05-05T12:00:00Z" }),
    entry(`---\n${SECRET} 4`, { tags: ["book"] }),
  ];
  const site = siteOf({
    [`${EXPORTS}/Journal.zip`]: exportOf(diary, [open, noted, secluded, untagged]),
    "_config.yml": `dayone:\n  full_entries: ${isFull}\n  categories:\n    Journal:\n      book: Books\n`,
  });
  const page = await curate(site);
  const { id } = page.entry("Kim");
  expect(page.category.leftOut).toContain("1 without a listed tag");
  expect(await page.choices(id)).toEqual([{ name: open.name, photo: open.record.md5 }]);
  expect((await page.request(`photo/${open.record.md5}`)).status).toBe(200);
  await page.process();
  await page.on("hide", "Kim");
  await page.act({ type: "undo" });

  const markers = [
    SECRET,
    "Greenwich",
    "51.47",
    kim.uuid,
    ...[noted, secluded, untagged].map((one) => one.record.md5),
  ];
  expect(markers.filter((marker) => Buffer.concat(page.received).includes(marker))).toEqual([]);
  for (const { name, record } of [noted, secluded, untagged]) {
    expect(
      (await page.attempt({ type: "set", ids: [id], fields: { photo: name } })).refused.message,
    ).toContain("private");
    expect((await page.request(`photo/${record.md5}`)).status).toBe(404);
  }
});

test("a photo that has become private is served no longer", async () => {
  const shown = photo(await jpeg(1));
  const site = books([pictured("Kim", shown)], [shown]);
  const page = await curate(site);
  expect((await page.request(`photo/${shown.record.md5}`)).status).toBe(200);
  site.write({
    [`${EXPORTS}/Books.zip`]: exportOf([pictured("Kim", shown, { tags: ["private"] })], [shown]),
  });
  await page.look();
  expect((await page.request(`photo/${shown.record.md5}`)).status).toBe(404);
});

test("an entry that has become private is counted, and not named, by the page and by its run of process", async () => {
  const [kim, regretted] = [entry("# Kim"), entry(`# ${SECRET}\n\n${SECRET}`)];
  const site = books([kim, regretted]);
  await site.publish();
  site.write({ [`${EXPORTS}/Books.zip`]: exportOf([kim, { ...regretted, tags: ["private"] }]) });
  const page = await curate(site);
  expect(page.category).toMatchObject({ leftOut: ["1 private"] });
  expect(page.view.leaving).toMatchObject([{ day: expect.any(String), title: "", why: "private" }]);
  await page.process();
  expect(site.titles()).toEqual(["Kim"]);
  expect(Buffer.concat(page.received).includes(SECRET)).toBe(false);
});

test("a request that is under way when the author finishes is still answered", async () => {
  const page = await curate(books([entry("# Dune")]));
  const { host, hostname, port, pathname } = new URL(page.url);
  const socket = connect(Number(port), hostname);
  socket.write(`GET ${pathname}preview-status HTTP/1.1\r\nHost: ${host}\r\n`);
  await once(socket, "connect");
  expect((await page.post("process", "", { finish: true })).processed.ok).toBe(true);
  socket.write("Connection: close\r\n\r\n");
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 200/);
});
