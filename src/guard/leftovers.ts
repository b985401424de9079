import { LIMITS } from "../base/limits.js";
import type { Problem } from "../base/problems.js";
import { unlessRefused } from "../base/problems.js";
import { alsoAffects, shellWord } from "../base/words.js";
import type { GitBlob } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { imagesNamedBy, parseModifier } from "../modifiers/parse.js";
import { listedPaths, readManifest } from "../site/manifest.js";
import type { Site } from "../site/site.js";
import { findLeftovers, isOurOutput, leftoverProblem, unrecordedFiles } from "../site/strays.js";
import { toPathspec } from "./raw-exports.js";

/**
 * Finds files of ours that a commit would publish although nothing uses them. They are left when a run is
 * undone, as by `git reset --hard` or a hook manager, or when a manifest is staged without its deletions.
 */
export function findStagedLeftovers(site: Site, repository: Repository, staged: GitBlob[]): Problem[] {
  const changed = staged.map(({ path }) => repository.inSite(path));
  const years = site.data.years(site.files);
  const listed = listedPaths(site, years);
  // A processed file that was committed earlier is an earlier script's.
  const undone = unrecordedFiles(site, listed).filter(
    (path) => isOurOutput(site, path) && !repository.hasCommitted(path),
  );
  const isKnown = (year = 0) =>
    !site.files.has(site.manifestFile(year)) || unlessRefused(() => !readManifest(site, year).damage);
  const leftovers = findLeftovers(site, [...listed, ...undone]).filter((path) =>
    isKnown(site.classify(path).year),
  );
  const covers = unusedCovers(site, changed);

  const words = (paths: string[]) =>
    paths.map((path) => shellWord(toPathspec(repository.prefix + path))).join(" ");
  const takeOut = (paths: string[]) => `To delete it, run: git rm -f -- ${words(paths)}`;
  const adopt =
    undone.length > 0 ? "\nIf a script of your own wrote it, take it over with the adopt command." : "";
  const [cover, ...others] = covers;
  return [
    ...leftoverProblem([...undone, ...leftovers], takeOut([...undone, ...leftovers]) + adopt),
    ...(cover
      ? [
          {
            file: cover,
            message: `is a cover that no rule names, but this commit would publish it.${alsoAffects(others)}`,
            hint: `${takeOut(covers)}\nIf you still need it, move it out of the site first.`,
          },
        ]
      : []),
  ];
}

/** The covers that no rule names, in the years whose covers or modifiers are among `changed`. */
function unusedCovers(site: Site, changed: string[]): string[] {
  const infos = changed.map((path) => site.classify(path));
  const years = new Set(
    infos.flatMap(({ kind, year = 0 }) => (kind === "cover" || kind === "modifier" ? year : [])),
  );
  const covers = [...years].flatMap((year) => {
    const dir = site.covers.of(year);
    return site.files.walk(dir).map((name) => `${dir}/${name}`);
  });
  const named = covers.length > 0 ? namedImages(site) : [];
  return covers.filter((path) => !named.includes(path));
}

/** The images that any rule of the site names, leaving out the modifier `except`. */
export function namedImages(site: Site, except?: string): string[] {
  const files = site.data.years(site.files).flatMap((year) => site.categoryFiles(year, "modifier"));
  return files.flatMap(({ file }) => {
    const read = () => parseModifier(file, site.files.read(file, LIMITS.modifier) ?? Buffer.alloc(0));
    return (file !== except && unlessRefused(() => imagesNamedBy(read()))) || [];
  });
}
