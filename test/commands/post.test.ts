import { expect, onTestFinished, test, vi } from "vitest";
import { jpeg, located } from "../support/images.js";
import { blog, init } from "../support/init.js";
import { BOOKS, books, entry, exportOf, PHOTOS, photo, pictured, site } from "../support/site.js";

const cover = photo(await jpeg(1));

test("post writes the post once, and process then says where it is", async () => {
  const made = books([pictured("Dune", cover)], [cover], {
    "_config.yml":
      "url: https://example.com\nbaseurl: /blog\npermalink: /:title/\ntheme: minima\nexcerpt_separator: <!--more-->\ndayone: { share_image: true }",
  });
  expect(await made.cli("post 2022")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nothing is published"),
  });
  expect((await made.cli("process")).stdout).toMatch(/To show 2022 in a post, run: .* post 2022/);
  expect((await made.cli("post")).stdout).toContain("https://example.com/blog/2022-in-review/");
  const [file] = made.files("_posts");
  expect(file).toMatch(/^_posts\/\d{4}-\d\d-\d\d-2022-in-review\.md$/);
  expect(made.text(file)).toMatch(
    /^---\nlayout: "post"\ntitle: "Year in Review 2022"\nimage: ".*dayone-share-2022\.jpeg"\nfeed: .*\n---\n\nA look back at my 2022\.\n<!--more-->\n\n\{% include dayone\/review\.html year=2022 %\}\n$/s,
  );
  expect(await made.cli("post 2022")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${file} already shows 2022`),
  });
  expect((await made.cli("process")).stdout).toContain("will be at https://example.com/blog/2022-in-review/");
  expect((await made.write({ [file]: "Mine" }).cli("post")).status).toBe(1);
  expect([made.files("_posts"), made.text(file)]).toEqual([[file], "Mine"]);
});

test.each([
  ["", "categories: [Books]", "/books/2023/01/05/my-year.html"],
  ["permalink: pretty", "date: 2023-01-06 10:00", "/2023/01/06/my-year/"],
  ["defaults: [{ scope: { type: posts }, values: { permalink: /posts/:title/ } }]", "", "/posts/my-year/"],
  ["", "permalink: /2022/", "/2022/"],
])("the address of an existing post, with %j and %j", async (config, front, address) => {
  const post = `---\n${front}\n---\n{%- include dayone/review.html layout="wall" year="2022" -%}`;
  const made = books([entry("# Dune")], [], {
    "_config.yml": config,
    "_posts/2023/2023-1-5-my-year.markdown": post,
  });
  expect((await made.cli("process")).stdout).toContain(`at http://localhost:4000${address}\n`);
});

test.each([
  ["UTC+13", "2023-01-04"],
  ["GMT+5:30", "2023-01-04"],
  ["EST5EDT", "2023-01-04"],
  ["America/New_York", "2023-01-04"],
  ["UTC-13", "2023-01-05"],
  ["'-08:00'", "2023-01-05"],
])("with timezone: %s, the post's date is not in Jekyll's future", async (zone, day) => {
  const made = books([entry("# Dune")], [], { "_config.yml": `timezone: ${zone}` });
  await made.publish();
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2023-01-05T03:00:00Z") });
  onTestFinished(() => vi.useRealTimers());
  await made.cli("post", { TZ: "Asia/Tokyo" });
  expect(made.files("_posts")).toEqual([`_posts/${day}-2022-in-review.md`]);
});

test("post warns that the share image needs the site's url, unless the workflow gives it", async () => {
  const made = blog({ [BOOKS]: exportOf([pictured("Dune", cover)], [cover]), "_config.yml": 'url: ""\n' });
  await init(made, "--no-workflow");
  await made.publish();
  expect((await made.cli("post")).stderr).toContain("has no url");
  await init(made);
  expect((await made.cli("post")).stderr).toBe("");
});

test("the hook fits on a screen with the next step last, and is silent when it has nothing to do", async () => {
  const made = blog({ "_config.yml": "dayone: { thumbnails: false }\n" });
  await init(made, "--no-workflow");
  for (const year of [2017, 2018, 2019, 2020, 2021, 2022]) {
    for (const name of ["Books", "Films", "Games", "Shows", "Plays", "Trips"]) {
      const text = (at) => `# ${name} ${year} ${at}\nPassword: hunter2`;
      const entries = Array.from({ length: 9 }, (_, at) =>
        entry(at ? text(at) : `- ${text(at)}`, { creationDate: `${year}-03-07T12:00:00Z` }),
      );
      made.write({ [`_data/${year}/${name}.zip`]: exportOf(entries) });
    }
  }
  const commit = () => made.run("git", ["commit", "-qm", "Change"]);
  made.git("add", "-A");
  const lines = commit().output.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(40);
  expect(lines.join("\n")).toMatch(/2022 {2}54 new.*more warnings/s);
  made.must("sh", "-c", lines.at(-1));
  expect(commit().status).toBe(0);
  made.write({ "about.md": "Hello" }).git("add", "-A");
  expect(commit()).toMatchObject({ status: 0, output: "" });
});

test("an earlier script's files in a folder of its own are found, and none of its photos is called a leftover", async () => {
  const old = photo(await located(2));
  const entries = [{ title: "", description: "Slow, but good.", photo: old.name, date: "2023-05-10" }];
  const made = blog({
    "_config.yml": "title: Mine\n",
    "_data/year-in-review/year-2022/TV-shows-processed.json": JSON.stringify({ entries }),
    [`${PHOTOS}/${old.name}`]: old.bytes,
  });
  const { stderr } = await made.cli("check");
  expect([stderr.includes("adopt"), /delete/i.test(stderr)]).toEqual([true, false]);
  expect((await made.cli("adopt")).stderr).toContain("data_dir: _data/year-in-review/year-:year");
  expect(await init(made)).toMatch(/The deploy will fail until you do.*1 of their photos.*-- adopt/s);
  for (const command of ["adopt", "process", "check"]) expect((await made.cli(command)).status).toBe(0);
  expect(made.json("_data/year-in-review/year-2022/dayone-manifest.json").categories[0].label).toBe(
    "TV shows",
  );
});

test("both routes are offered where there is no export, and init says how to make a site", async () => {
  const outputs = [
    (await site().cli("process")).stdout,
    (await site().cli("process 2022")).stderr,
    (await site().cli("curate")).stderr,
    await init(blog()),
  ];
  for (const output of outputs)
    expect(output).toMatch(/private diary.*curate path\/to\/Journal\.zip.*meant to be public/s);
  expect(outputs.at(-1)).toContain("jekyll new --force .");
  expect(await init(blog({ "index.md": "" }))).not.toContain("jekyll new");
});

test("import lists the tags of the year that was asked for, and offers the chooser", async () => {
  const entries = [
    entry("# A", { tags: ["film"] }),
    entry("# B", { tags: ["work"], creationDate: "2021-01-05" }),
  ];
  const { stdout } = await site().cli(["import", site({ [BOOKS]: exportOf(entries) }).path(BOOKS), "2022"]);
  expect(stdout).toMatch(/1 entry\n +1 {2}film\n.*curate .*Books\.zip' 2022/s);
});

test("the post's sentence comes from the words file, and stays text", async () => {
  const made = books([entry("# Dune")], [], {
    "_data/dayone_words.yml": 'post_opening: "%year. Mein {{ Jahr }} <b>"',
  });
  await made.publish();
  await made.cli("post");
  expect(made.text(made.files("_posts")[0])).toContain(
    "\n2022&#46; Mein &#123;&#123; Jahr &#125;&#125; &#60;b&#62;\n",
  );
});
