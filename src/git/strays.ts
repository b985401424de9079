import { posix } from "node:path";
import type { Problem } from "../problems.js";
import { aboutStrays, strayFiles } from "../published/strays.js";
import { MANIFEST } from "../site/names.js";
import type { Site } from "../site/site.js";
import { sameFor, shellWord } from "../text/words.js";
import type { Blob } from "./blobs.js";
import { fromCaller } from "./raw-exports.js";
import type { Repository } from "./repository.js";

/**
 * What a commit would publish that no entry shows. A hook manager can undo a run's changes to tracked
 * files and leave its new ones, and an author can stage a manifest without the deletions beside it.
 * Older strays may be the author's own, and only get a warning.
 */
export function straysInCommit(site: Site, repository: Repository, staged: Blob[]) {
  const manifests = staged.filter(({ path }) => posix.basename(path) === MANIFEST);
  const stagedPaths = new Set(staged.flatMap(({ path, id }) => (id ? repository.inSite(path) : [])));
  const isOutput = (path: string) => site.photos.split(path) || path.startsWith(`${site.pagesDir}/`);
  if (manifests.length === 0 && ![...stagedPaths].some(isOutput)) return { errors: [], warnings: [] };

  const { pages, photos } = strayFiles(site, []);
  const listedBefore = manifests.map(({ path }) => repository.ask("show", `HEAD:${path}`)).join();
  const entering = photos.filter(
    (path) => stagedPaths.has(path) || listedBefore.includes(posix.basename(path)),
  );
  const older = manifests.length > 0 ? photos.filter((path) => !entering.includes(path)) : [];
  const left = aboutStrays({ pages, photos: older });
  return { errors: [...unshown(repository, entering), ...left.pages], warnings: left.photos };
}

function unshown(repository: Repository, paths: string[]): Problem[] {
  const [file, ...others] = paths;
  if (!file) return [];
  const words = paths.map((path) => shellWord(fromCaller(repository.prefix + path)));
  return [
    {
      file,
      message: `is in no manifest: no published entry shows it, yet this commit would publish it.${sameFor(others)}`,
      hint: `Take it out: git rm -f -- ${words.join(" ")}\nIf it is your own picture, give it a name that is not 32 letters and digits.`,
    },
  ];
}
