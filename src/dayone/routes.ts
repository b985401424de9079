import { fold } from "../text/words.js";

/** One item of the setting `categories`: a whole journal under a label, or a diary's entries by tag. */
export type Route = { name: string; label: string; tags?: undefined } | { name: string; tags: TagList };

/** Tags, each with its category's label. An entry goes to the first that it has. */
export type TagList = [tag: string, label: string][];

/** What two spellings of an export's or a journal's name have in common. */
export const bareName = (name: string) => fold(name).replace(/\.(zip|json)$/, "");

export const routeOf = (name: string, routes: Route[]) =>
  routes.find((route) => bareName(route.name) === bareName(name));

export const labelsOf = (route: Route) =>
  route.tags ? [...new Set(route.tags.map(([, label]) => label))] : [route.label];
