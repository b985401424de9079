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

/** The views of 0.1.0 to 0.4.0. */
export const RELEASED_VIEWS: Record<string, string[]> = {
  "body.css": ["c7b32c4450576ea1"],
  "body.html": ["e283ca105d1c3f3b", "748f6bec6ad48e76", "138e53e1dcd55068"],
  "caption.html": ["b84a421f4d70a017"],
  "card.html": ["9655657c1b1df066", "d6f220cc292d360a", "2b14de81ec377155", "75923c6da9a25996"],
  "cards.html": ["805e82d8290198c3", "94941c4951a870f6", "e76eebe85d88b60e", "1b0581f04e61ad25"],
  "chart.html": ["a65befe8ae6817ae", "64c97096a88c2f41", "fdb5abe5ab4ae1e5"],
  "choose.html": ["4da7b2e7601a6f91", "1cddf89848be7707"],
  "compact.css": ["37aa9d81dbbd8e3e"],
  "cover.html": ["97ad096850fd6a51", "d5ac20c0b2533ed7", "13a2d54e4ff6c84f"],
  "crumbs.html": ["bbf26fb2c4797e0a"],
  "date.html": ["b5626ca48224aa8b", "262ac14ee3d89edd"],
  "diary.css": ["0cb54366e6ab678b"],
  "entry.html": ["a7821b6265f6a62b", "dd1e5f0b770dccce", "6be41e7df010a7d4", "89443d7211d8085b"],
  "favourites.html": ["7e6444ae011e0a58"],
  "figure.html": ["a6eee7106c83146e"],
  "find.html": ["3dc30f64337ff14c"],
  "highlights.html": ["beadae7253d810e8", "e680c0b580b28b43"],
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
  "note.html": ["e8162f5effec9744"],
  "numbers.html": ["05359fff929053f6"],
  "opening.html": ["28c84dc116cb4df9", "ad43e3d2f3c23757", "58c2f1bf14622bda"],
  "options.html": ["e5f486680c6487dd"],
  "photos.html": ["5b1d5e49a0f05d3a"],
  "popup.html": ["3bb06e25db13ffc7"],
  "prepare.html": ["3c60ea4fdcf215aa"],
  "review.css": ["fdf98ec49708d2e3", "888f1bf686ad4bfa", "bb1a88cb48d897db"],
  "review.html": ["a0bcb26b123b7a0d", "2ca205fbb3966bd3", "3b34c4f5b12d5be6", "d866a04d1a5f89a4"],
  "setup.html": ["4d41b5e40449465f", "a053bc82e696d106", "27726d1108cc9741"],
  "shelf.html": ["e9c8ec6bb5e927ce"],
  "stacks.css": ["31318839ea8c1e48"],
  "stars.html": ["c4972e8f1c4c6e63", "51b7219256b63c09"],
  "start.html": ["960c7c42b9258466"],
  "step.html": ["c87cb1048b255bb6", "094ef7b919ef7e7d"],
  "stop.html": ["8c192bb3e0b02624"],
  "stops.html": ["f849b4b3ecfee0b0"],
  "style.css": ["d7cb7080032e8ad8", "73463ea1108e41e3", "7e8200afc24c9271", "048a791d6fcd0e48"],
  "summaries.html": ["59cd48fe7567afb3"],
  "take.html": ["882380076ace7723"],
  "timeline.html": ["2c79374374d4ea90", "3bac094d928aa474", "17f1c3e2496ded83", "fdd53e6031625422"],
  "whole.html": ["018ff45f2d960040"],
  "year.html": ["1126b4d85b425e6b", "b35e001274c9add7", "2d116be38f64c717"],
  "years.html": ["19069432f292709a", "69beeeb170c0ca82", "ca8279cd98607b72"],
};
