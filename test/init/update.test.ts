import fs from "fs-extra";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { digest } from "../../src/base/digest.js";
import { version } from "../../src/base/package.js";
import { blog, expectGuarded, HOOK, init, linkPackage, WORKFLOW, withoutNode } from "../support/init.js";
import { releasedSite, releaseFolder } from "../support/released.js";
import { ROOT, TestSite } from "../support/site.js";

const VIEWS = "_includes/dayone";
const RECORD = `${VIEWS}/.installed.json`;
const OLD_COPY = "_vendor/dayone-jekyll-0.1.0.tgz";

const viewsOf = (made, dir = VIEWS) => new TestSite({}, made.path(dir)).tree(/^\./);
const OURS = viewsOf(new TestSite({}, ROOT), "templates/views");

/** Puts views into a site as an earlier version would have. */
function installed(made, views) {
  const record = made.json(RECORD);
  for (const [name, text] of Object.entries(views)) {
    made.write({ [`${VIEWS}/${name}`]: text });
    if (text === null) delete record[name];
    else record[name] = digest(text.replaceAll("\r", ""));
  }
  return made.write({ [RECORD]: JSON.stringify(record) });
}

describe("the views", () => {
  const setUp = async () => {
    const made = blog();
    await init(made);
    return made;
  };

  test("are refreshed by --update, but for those that the author has edited", async () => {
    const made = installed(await setUp(), { "card.html": "older\r\n" }).write({
      [`${VIEWS}/style.css`]: "mine",
    });
    expect(await init(made)).toContain("1 view has a newer version. Run: npm run dayone -- init --update");
    expect(await init(made, "--update")).toContain("Kept because you edited them: style.css");
    expect([viewsOf(made)["card.html"], made.text(`${VIEWS}/style.css`)]).toEqual([
      OURS["card.html"],
      "mine",
    ]);
  });

  test("come all at once, when one that the site had is deleted", async () => {
    const made = installed(await setUp(), { "card.html": "older" }).write({ [`${VIEWS}/review.html`]: null });
    await init(made);
    expect(viewsOf(made)).toEqual(OURS);
  });

  test("that we no longer ship are removed, unless they are edited or still included", async () => {
    const made = installed(await setUp(), {
      "card.html": "{% include dayone/gone.html %}",
      "gone.html": "",
      "for-view.html": "{% include dayone/inner.html %}",
      "inner.html": "",
      "for-post.html": "",
      "edited.html": "",
    }).write({
      [`${VIEWS}/review.html`]: "{% include dayone/for-view.html %}",
      [`${VIEWS}/edited.html`]: "mine",
      [`${VIEWS}/own.html`]: "",
      "_posts/2022-01-01-a.md": "{% include dayone/for-post.html %}",
    });
    await init(made);
    expect(made.has(`${VIEWS}/gone.html`)).toBe(true);
    await init(made, "--update");
    const others = Object.keys(viewsOf(made)).filter((name) => !(name in OURS));
    expect(others.sort()).toEqual([
      "edited.html",
      "for-post.html",
      "for-view.html",
      "inner.html",
      "own.html",
    ]);
  });

  test("get their new words from --update, and keep the translated ones", async () => {
    const made = await setUp();
    const words = "_data/dayone_words.yml";
    const ours = parse(made.text(words));
    await init(made.write({ [words]: "more: Mehr" }), "--update");
    expect(parse(made.text(words))).toEqual({ ...ours, more: "Mehr" });
  });
});

describe("a site of version 0.1.0", () => {
  function released(files) {
    const made = releasedSite()
      .gitInit()
      .write({ [OLD_COPY]: "0.1.0", ...files });
    fs.outputFileSync(made.path(HOOK), fs.readFileSync(`${releaseFolder("0.1.0")}/pre-commit`), {
      mode: 0o755,
    });
    return made;
  }

  test("keeps its views, workflow and copy of the tool under a plain init, which says what is newer", async () => {
    const made = released();
    const kept = () => [viewsOf(made), made.text(WORKFLOW), made.text("_config.yml"), made.files("_vendor")];
    const before = kept();
    expect(await init(made)).toMatch(/installs the older _vendor.*dayone-pages\.yml has a newer version/s);
    expect(kept()).toEqual(before);
  });

  test("is brought up to date by --update, also in a clone that lacks the record of its views", async () => {
    const made = released({ [RECORD]: null });
    made.write({ [WORKFLOW]: made.text(WORKFLOW).replace(/branches: .*/, 'branches: ["live"]') });
    const settings = made.text("_config.yml");
    expect(await init(made, "--update")).not.toContain("Kept because you edited");

    const copy = `_vendor/dayone-jekyll-${version()}.tgz`;
    expect([made.files("_vendor"), made.json("package.json").devDependencies]).toEqual([
      [copy],
      { "dayone-jekyll": `file:${copy}` },
    ]);
    expect([viewsOf(made), made.text("_config.yml")]).toEqual([OURS, settings]);
    expect(made.text(WORKFLOW)).toMatch(/branches: \["live"\].*checkout@v7/s);
    expect(await init(made, "--update")).toContain("Nothing to add");
    expect((await made.cli("process")).status).toBe(0);
    expectGuarded(made, withoutNode());
  });

  test("keeps a hook and a workflow that the author has edited", async () => {
    const made = released();
    const edited = Object.fromEntries([HOOK, WORKFLOW].map((file) => [file, `${made.text(file)}# mine\n`]));
    const said = await init(made.write(edited), "--update");
    for (const file of [HOOK, WORKFLOW]) expect(said).toContain(`Kept because you edited it: ${file}`);
    for (const [file, text] of Object.entries(edited)) expect(made.text(file)).toBe(text);
  });

  test("has its line in husky's hook replaced, not doubled", async () => {
    const made = linkPackage(
      released({ ".husky/pre-commit": "make lint\n\n./node_modules/.bin/dayone-jekyll hook\n" }),
    );
    await init(made);
    expect(made.text(".husky/pre-commit")).toBe("make lint\n\nsh ./_dayone-guard.sh\n");
  });
});

test("an init that was interrupted before it updated the lock file does that the next time", async () => {
  const copy = `_vendor/dayone-jekyll-${version()}.tgz`;
  const made = blog({
    "package.json": JSON.stringify({ devDependencies: { "dayone-jekyll": `file:${copy}` } }),
    "package-lock.json": `{"resolved": "file:../dayone-jekyll-${version()}.tgz"}`,
    [copy]: "",
  });
  const plan = () => init(made, "--dry-run");
  expect(await plan()).toContain("would update  package-lock.json");
  made.write({ "package-lock.json": `{"resolved": "file:${copy}"}` });
  expect(await plan()).not.toContain("would update  package-lock.json");
});

test("init ignores Jekyll's build once, unless the site commits it", async () => {
  const [plain, listed, committing] = [
    blog(),
    blog({ ".gitignore": "_site\n" }),
    blog({ "_site/index.html": "" }),
  ];
  committing.git("add", "_site");
  for (const made of [plain, listed, committing]) await init(made);
  expect([plain, listed, committing].map((made) => made.text(".gitignore").match(/_site/g)?.length)).toEqual([
    1,
    1,
    undefined,
  ]);
});
