import { expect, test } from "vitest";
import { findSensitiveText } from "../../src/cards/second-look.js";
import { curate } from "../curate/client.js";
import { BOOKS, books, entry, exportOf, said } from "../support/site.js";

test.each(
  Object.entries({
    "an e-mail address": ["Write to kim@example.com."],
    "a password or Wi-Fi key": [
      "Password: hunter2",
      "WLAN-Passwort: sonne123",
      "Mot de passe : soleil",
      "contraseña:gato",
      "WiFi密码：88888888",
      "パスワード: sakura",
      "The wifi password is tulip42",
      "Пароль:\nкошка",
    ],
    "a card or bank number": ["4111 1111 1111 1111", "GB82 WEST 1234 5698 7654 32"],
    "a phone number": ["+44 20 7946 0958", "(202) 555-0143", "020 7946 0958", "Tel. 5550 1234"],
    coordinates: ["51.47790, -0.00150", "51°28′40″N 0°00′05″W"],
    "a street address": [
      "We stayed at 12 Example Road.",
      "Beispielstraße 12a",
      "3, rue de l'Exemple",
      "Calle del Ejemplo 7",
    ],
  }).flatMap(([kind, texts]) => texts.map((text) => [text, kind])),
)("%j is %s", (text, kind) => expect(findSensitiveText(text).map((found) => found.kind)).toContain(kind));

test.each([
  "Dune (1965), 4.5/5, 412 pages, $12.99, read 2022-03-07 to 07.04.2022",
  "ISBN 978-0-441-17271-9, ISBN: 0 441 17271 7, 9780441172719",
  "1984 2001 2010 2049, 1914-1918, seasons 1-3, 10/10, 1,250,000 copies, +5 stars",
  "He forgot the password, and the key is under the mat. Spin: a novel.",
  "The 1969 Abbey Road sessions, Mulholland Drive, Sunset Boulevard",
  "Aspect ratio 2.39, 1.85; runtime 01:52:30; @midnight; 03/07/2022 10:30",
])("%j is an ordinary review", (text) => expect(findSensitiveText(text)).toEqual([]));

test("process warns once about a new or changed entry, without quoting it, and curate has the text to highlight", async () => {
  const site = books([entry("# Cabin\nPassword: hunter2"), entry("# kim@example.com", { day: "04-04" })]);
  const text = said((await site.publish({ strict: true })).warnings);
  expect(text).toMatch(
    /"Cabin" \(2022-03-07\) deserves a second look: it seems to hold a password.*the entry of 2022-04-04/s,
  );
  expect(text).not.toMatch(/hunter2|kim@/);
  expect((await curate(site)).entry("Cabin").sensitive).toEqual(["hunter2"]);
  expect((await site.cli("check")).stdout).not.toContain("safe");
  site.write({ [BOOKS]: exportOf([entry("# Cabin\nPassword: hunter2"), entry("# Emma")]) });
  expect((await site.publish()).warnings).toEqual([]);
});
