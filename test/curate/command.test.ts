import { createServer } from "node:net";
import fs from "fs-extra";
import { expect, onTestFinished, test, vi } from "vitest";
import { books, entry, exportOf, ROOT, site as siteOf } from "../support/site.js";
import { testOnUnix } from "../support/system.js";

const until = (check) => vi.waitFor(check, { timeout: 60_000 });

function start(site, args, env) {
  const running = site.start(args, env);
  onTestFinished(() => running.child.kill());
  return running;
}

testOnUnix("it opens the address that it prints, of the latest year", async () => {
  const old = exportOf([entry("# Emma", { creationDate: "2021-05-05T12:00:00Z" })]);
  const site = books([entry("# Kim")], [], { "_data/2021/Books.zip": old });
  fs.writeFileSync(site.path("browser"), '#!/bin/sh\necho "$1" > opened\n', { mode: 0o755 });
  const running = start(site, "curate", { BROWSER: site.path("browser") });
  const url = await until(() => /^Curate 2022 at (\S+)\n/.exec(running.output)[1]);
  await until(() => expect(site.text("opened")).toBe(`${url}\n`));
  expect((await (await fetch(`${url}year`)).json()).categories[0].entries[0].title).toBe("Kim");
});

test("without a browser it serves all the same, and --json gives the address", async () => {
  const running = start(books([entry("# Kim")]), "curate 2022 --json", { BROWSER: "no-such-browser" });
  const { url } = await until(() => JSON.parse(running.output));
  expect(await (await fetch(url)).text()).toContain("<title>Curate</title>");
});

test("a port or a year that won't do is an error", async () => {
  const site = books([entry("# Kim")]);
  const taken = createServer();
  await new Promise((resolve) => taken.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => taken.close());
  const calls = [
    [site, `curate --no-open --port ${taken.address().port}`, "is in use"],

    [site, "curate 2019 --no-open", "Other years here: 2022"],
    [siteOf(), "curate --no-open", "no year to curate"],
  ];
  for (const [where, args, words] of calls) {
    expect(await where.cli(args)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  }
  expect(await site.cli("curate --port 70000")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is not a port"),
  });
});

test("the binary starts without the server, and its packages' licences are listed", () => {
  const read = (file) => fs.readFileSync(`${ROOT}/dist/${file}`, "utf8");
  const hasServer = (file) => read(file).includes("Content-Security-Policy");
  expect(["cli.cjs", "engine.cjs"].filter(hasServer)).toEqual(["engine.cjs"]);
  for (const name of ["hono", "preact", "diff"]) expect(read("engine.licenses.txt")).toContain(`\n${name} `);
});
