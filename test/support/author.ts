// An author with a few entries, and a site that commits through the hook.
import { expect } from "vitest";
import { blog, cloneOf, init } from "./init.js";
import { entry, prepared } from "./site.js";

export const DIARY = "dayone:\n  categories:\n    Journal: { film: Films, book: Books }\n";
export const SETTINGS = "dayone: { thumbnails: false }\n";

export const written = (text, day, more) =>
  entry(text, { day, modifiedDate: `2022-${day}T13:00:00Z`, tags: ["book"], ...more });
export const edited = (one, changes, month = "01") => ({
  ...one,
  ...changes,
  modifiedDate: `2023-${month}-01T00:00:00Z`,
});
export const madePrivate = (one) => edited(one, { tags: [...one.tags, "private"] });
export const hide = ({ uuid }) => ({ match: { uuid }, remove: true });

export const dune = written("# Dune\n\nSand.", "01-01");
export const emma = written("# Emma\n\nMatches. My sister is like her.", "02-02");
export const ubik = written("# Ubik\n\nSpray.", "03-03");

const setUp = prepared(async () => {
  const site = blog({ "_config.yml": SETTINGS });
  await init(site, "--no-workflow");
  return site.write({ "_config.yml": SETTINGS });
});

export const guarded = async (files = {}) => (await setUp()).write(files);

export async function secondComputer(first) {
  const site = cloneOf(first);
  await init(site, "--no-workflow");
  site.git("checkout", "-q", ".");
  return site;
}

/** Runs `process` and commits. Returns what `process` printed. */
export async function publish(site, flags = "") {
  const { status, output } = await site.cli(`process ${flags}`.trim());
  expect(status, output).toBe(0);
  const committed = await site.commitAll();
  expect(committed.status, committed.output).toBe(0);
  return output;
}

export async function published(files) {
  const site = await guarded(files);
  expect(await publish(site)).not.toContain("warning");
  return site;
}

export const committed = (site, words) => site.run("git", ["grep", "-l", words, "HEAD"]).stdout;

/** Runs each command that a message advises, as the author would paste it into a shell. */
export async function follow(site, message) {
  const commands = [...message.matchAll(/(?:^ *|: )((?:git (?:add|rm)|cp|npm (?:run|exec)) .*)/gm)];
  expect(commands, message).not.toEqual([]);
  for (const [, command] of commands) {
    const ours = command
      .replace(/^npm run dayone:process( --)?/, "process")
      .replace(/^npm (run dayone --|exec --no -- dayone-jekyll) /, "");
    const words = () => site.must("sh", "-c", `printf '%s\\n' ${ours}`).trim().split("\n");
    const { status, output } = ours === command ? site.run("sh", ["-c", command]) : await site.cli(words());
    expect(status, `${command}\n${output}`).toBe(0);
  }
}
