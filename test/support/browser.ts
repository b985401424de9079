import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { JEKYLL_3 } from "./conda.js";

export { launch } from "../../bench/chromium.js";

export const BASEURL = "/blog";

/** The tests of the views run twice: once on Debian's Jekyll 4, and once on Jekyll 3, as GitHub Pages has. */
export const IS_JEKYLL_3 = process.env.JEKYLL_MAJOR === "3";

export function jekyll(dir, args, isVersion3 = IS_JEKYLL_3) {
  const { command, env } = isVersion3 ? JEKYLL_3 : { command: [process.env.JEKYLL ?? "jekyll"] };
  const { status, stdout, stderr, error } = spawnSync(command[0], [...command.slice(1), ...args], {
    cwd: dir,
    encoding: "utf8",
    env: { ...process.env, ...env, LANG: "C.UTF-8" },
  });
  if (error) throw new Error("These tests need Jekyll: apt-get install jekyll jekyll-theme-minima");
  return { status, output: stdout + stderr };
}

/** Builds as GitHub Pages does, and stricter. */
export function jekyllBuild(dir, ...args) {
  const strict = join(import.meta.dirname, "strict-liquid.yml");
  const configs = [join(dir, "_config.yml"), strict].filter((path) => existsSync(path)).join(",");
  return jekyll(dir, ["build", "--safe", "--config", configs, "--baseurl", BASEURL, ...args]);
}

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".jpeg": "image/jpeg",
  ".svg": "image/svg+xml",
};

/** Serves a built site under BASEURL, on this machine only. */
export async function serve(dir) {
  const sent = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://localhost").pathname).replace(
      /\/$/,
      "/index.html",
    );
    const file = join(dir, "_site", path.slice(BASEURL.length));
    if (!path.startsWith(`${BASEURL}/`) || !existsSync(file)) return response.writeHead(404).end();
    const body = readFileSync(file);
    sent.push({ path, bytes: body.length });
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}${BASEURL}`, sent, close: () => server.close() };
}

/** Scrolls each image into view, as a reader would, and waits for it. */
export function loadImages(page) {
  return page.evaluate(async () => {
    for (const image of document.images) {
      // A lazy image that isn't shown never loads.
      if (!image.checkVisibility()) continue;
      image.scrollIntoView({ block: "center", inline: "center" });
      await image.decode().catch(() => {});
    }
    for (const strip of document.querySelectorAll(".dayone-carousel")) strip.scrollLeft = 0;
    scrollTo(0, 0);
  });
}
