// All that a run knows of a site. It is read once, and the stages that decide, build and plan read no file.

import type { Problem } from "../../base/problems.js";
import type { LoadedJournal } from "../../dayone/journal-json.js";
import type { Export } from "../../dayone/journals.js";
import type { Photo } from "../../dayone/photo-index.js";
import type { Writer } from "../../dayone/write-export.js";
import type { Modifier } from "../../modifiers/parse.js";
import type { ProcessedEntry, PublishedCategory } from "../../site/data-files.js";
import type { Memory, TakenDown } from "../../site/history.js";
import type { CategoryRecord, Manifest } from "../../site/manifest-schema.js";
import type { CategoryFile } from "../../site/names.js";
import type { PublishedPhotos } from "../../site/published-photos.js";
import type { SiteInfo } from "../../site/site-info.js";
import type { ENGLISH } from "../../site/words.js";

export interface SiteFacts {
  site: SiteInfo;
  /** Oldest first. */
  years: YearFolder[];
  /** By path: the site's own images that rules name. */
  ruleImages: Map<string, RuleImage>;
  templates: Templates;
  isInGit: boolean;
  /** By path: the bytes of the outputs that were read, so that they are not read again to compare them. */
  contents: Map<string, Buffer | undefined>;
}

/** What a year's folder holds. */
export interface YearFolder extends Omit<FoundExports, "exports" | "unused">, Memory {
  year: number;
  /** Whether it has exports, outputs or a modifier. */
  isInUse: boolean;
  exports: OpenExport[];
  /** The journals of `FoundExports.unused` that can be read. They can only take entries down. */
  unused: LoadedJournal[];
  previous: PublishedYear;
  modifiers: ModifierFile[];
  /** Files that are almost named or placed like a modifier. */
  misnamedModifiers: CategoryFile[];
  /** The git submodule that it lies in, if any. */
  submodule: string | undefined;
  /** Faults that stop any run on this year. */
  errors: Problem[];
}

export interface FoundExports {
  exports: Export[];
  /** An unpacked export beside a zip of the same name, or a journal's JSON by itself. It fills no category. */
  unused: Export[];
  /** Every path that holds raw journal data, whether we read it or not. git should ignore them all. */
  raw: string[];
  /** The year's `DayOne exports` folder, spelled as it is on disk. */
  exportsFolder: string;
  warnings: Problem[];
}

/** An export in the site. If it can't be read, it has `errors` and no journals. */
export interface OpenExport extends Export {
  journals: LoadedJournal[];
  /** The command that wrote it, if it is one of ours. */
  by: Writer | undefined;
  errors: Problem[];
}

export interface ModifierFile extends CategoryFile {
  /** Undefined if there are `errors`. */
  modifier: Modifier | undefined;
  errors: Problem[];
  /** The entries that it hides by uuid or id. */
  hides: string[];
}

/** What earlier runs published for a year. */
export interface PublishedYear {
  /** The manifest's path. */
  file: string;
  /** Why the manifest must be rebuilt, in words that follow its file name. */
  damage?: string;
  /** None, one, or both sides of a merge conflict. */
  sides: { manifest: Manifest; categories: StoredCategory[] }[];
  /** The year's categories, each from the first side that has it. */
  categories: CategoryRecord[];
  /** The same, with their entries. */
  published: StoredCategory[];
  /** Every processed file in the folder, whether a manifest lists it or not. */
  processed: ProcessedFile[];
  photos: PublishedPhotos;
  /** By entry: what one side of a merge took down, if the manifest's conflict was resolved by hand. */
  lostTakeDowns: Map<string, TakenDown>;
}

export interface StoredCategory extends PublishedCategory {
  /** Set if its files are not as the manifest records. The message and the hint are yet to be finished. */
  fault: Problem | undefined;
}

export interface ProcessedFile extends CategoryFile {
  digest: string;
  /** Undefined if it is not in our format. */
  entries: ProcessedEntry[] | undefined;
  /** The first place where it differs from that format, such as `entries.0.title`. "" for the whole file. */
  misfit: string | undefined;
}

/** An image in the site, or why a rule can't use it. The message completes "the photo …". */
export type RuleImage = { photo: Photo } | { fault: Pick<Problem, "message" | "hint">; isAbsent: boolean };

/** What the site's own templates mean for the files that we write. */
export interface Templates {
  words: typeof ENGLISH;
  /** Set if the words can't be read. */
  errors: Problem[];
  /** The releases before 0.3.0 whose views the site still uses. */
  oldViews: string[];
  hasEntryView: boolean;
  /** Whether the pages' layout prints their title as a heading. */
  layoutHasHeading: boolean;
}
