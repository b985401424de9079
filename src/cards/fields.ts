import type { Table } from "mdast";
import { withoutMedia } from "../dayone/media.js";
import { type Block, inGroups, parseBlocks } from "./blocks.js";
import { withLinkPlaceholders } from "./entry-links.js";
import { plainText } from "./plain-text.js";
import { isRatingLabel, parseLabelledRating, parseRating, parseStars, splitStars } from "./rating.js";

const MAX_PLAIN_TITLE = 100;

// On many keyboards, the modifier key that types # also turns the next space into a no-break space.
const ODD_SPACE = /^([ \t>]*(?:#{1,6}|[-+*]|\d{1,9}[.)]))(?! )\p{Zs}/gmu;
// Android escapes nothing, and a first line of "1984. A reread" is no list.
const LEADING_YEAR = /^(\n*\d{2,9})\. (?!.*\n+\d+\. )/;

const BARE_ADDRESS = /^(https?:\/\/|www\.)\S+$/i;
const IMAGE_TAG = /^<img\b/i;
const UNDERLINE = /^={2,}$/;
const HASHTAG = /^[#＃]\S*\p{L}/u;
const TITLE_LABEL =
  /^(?:• )?(?:title|titel|titre|t[ií]tulo|titolo|название|タイトル|标题|標題|제목) ?[:：]\s*/i;
/** The headings that templates use without a colon. */
const SECTION_NAME = new RegExp(
  "^(?:(?:my|first|final|favou?rite|key) )?(?:authors?|directors?|artists?|cast|genre|publisher|format|pages|year|date" +
    "|metadata|status|plot|summary|synopsis|review|notes?|thoughts|impressions?|takeaways|highlights|quotes?|autor(?:in|e)?" +
    "|auteur|regie|réalisateur|notizen|gedanken|rezension|critique|avis|notas|reseña|著者|監督|作者|感想|メモ|笔记)$",
  "i",
);
const LABEL_END = /[:：]\p{Cf}*$/u;

// Within words these shape the text, so they are removed only where they would hide a line's markup or its end.
const INVISIBLE_SET = String.raw`\u00ad\u061c\u115f\u180e\u200c-\u200f\u202a-\u202e\u2061\u2062\u2064\u2066-\u2069\u3164`;
const INVISIBLE = new RegExp(`[${INVISIBLE_SET}]`, "g");
const LINE_START = new RegExp(String.raw`^[-+*#>|.)\d \t${INVISIBLE_SET}]{1,100}`, "gm");
const INVISIBLE_AT_END = new RegExp(`[${INVISIBLE_SET}]{1,100}(?=[ \\t]{0,9}$)`, "gm");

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
  const next = () => blocks.find(({ text }) => text && !isPassedOver(text));
  const take = (block: Block) => blocks.splice(blocks.indexOf(block), 1);
  // Only one rating leaves the text: the first with a label, or else the first.
  let rating: number | null = null;
  const wantsRating = () => ratings && rating === null;
  const seekRating = (among: Block[], needsLabel: boolean) => {
    for (const block of among) if (wantsRating()) rating = takeRatingAt(blocks, block, needsLabel);
  };
  const takeHeading = (block: Block, text = block.text) => {
    take(block);
    const starred = wantsRating() ? splitStars(text) : undefined;
    rating = starred?.rating ?? rating;
    return starred?.words ?? text;
  };
  const takeTitle = (): string => {
    const block = next();
    if (!block) return "";
    if (!TITLE_LABEL.test(block.text) || block.text.includes("\n"))
      return isTitle(block) ? takeHeading(block) : "";
    const title = takeHeading(block, block.text.replace(TITLE_LABEL, ""));
    return title || (LABEL_END.test(next()?.text ?? "") ? "" : takeTitle());
  };

  // In the title's place only stars are a rating: "9/10" may be a date, and "Verdict: 4/5" may name the film.
  const first = next();
  seekRating(first ? blocks.slice(blocks.indexOf(first) + 1) : [], true);
  const stars = ratings && first && isLine(first) ? parseStars(first.text) : null;
  // Stars that lose to a labelled rating go back into the text, once the title has been found below them.
  const outranked = first && stars !== null ? take(first).filter(() => rating !== null) : [];
  rating ??= stars;
  const title = takeTitle();
  if (title && UNDERLINE.test(blocks[0]?.text ?? "")) blocks.shift();
  seekRating([next() ?? []].flat(), false);
  const second = next();
  const subtitle = title && second && isSubtitle(second) ? takeHeading(second) : "";
  seekRating([...blocks], false);
  blocks.unshift(...outranked);

  const paragraphs = inGroups(blocks.filter(({ text }) => text));
  const description = paragraphs.map((lines) => lines.map(({ text }) => text).join("\n")).join("\n\n");
  return { title, subtitle, description, rating, blocks };
}

/** If a block is a rating, or its label, or a table that holds one, takes that out of `blocks` and returns it. */
function takeRatingAt(blocks: Block[], block: Block, needsLabel: boolean): number | null {
  const { node, text } = block;
  const at = blocks.indexOf(block);
  const taken = (rating: number | null, count: number, ...rest: Block[]) => {
    if (rating !== null) blocks.splice(at, count, ...rest);
    return rating;
  };

  if (node.type === "list") return taken(parseLabelledRating(text.replace(/^([•☑☐]|\d+\.) /, "")), 1);
  if (node.type === "table") {
    const [rating, table] = withoutRating(node) ?? [null, node];
    return taken(rating, 1, ...(plainText(table) ? [{ ...block, node: table, text: plainText(table) }] : []));
  }
  if (!isLine(block)) return null;
  const [above, below] = [blocks[at - 1], blocks[at + 1]];
  if (isRatingLabel(text)) return below && isLine(below) ? taken(parseRating(below.text), 2) : null;
  const hasOtherLabel =
    above !== undefined && isLine(above) && LABEL_END.test(above.text) && parseStars(text) === null;
  return taken(needsLabel || hasOtherLabel ? parseLabelledRating(text) : parseRating(text), 1);
}

/** A table's rating, and the rest of it. The label stands beside the rating, or above it in a table of two rows. */
function withoutRating(table: Table): [number, Table] | undefined {
  const { children: rows } = table;
  for (const row of rows) {
    const rating = parseLabelledRating(plainText(row));
    if (rating !== null) return [rating, { ...table, children: rows.filter((other) => other !== row) }];
  }
  const column =
    rows.length === 2 ? (rows[0]?.children.findIndex((cell) => isRatingLabel(plainText(cell))) ?? -1) : -1;
  const cell = rows[1]?.children[column];
  const rating = cell ? parseRating(plainText(cell)) : null;
  if (rating === null) return undefined;
  const children = rows.map((row) => ({ ...row, children: row.children.toSpliced(column, 1) }));
  return [rating, { ...table, align: table.align?.toSpliced(column, 1), children }];
}

/** Prepares Markdown for the parser. Line numbers must not change, because photos are placed by them. */
export function prepareSource(markdown: string): string {
  return withLinkPlaceholders(withoutMedia(markdown))
    .replace(LINE_START, (start) => start.replace(INVISIBLE, ""))
    .replace(INVISIBLE_AT_END, "")
    .trimEnd()
    .replace(/^\s+/, (space) => space.replace(/[^\n]/g, ""))
    .replace(ODD_SPACE, "$1 ")
    .replace(LEADING_YEAR, "$1\\. ");
}

const isLine = ({ node }: Block) => node.type === "paragraph" || node.type === "heading";

const isTitle = ({ node, text }: Block) =>
  node.type === "heading" || (node.type === "paragraph" && [...text].length <= MAX_PLAIN_TITLE);

const isSubtitle = ({ node, text }: Block) =>
  node.type === "heading" && node.depth >= 2 && !isTemplateHeading(text);

/** A question or a label is about the text below it, and not about the title above. */
const isTemplateHeading = (text: string) =>
  LABEL_END.test(text) || /[?？؟]$/.test(text) || SECTION_NAME.test(text) || isRatingLabel(text);

/** A bare address, an image tag or a line of hashtags is never a title or a subtitle. */
const isPassedOver = (text: string) =>
  BARE_ADDRESS.test(text) || IMAGE_TAG.test(text) || text.split(/,?\s+/).every((word) => HASHTAG.test(word));
