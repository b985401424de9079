import { foldText } from "../base/words.js";

/** What the settings say of one journal: a whole journal has a label, and a diary has tags, perhaps none. */
export type Route = { name: string; label: string; tags?: undefined } | { name: string; tags: TagList };

/** Tags, each with its category's label. An entry goes to the first that it has. */
export type TagList = [tag: string, label: string][];

/** Normalizes an export's or a journal's name for comparison. */
export const bareName = (name: string) => foldText(name).replace(/\.(zip|json)$/, "");

/** A journal's name as Day One's command-line tool makes a file name of it. */
const asCliName = (name: string) => [...name.replace(/[/\\:*?"<>|]/g, "_")].slice(0, 60).join("");

export const findRoute = (name: string, routes: Route[]) =>
  routes.find((route) => bareName(route.name) === bareName(name)) ??
  routes.find((route) => bareName(asCliName(route.name)) === bareName(name));

export const routeLabels = (route: Route) =>
  route.tags ? [...new Set(route.tags.map(([, label]) => label))] : [route.label];

/** The category of each diary entry that a modifier picks, by `entryId`. */
export type Picks = Map<string, string>;

/**
 * Makes a file name of a journal's name. Unsafe characters become their full-width forms, which `foldText`
 * turns back, so that `categories` still matches the name.
 */
export const journalFileName = (journal: string) =>
  journal
    .normalize("NFC")
    .trim()
    .replace(/^\.|[/\\:*?"<>|]/g, (mark) => String.fromCharCode(mark.charCodeAt(0) + 0xfee0));
