import { lazy } from "../base/collections.js";
import { foldText } from "../base/words.js";

/** Day One's default name for a journal, and other words for a diary, in the languages that the app has. */
const DIARY_WORDS = `journal journals diary tagebuch diario dagboek dagbok dagbog paivakirja dziennik pamietnik denik
  gunluk jurnal naplo дневник журнал щоденник ημερολογιο יומן يوميات اليوميات مذكرات जर्नल डायरी nhat ky บันทึก
  日记 日記 日志 日誌 日记本 日記本 我的日记 我的日記 ジャーナル ダイアリー 일기 일기장 일지 저널`;

/** Words that people and programs put in the name of any export. */
const FILLER_WORDS = `day one dayone export exports exported backup backups back up full all entries everything whole
  complete json zip copy archive data download new old latest final untitled default main my personal private daily
  life mein mon mi meu mio mijn the of at from to am pm t z v st nd rd th
  january february march april may june july august september october november december
  jan feb mar apr jun jul aug sep sept oct nov dec`;

const splitWords = (text: string) =>
  foldText(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "))
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .match(/\p{L}+/gu) ?? [];

const DIARY = splitWords(DIARY_WORDS);
const SAYS_NOTHING = new Set([...DIARY, ...splitWords(FILLER_WORDS)]);

/** What people keep a log of. A diary with such a word in its name is not a private one. */
const SUBJECT =
  /film|movie|cine|kino|book|buch(?<!tagebuch)|bucher|read|lese|lectur|lettur|libr|livr|\btv\b|show|serie|musi[ckq]|album|concert|game|podcast|theat|映画|読書|电影|读书/;

/**
 * Whether the name of a journal or its zip says what it is about. "Books" and "Film diary" do, but "Journal 2022"
 * and "Sam's Journal" don't.
 */
export function namesSubject(name: string): boolean {
  const words = splitWords(name);
  const isDiary = (word: string) =>
    DIARY.some((one) => (one.length > 4 || /\W/.test(one)) && word.endsWith(one));
  if (words.some(isDiary)) return SUBJECT.test(words.join(" "));
  return words.some((word) => !SAYS_NOTHING.has(word) && !(hasNumbers(name) && isDateWord(word)));
}

const LANGUAGES = "en de fr es it pt nl sv da nb fi pl cs tr id vi ru uk el he ar hi th ja ko zh".split(" ");

/** The words with which those languages write a date and a time, such as "December", "um", "p.m." and "午後". */
const dateWords = lazy(() => {
  const times = Array.from({ length: 12 }, (_, month) => Date.UTC(2022, month, 1, month % 2 ? 9 : 21));
  const written = LANGUAGES.flatMap((language) =>
    (["long", "medium"] as const).flatMap((dateStyle) => {
      const options = { dateStyle, timeStyle: "short", hour12: true, timeZone: "UTC" } as const;
      return times.map(new Intl.DateTimeFormat(language, options).format);
    }),
  );
  return new Set(
    splitWords(`${written.join(" ")} h t z uhr 年 月 日 時 时 分 년 월 일 시 분`).flatMap(inHanLetters),
  );
});

/** Chinese and Japanese put no space between words. */
const inHanLetters = (word: string) => word.split(/(?=\p{sc=Han})/u);

const isDateWord = (word: string) => inHanLetters(word).every((part) => dateWords().has(part));

/** Looking up the words of dates is slow, so it is done only for a name with a year and another number. */
const hasNumbers = (name: string) => /\p{Nd}{4}/u.test(name) && /\p{Nd}\P{Nd}+\p{Nd}/u.test(name);

const NUMERIC_DATE =
  /\d{4}[-_. ]+\d\d?[-_. ]+\d\d?(?!\d)|\d\d?[-_. ]\d\d?[-_. ](\d\d){1,2}(?!\d)|(19|20)\d\d[01]\d[0-3]\d/;

/** A date with words in it ends with its year, or else with its day, as in 2022年12月31日. */
const WORDED_DATE = /^\P{Nd}*\p{Nd}{1,2}\P{Nd}+\p{Nd}{4}|^\p{Nd}{4}(\P{Nd}+\p{Nd}{1,2}){2}/u;

const isDateAndTime = (text: string) => hasNumbers(text) && splitWords(text).every(isDateWord);

function startsWithDate(name: string): boolean {
  const start = WORDED_DATE.exec(name)?.[0] ?? "";
  const hasTimeFirst = /(\p{Nd}+\P{Nd}+){2}\p{Nd}/u.test(name) && isDateAndTime(name);
  return name.search(NUMERIC_DATE) === 0 || (/\p{L}/u.test(start) && isDateAndTime(start)) || hasTimeFirst;
}

/** Whether Day One chose a zip's name: one that starts with a date, or only says that it is an export of the journal. */
export function isChosenByDayOne(zipName: string, journal: string): boolean {
  const name = foldText(zipName).replace(/ ?\(\d+\)$/, "");
  if (startsWithDate(name.replace(/^(day ?one)?[-_ ]*(export[-_ (]*(all entries)?)?[-_ (]*/, "")))
    return true;
  const plain = (text: string) => foldText(text).replace(/[^\p{L}\p{N}]+/gu, "");
  const dateAt = name.search(NUMERIC_DATE);
  const words = plain(dateAt > 0 && isDateAndTime(name.slice(dateAt)) ? name.slice(0, dateAt) : name);
  const usual = ["", "export", "exportallentries", `export${plain(journal)}`, `${plain(journal)}export`];
  return words !== "" && usual.includes(words.replace(/^dayone/, ""));
}
