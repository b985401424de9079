import { expect, test } from "vitest";
import { guarded } from "../support/author.js";
import { jpeg } from "../support/images.js";
import { blog, cloneOf, init, shell } from "../support/init.js";
import { BOOKS, exportOf, photo, pictured, site } from "../support/site.js";

function addSubmodule(made, folder) {
  const inner = site({ "README.md": "" }).gitInit();
  shell(inner, "git add -A && git commit -qm Start");
  made
    .write({ [folder]: null })
    .git("-c", "protocol.file.allow=always", "submodule", "add", "-q", inner.dir, folder);
  made.git("add", "-A");
  made.git("commit", "-qm", "Submodule", "--no-verify");
  return made;
}

async function withExport(made) {
  const cover = photo(await jpeg(1));
  return made.write({ [BOOKS]: exportOf([pictured("Dune", cover)], [cover]) });
}

test.each([
  ["assets", "dayone.photos_dir"],
  ["assets/images", "dayone.photos_dir"],
  ["_data", "dayone.data_dir and Jekyll's own data_dir"],
  ["_data/2022", "dayone.data_dir"],
])("with %s as a submodule, init changes nothing and names it, fetched or not", async (folder, settings) => {
  const origin = addSubmodule(blog(), folder);
  for (const made of [origin, cloneOf(origin)]) {
    const before = made.tree();
    const { status, stderr } = await made.cli("init 2022");
    expect([status, made.tree()]).toEqual([1, before]);
    expect(stderr).toContain(`${folder}  is a git submodule.`);
    expect(stderr).toContain(`set ${settings} to a folder outside it`);
  }
});

test("without the hook, photos may go to a submodule, but exports may not", async () => {
  await init(addSubmodule(blog(), "assets"), "--no-hook");
  expect((await addSubmodule(blog(), "_data").cli("init --no-hook")).status).toBe(1);
});

test("the hook names a submodule that came later, and its advice lets the commit through", async () => {
  const made = await withExport(addSubmodule(await guarded(), "assets"));
  await made.publish();
  const stopped = await made.commitAll();
  expect(stopped).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("assets  is a git submodule."),
  });
  expect(stopped.stderr).not.toContain("git add");
  await made.write({ "_config.yml": "dayone: { photos_dir: 'covers/:year' }\n" }).publish();
  expect((await made.commitAll()).status).toBe(0);
});

test("process says that the site's ignore rules don't cover an export in a submodule", async () => {
  const made = await withExport(addSubmodule(await guarded(), "_data"));
  expect((await made.cli("process")).stderr).toContain(`${BOOKS}  lies in the git submodule _data`);
});
