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

const SAYS_NOTHING = new Set(splitWords(`${DIARY_WORDS} ${FILLER_WORDS}`));

/** Whether the name of a journal or its zip says what it is about, as "Books" does and "Journal 2022" doesn't. */
export const namesSubject = (name: string) => splitWords(name).some((word) => !SAYS_NOTHING.has(word));
