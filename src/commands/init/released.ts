import { digest } from "../../base/digest.js";

/** Ends a hook or a workflow with its own digest, so that a later version can tell whether it was edited. */
export const sealed = (text: string) =>
  `${text}\n# init updates this file unless you edit it. ${digest(text)}\n`;

export const isSealed = (text: string) => sealed(text.replace(/\n#.*\n$/, "")) === text;

// Digests of files that earlier versions wrote, to recognise them when they are unedited. The hook and workflow
// of 0.1.0 carried no digest, and some themes keep the record of the views out of git.

/** These two are digests of the templates, before their placeholders were filled in. */
export const RELEASED_HOOK = "e7d62017a90f6bb2";
export const RELEASED_WORKFLOW = "1a0bd66da2f5d5fa";

/** The views of 0.1.0 and 0.2.0. */
export const RELEASED_VIEWS: Record<string, string[]> = {
  "body.css": ["c7b32c4450576ea1"],
  "body.html": ["e283ca105d1c3f3b"],
  "caption.html": ["b84a421f4d70a017"],
  "card.html": ["9655657c1b1df066", "d6f220cc292d360a"],
  "cards.html": ["805e82d8290198c3", "94941c4951a870f6"],
  "chart.html": ["a65befe8ae6817ae"],
  "choose.html": ["4da7b2e7601a6f91"],
  "cover.html": ["97ad096850fd6a51"],
  "crumbs.html": ["bbf26fb2c4797e0a"],
  "entry.html": ["a7821b6265f6a62b", "dd1e5f0b770dccce"],
  "favourites.html": ["7e6444ae011e0a58"],
  "figure.html": ["a6eee7106c83146e"],
  "find.html": ["3dc30f64337ff14c"],
  "hint.html": ["9cd1413bbb6d6453", "01595fbcaff6a516"],
  "image.html": ["0a7a01a5540803f7", "b57c2b4b2a47b53c"],
  "link.html": ["daf0cc64d0478835"],
  "list.html": ["1441d9267918ddb0"],
  "load.html": ["7e94675d76077490"],
  "lookup.html": ["68dd722962b89593"],
  "mosaic.html": ["6c24c7b245919576"],
  "name.html": ["7e7bb492b245964e"],
  "namesake.html": ["616313b6821e8202"],
  "neighbours.html": ["ac119583e7b291f2"],
  "numbers.html": ["05359fff929053f6"],
  "opening.html": ["28c84dc116cb4df9"],
  "options.html": ["e5f486680c6487dd"],
  "prepare.html": ["3c60ea4fdcf215aa"],
  "review.css": ["fdf98ec49708d2e3"],
  "review.html": ["a0bcb26b123b7a0d", "2ca205fbb3966bd3"],
  "setup.html": ["4d41b5e40449465f"],
  "shelf.html": ["e9c8ec6bb5e927ce"],
  "stars.html": ["c4972e8f1c4c6e63"],
  "start.html": ["960c7c42b9258466"],
  "step.html": ["c87cb1048b255bb6", "094ef7b919ef7e7d"],
  "stop.html": ["8c192bb3e0b02624"],
  "stops.html": ["f849b4b3ecfee0b0"],
  "style.css": ["d7cb7080032e8ad8", "73463ea1108e41e3"],
  "summaries.html": ["59cd48fe7567afb3"],
  "take.html": ["882380076ace7723"],
  "timeline.html": ["2c79374374d4ea90", "3bac094d928aa474"],
  "whole.html": ["018ff45f2d960040"],
  "year.html": ["1126b4d85b425e6b", "b35e001274c9add7"],
  "years.html": ["19069432f292709a", "69beeeb170c0ca82"],
};
