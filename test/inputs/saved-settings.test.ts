import { expect, test } from "vitest";
import { Site } from "../../src/site/site.js";
import { EXPORTS, entry, exportOf, site } from "../support/site.js";

const SETTINGS = `title: Me
dayone:
  categories:
    Tagebücher:
      film: Films
      café: Cafés
  private_tags: [private, privé]
  sections:
    Films: Films I saw
    Cafés:
  favourites: true
  ratings: true
  share_image: true
  full_entries: false
`;

const configOf = (text) => Site.at(site({ "_config.yml": text }).dir).config;

const diary = (config) =>
  site({
    "_config.yml": config,
    [`${EXPORTS}/Tagebücher.zip`]: exportOf([
      entry("# Dune", { tags: ["film"] }),
      entry("# Central", { tags: ["Café"] }),
      entry("# Hidden", { tags: ["film", "privé"] }),
      entry("# Therapy"),
    ]),
  });

test.each([
  ["a byte-order mark", `\ufeff${SETTINGS}`],
  ["UTF-16", Buffer.from(`\ufeff${SETTINGS}`, "utf16le")],
  ["Windows line ends", SETTINGS.replaceAll("\n", "\r\n")],
  ["old Mac line ends", SETTINGS.replaceAll("\n", "\r")],
  ["a document marker", `---\n${SETTINGS}`],
  ["spaces and comments at the ends of lines", SETTINGS.replaceAll("\n", "  # a remark \n")],
  ["True and FALSE", SETTINGS.replaceAll("true", "True").replace("false", "FALSE")],
  ["yes and no", SETTINGS.replaceAll("true", "yes").replace("false", "no")],
  ["favorites", SETTINGS.replace("favourites", "favorites")],
])("settings saved with %s read the same", (_, text) => {
  const { settings, routes, sections } = configOf(text);
  expect(settings).toMatchObject({
    private_tags: ["private", "privé"],
    favourites: true,
    ratings: true,
    share_image: true,
    full_entries: false,
  });
  expect(routes).toEqual([{ name: "Tagebücher", tags: Object.entries({ film: "Films", café: "Cafés" }) }]);
  expect(sections).toEqual(Object.entries({ Films: "Films I saw", Cafés: null }));
});

test.each([
  ["accents as separate characters", SETTINGS.normalize("NFD")],
  ["capitals", SETTINGS.replace("film:", "FILM:").replace("privé", "PRIVÉ")],
  ["full-width letters", SETTINGS.replace("film:", "ｆｉｌｍ:")],
  ["a quoted #", SETTINGS.replace("film:", '"#film":').replace("privé", '"#privé"')],
])("tags typed with %s choose the same entries", async (_, text) => {
  const made = diary(text);
  await made.publish();
  expect([made.titles("Films"), made.titles("Cafés")]).toEqual([["Dune"], ["Central"]]);
});

test("names that look like numbers stay as typed, and in their order", () => {
  const { settings, routes, sections } = configOf(
    "dayone:\n  categories: { Journal: { bond: 007 } }\n  private_tags: [007, 1.10]\n  sections: { Films: 12:30, 007: , 1984: Orwell }",
  );
  expect([routes[0].tags, settings.private_tags]).toEqual([[["bond", "007"]], ["007", "1.10"]]);
  expect(sections.map(String)).toEqual(["Films,12:30", "007,", "1984,Orwell"]);
});

const withPrivate = (line) => SETTINGS.replace("  private_tags: [private, privé]", line);

test.each([
  ["Windows-1252", Buffer.from(SETTINGS, "latin1"), "is not saved as UTF-8"],
  ["a code fence", `\`\`\`yaml\n${SETTINGS}\`\`\`\n`, ":1 has a Markdown code fence"],
  ["a tab", SETTINGS.replace("      café", "\tcafé"), ":6 is not valid YAML: Tabs"],
  ["a no-break space after a key", SETTINGS.replace("film: ", "film:\xa0"), ":5 has a no-break space"],
  [
    "no-break spaces before a tag",
    SETTINGS.replace("      café", "    \xa0 café"),
    ":6 has a no-break space",
  ],
  [
    "no-break spaces for all indents",
    SETTINGS.replace(/^ +/gm, (indent) => "\xa0".repeat(indent.length)),
    ":3 has a no-break space",
  ],
  ["no indents", SETTINGS.replace(/^ +/gm, ""), ":3 has categories beside dayone"],
  ["a tag without its category", SETTINGS.replace("film: Films", "film:"), 'no category for the tag "film"'],
  ["curly quotes on a tag", SETTINGS.replace("film:", "“film”:"), ':5 has "“film”" in curly quotes'],
  ["curly quotes on a private tag", withPrivate("  private_tags: [‘privé’]"), "in curly quotes"],
  ["a private tag as a comment", withPrivate("  private_tags: #privé"), ":7 has #privé after private_tags"],
  ["a second one as a comment", withPrivate("  private_tags: private, #privé"), "takes for a comment"],
  ["a setting among the tags", withPrivate("      private_tags: privé"), "private_tags inside categories"],
  ["a setting beside the block", `${withPrivate("")}private_tags: privé\n`, "private_tags beside dayone"],
  ["true in quotes", SETTINGS.replace("ratings: true", 'ratings: "true"'), "ratings must be true or false"],
  [
    "headings in a list",
    SETTINGS.replace(/ {4}(Films|Cafés):/g, "    - $1:"),
    "must be a list of categories",
  ],
  [
    "a second block, and old Mac line ends",
    `${SETTINGS}dayone:\n  thumbnails: true\n`.replaceAll("\n", "\r"),
    "seems to list tags",
  ],
])("settings with %s are refused, with the cause", async (_, text, why) => {
  expect(await diary(text).refusal()).toContain(why);
});

test("a comment after private_tags, and a theme's own keys after the block, are no slips", () => {
  const { settings } = configOf("dayone:\n  private_tags: work # and no other\ncategories: [news]\n");
  expect(settings.private_tags).toEqual(["work"]);
});
