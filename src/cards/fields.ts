import { withoutMedia } from "../dayone/media.js";
import { type Block, inGroups, parseBlocks } from "./blocks.js";
import { withLinkPlaceholders } from "./entry-links.js";
import { parseRating, parseStars, splitStars } from "./rating.js";

const MAX_PLAIN_TITLE = 100;

// On many keyboards, the modifier key that types # also turns the next space into a no-break space.
const ODD_SPACE = /^([ \t>]*(?:#{1,6}|[-+*]|\d{1,9}[.)]))(?! )\p{Zs}/gmu;
// Android escapes nothing, and a first line of "1984. A reread" is no list.
const LEADING_YEAR = /^(\n*\d{2,9})\. (?!.*\n+\d+\. )/;

export interface TextFields {
  title: string;
  subtitle: string;
  description: string;
}

/** Title, subtitle and description from an entry's public Markdown. */
export function textFields(markdown: string): TextFields {
  const { title, subtitle, description } = readText(markdown);
  return { title, subtitle, description };
}

/** Splits an entry into its fields. `blocks` are the Markdown blocks that make up the description. */
export function readText(
  markdown: string,
  ratings = false,
): TextFields & { rating: number | null; blocks: Block[] } {
  const blocks = parseBlocks(prepareSource(markdown));
  let rating: number | null = null;
  const next = () => blocks.find(({ text }) => text);
  const take = (block: Block) => blocks.splice(blocks.indexOf(block), 1);

  // Only the first rating is removed from the text.
  const takeRating = (block: Block | undefined, read = parseRating) => {
    if (!ratings || rating !== null || !block || !isLine(block)) return;
    rating = read(block.text);
    if (rating !== null) take(block);
  };
  const takeHeading = (fits: (block: Block) => boolean) => {
    const block = next();
    if (!block || !fits(block)) return "";
    take(block);
    const starred = ratings && rating === null ? splitStars(block.text) : undefined;
    rating = starred?.rating ?? rating;
    return starred?.words ?? block.text;
  };

  // In the title's place only stars are a rating: "9/10" may be a date, and "Dune: 4/5" names the film.
  takeRating(next(), parseStars);
  const title = takeHeading(isTitle);
  takeRating(next());
  const subtitle = title && takeHeading(isSubtitle);
  if (ratings) takeRating(blocks.find((block) => isLine(block) && parseRating(block.text) !== null));

  const paragraphs = inGroups(blocks.filter(({ text }) => text));
  const description = paragraphs.map((lines) => lines.map(({ text }) => text).join("\n")).join("\n\n");
  return { title, subtitle, description, rating, blocks };
}

/** Prepares Markdown for the parser. Line numbers must not change, because photos are placed by them. */
function prepareSource(markdown: string): string {
  return withLinkPlaceholders(withoutMedia(markdown))
    .trimEnd()
    .replace(/^\s+/, (space) => space.replace(/[^\n]/g, ""))
    .replace(ODD_SPACE, "$1 ")
    .replace(LEADING_YEAR, "$1\\. ");
}

const isLine = ({ node }: Block) => node.type === "paragraph" || node.type === "heading";

const isTitle = ({ node, text }: Block) =>
  node.type === "heading" || (node.type === "paragraph" && [...text].length <= MAX_PLAIN_TITLE);

const isSubtitle = ({ node }: Block) => node.type === "heading" && node.depth >= 2;
