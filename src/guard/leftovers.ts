import { posix } from "node:path";
import { LIMITS } from "../base/limits.js";
import type { Problem } from "../base/problems.js";
import { unlessRefused } from "../base/problems.js";
import { alsoAffects, shellWord } from "../base/words.js";
import type { GitBlob } from "../git/blobs.js";
import type { Repository } from "../git/repository.js";
import { imagesNamedBy, parseModifier } from "../modifiers/parse.js";
import { listedPaths } from "../site/manifest.js";
import { classifyPath, isInPhotoFolder } from "../site/paths.js";
import type { Site } from "../site/site.js";
import { findStrayFiles, isOurOutput, strayProblems } from "../site/strays.js";
import { toPathspec } from "./raw-exports.js";

/**
 * Finds files of ours that a commit would publish although nothing uses them. They are left when a run is
 * undone, as by `git reset --hard` or a hook manager, or when a manifest is staged without its deletions.
 */
export function findLeftovers(site: Site, repository: Repository, staged: GitBlob[]) {
  const paths = staged.flatMap(({ path, id }) => (id ? repository.inSite(path) : []));
  const unlisted = unlistedOutputs(site, repository, staged, paths);
  const covers = unusedCovers(
    site,
    staged.map(({ path }) => repository.inSite(path)),
  );
  return {
    errors: [...unlisted.errors, ...takeOutError(repository, covers, UNUSED_COVER)],
    warnings: unlisted.warnings,
  };
}

const UNLISTED = {
  message: "is in no manifest: no published entry shows it, but this commit would publish it.",
  hint: "If it is your own picture, give it a name that is not 32 letters and digits.",
};

const UNDONE = {
  message:
    "is in no manifest, and seems to be left over from a run that was undone. This commit would publish it.",
  hint: "If a script of your own wrote it, take it over with the adopt command.",
};

const UNUSED_COVER = {
  message: "is a cover that no rule names, but this commit would publish it.",
  hint: "If you still need it, move it out of the site first.",
};

/** A photo that was committed earlier may be the author's own, so it only gets a warning. */
function unlistedOutputs(site: Site, repository: Repository, staged: GitBlob[], paths: string[]) {
  const manifests = staged.filter(({ path }) => classifyPath(path).kind === "manifest");
  const isOutput = (path: string) =>
    isInPhotoFolder(site.classify(path)) || ["page", "processed", "data"].includes(site.classify(path).kind);
  if (manifests.length === 0 && !paths.some(isOutput)) return { errors: [], warnings: [] };

  const listed = new Set(listedPaths(site, site.data.years(site.files)));
  const data = paths.filter(
    (path) => !listed.has(path) && isOurOutput(site, path) && !repository.hasCommitted(path),
  );
  const { pages, photos } = findStrayFiles(site, [], data);
  const listedBefore = manifests.map(({ path }) => repository.ask("show", `HEAD:${path}`)).join();
  const entering = photos.filter(
    (path) => paths.includes(path) || listedBefore.includes(posix.basename(path)),
  );
  const older = manifests.length > 0 ? photos.filter((path) => !entering.includes(path)) : [];
  const left = strayProblems({ pages, photos: older });
  const takeOut = takeOutError(repository, [...data, ...entering], data.length > 0 ? UNDONE : UNLISTED);
  return { errors: [...takeOut, ...left.pages], warnings: left.photos };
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

function takeOutError(
  repository: Repository,
  paths: string[],
  { message, hint }: typeof UNLISTED,
): Problem[] {
  const [file, ...others] = paths;
  if (!file) return [];
  const words = paths.map((path) => shellWord(toPathspec(repository.prefix + path)));
  return [
    {
      file,
      message: message + alsoAffects(others),
      hint: `To delete it, run: git rm -f -- ${words.join(" ")}\n${hint}`,
    },
  ];
}
