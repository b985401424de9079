import { withoutInvisible } from "../base/words.js";

/** Words for "rating" in Day One's languages. With any other label, a score may be a date or someone else's. */
const RATING_WORDS =
  `rating|score|overall|stars|verdict|bewertung|wertung|gesamt(?:wertung|note)?|sterne|note|notation|évaluation|étoiles
  |nota|puntuación|valoración|calificación|estrellas|voto|valutazione|punteggio|stelle|avaliação|classificação|pontuação|estrelas
  |beoordeling|waardering|cijfer|sterren|betyg|vurdering|bedømmelse|karakter|arvosana|ocena|hodnocení|puan|puanım|değerlendirme
  |penilaian|nilai|peringkat|оценка|рейтинг|оцінка|דירוג|ציון|التقييم|تقييم|تقييمي|रेटिंग|คะแนน|đánh giá
  |(?:我的|总|總|综合|綜合)?(?:评分|評分|评价|評價)|打分|星级|星級|(?:総合)?評価|評点|点数|スコア|(?:내 ?)?(?:평점|별점|점수|평가)|총점`.replace(
    /\n */g,
    "",
  );
const BEFORE_WORD =
  "my|our|overall|final|total|personal|star|meine|ma|mi|la mia|il mio|minha|mijn|mitt|min|moja|моя|общая";
const AFTER_WORD = "globale?|générale|finale?|general|geral|personal|complessiv[ao]";
const LABEL = new RegExp(
  `^(?:\\p{Extended_Pictographic} ?|★ )?(?:(?:${BEFORE_WORD}) ){0,2}(?:${RATING_WORDS})(?: (?:${AFTER_WORD}))?(?!\\p{L})[ :：=·–—-]*`,
  "iu",
);

const NUMBER = String.raw`(\d\d?(?:[.,٫．]\d\d?|½)?)`;
const STAR_WORD =
  "(?:stars?|sternen?|étoiles?|estrellas?|stelle|estrelas?|sterren|зв[её]зд[аы]?|зір(?:ка|ки|ок)|כוכבים|نجوم|[颗顆]?星|★|⭐)";
/** These also count other things, so they stand only after a scale, as in "4/5점". */
const POINTS = "[分点점]";
const OUT_OF = "out of|of|von|sur|de|su|van|uit|av|из|з|מתוך|من";
const SCORE = new RegExp(
  `^${NUMBER}(?:(?: ?[/／] ?| (?:${OUT_OF}) )(5|10)(?: ?(?:${STAR_WORD}|${POINTS}))?| ?${STAR_WORD})[.!]?$`,
  "i",
);
const STARS = /^([★⭐🌟]*)(½?)[☆✩]*$/u;

/** Gives any script's digits as 0 to 9, in the same places. Unicode has each script's digits in order, from its zero. */
export const westernDigits = (text: string) =>
  text.replace(/(?![0-9\u{10000}-\u{10ffff}])\p{Nd}/gu, (digit) => {
    const code = digit.charCodeAt(0);
    let zero = code;
    while (/\p{Nd}/u.test(String.fromCharCode(zero - 1))) zero--;
    return String((code - zero) % 10);
  });

const plain = (text: string) =>
  westernDigits(withoutInvisible(text)).normalize("NFC").replace(/\s+/g, " ").trim();

const inHalves = (value: number) =>
  value >= 0.5 && value <= 5 && Number.isInteger(value * 2) ? value : null;

/** The rating of a text that is only stars, as in "★★★½☆". With empty stars, there must be five or ten in all. */
export function parseStars(text: string): number | null {
  const [all = "", full = "", half = ""] = STARS.exec(plain(text).replaceAll(" ", "")) ?? [];
  const outOf = /[☆✩]/.test(all) ? [...all].length : 5;
  return outOf === 5 || outOf === 10 ? inHalves((([...full].length + half.length / 2) * 5) / outOf) : null;
}

function parseScore(text: string): number | null {
  const [, score, outOf = 5] = SCORE.exec(text) ?? [];
  return score
    ? inHalves((Number(score.replace(/[,٫．]/, ".").replace("½", ".5")) * 5) / Number(outOf))
    : null;
}

/** Reads a line that holds only a rating. A score that half stars can't show, such as 8.5/10, stays text. */
export function parseRating(line: string): number | null {
  if (line.length > 200) return null;
  const bare = plain(line).replace(LABEL, "");
  const [, stars = "", number = ""] = /^([★⭐🌟½☆✩ ]+?)[ (–—-]*(\d[^()]*)\)?$/u.exec(bare) ?? [];
  const score = parseScore(number) ?? parseScore(`${number}/5`);
  // In "⭐ 4/5" the star only decorates the number. In "★★★★☆ (4/5)" the two must agree.
  if (score !== null) return [...stars.trim()].length === 1 || parseStars(stars) === score ? score : null;
  return parseScore(bare) ?? parseStars(bare);
}

/** The same, but only after a label. */
export const parseLabelledRating = (line: string) => (LABEL.test(plain(line)) ? parseRating(line) : null);

/** Whether a line only says that a rating follows. */
export const isRatingLabel = (line: string) =>
  line.length < 200 && LABEL.test(plain(line)) && !plain(line).replace(LABEL, "");

/** Splits "Dune – ★★★★" into its words and its rating. In "★ Dune ★" the stars are only decoration. */
export function splitStars(heading: string): { words: string; rating: number } | undefined {
  const at = heading.search(/[★⭐]|(?<=[-–—:] )½/);
  if (at < 0) return undefined;
  const isInBrackets = heading[at - 1] === "(" && heading.endsWith(")");
  const rest = heading.slice(at, isInBrackets ? -1 : undefined);
  const remark = / \([^()]*\)$/.exec(rest)?.[0] ?? "";
  const isNumber = parseRating(rest) !== null;
  const rating = isNumber ? parseRating(rest) : parseStars(rest.slice(0, rest.length - remark.length));
  if (rating === null) return undefined;
  const words = heading.slice(0, isInBrackets ? at - 1 : at).trimEnd();
  return { words: (words.replace(/[-–—:：,·|]$/, "").trimEnd() + (isNumber ? "" : remark)).trim(), rating };
}
