// Finds text that an author may not have meant to publish. It is only a hint, and it misses things.

export interface Finding {
  /** Such as "a phone number". */
  kind: string;
  text: string;
}

const PASSWORD_WORDS =
  `password|passcode|passphrase|pwd|pw|pin(?: code)?|(?:door|gate|alarm|access) code|wi-?fi(?: key| code)?|wlan|network key
  |passwort|kennwort|wlan-schlüssel|mot de passe|mdp|contraseña|clave|senha|palavra-passe|wachtwoord|lösenord|passord|adgangskode|salasana
  |hasło|heslo|şifre(?:si)?|parola|пароль|סיסמה|كلمة (?:المرور|السر)|पासवर्ड|密码|密碼|パスワード|暗証番号|비밀번호|비번`.replace(
    /\n */g,
    "",
  );

const NAME = String.raw`\p{Lu}[\p{L}'.-]{1,20}`;
const STREETS = [
  String.raw`\b(?!(?:19|20)\d\d\b)\d{1,5}[A-Za-z]? (?:(?:${NAME}|\d{1,3}(?:st|nd|rd|th)) ){1,3}(?:Street|St|Road|Rd|Avenue|Ave|Boulevard|Blvd|Lane|Ln|Drive|Court|Place|Terrace)\b`,
  String.raw`${NAME}(?:straße|strasse|str\.|weg|gasse|allee|platz|straat|laan|gatan|vägen| Straße| Allee) \d{1,3}[a-z]?\b`,
  String.raw`\b\d{1,3},? (?:rue|avenue|boulevard|impasse|chemin|quai) (?:d[eu'] ?|des |la |l'){0,2}${NAME}`,
  String.raw`\b(?:Calle|Avenida|Carrer|Rua|Via|Viale|Piazza|Corso) (?:(?:${NAME}|d[aeio]s?|del|della|la),? ){1,4}\d{1,3}\b`,
  String.raw`\p{sc=Han}{2,6}[路街道巷]\d{1,4}[号號]|\d{1,2}丁目 ?\d{1,3}`,
];

const digitsOf = (text: string) => text.replace(/\D/g, "");

function passesLuhn(text: string): boolean {
  const digits = [...digitsOf(text)].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, at) => total + (at % 2 ? (2 * digit) % 9 || (digit && 9) : digit),
    0,
  );
  return sum % 10 === 0;
}

function isIban(text: string): boolean {
  const bare = text.replaceAll(" ", "");
  const number = (bare.slice(4) + bare.slice(0, 4)).replace(
    /[A-Z]/g,
    (letter) => `${letter.charCodeAt(0) - 55}`,
  );
  return BigInt(number) % 97n === 1n;
}

const PHONE_WORDS =
  "phone|tel(?:efon[oe]?|éphone|éfono)?|mobile|handy|call(?: me| her| him)?(?: at| on)?|тел(?:ефон)?|电话|電話|전화";
const isPhoneLength = (text: string) => digitsOf(text).length >= 8 && digitsOf(text).length <= 15;

/** Every part of a pattern is bounded, so that no text makes it slow. A first group is the part to highlight. */
const KINDS: [kind: string, pattern: RegExp, isReal?: (text: string) => boolean][] = [
  ["an e-mail address", /[\w.+-]{1,64}@[\p{L}\d-]{1,63}(?:\.[\p{L}\d-]{1,63}){0,5}\.\p{L}{2,20}/gu],
  [
    "a password or Wi-Fi key",
    new RegExp(
      String.raw`(?!(?<=[a-z])[a-z])(?:${PASSWORD_WORDS})(?: (?:for |für |du |del |de )?\S{1,15})? ?(?:[:：=]|\b(?:is|ist|est|es|lautet) (?=\S{0,40}\d))\s{0,3}(\S{4,64})`,
      "giu",
    ),
  ],
  [
    "a card or bank number",
    /(?<![\d-])[2-6]\d{3}[ -]?\d{4,6}[ -]?\d{4,5}(?:[ -]?\d{4})?(?![\d-])/g,
    (text) => digitsOf(text).length >= 15 && passesLuhn(text) && !/^((19|20)\d\d[ -]?)+$/.test(text),
  ],
  ["a card or bank number", /\b[A-Z]{2}\d\d(?: ?[A-Z\d]{4}){2,7}(?: ?[A-Z\d]{1,3})?\b/g, isIban],
  [
    "a phone number",
    /(?<![\w+])\+\d[\d ().-]{6,20}\d|(?<![\d-])(?:\(\d{3}\) ?|\d{3}[.-])\d{3}[.-]\d{4}(?![\d-])|(?<![\d.,-])0\d{1,4}(?:[ ./]\d{2,8}){1,4}(?![\d-])/g,
    (text) => isPhoneLength(text) && digitsOf(text).length >= 10 && !/^0\d[./]\d\d[./]\d{4}/.test(text),
  ],
  [
    "a phone number",
    new RegExp(String.raw`(?<![a-z])(?:${PHONE_WORDS})[ .:：]{0,3}(\(?\d[\d ()./-]{6,20}\d)`, "giu"),
    isPhoneLength,
  ],
  [
    "coordinates",
    /(?<![\d.])-?\d{1,2}\.\d{4,15}°? ?[NS]?, ?-?\d{1,3}\.\d{4,15}|\d{1,2}° ?\d{1,2}['′][\d."″ ]{0,10}[NS],? ?\d{1,3}° ?\d{1,2}['′]/g,
  ],
  ["a street address", new RegExp(STREETS.join("|"), "gu")],
];

export function findSensitiveText(text: string): Finding[] {
  // An ISBN looks like a phone number.
  const searched = text.replace(/ISBN[-\s:\d]{9,24}/gi, " ");
  return KINDS.flatMap(([kind, pattern, isReal = () => true]) =>
    [...searched.matchAll(pattern)].flatMap(([whole, part = whole]) =>
      isReal(part) ? { kind, text: part } : [],
    ),
  );
}

export const listKinds = (findings: Finding[]) =>
  new Intl.ListFormat("en-GB").format(new Set(findings.map(({ kind }) => kind)));
