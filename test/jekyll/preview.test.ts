// The preview in `curate`, beside what Jekyll builds after the run.
import { expect, test } from "vitest";
import { fourYears, HABITS, habitLog, YEARS } from "../../fixtures/make/years.js";
import { curate } from "../curate/client.js";
import { BASEURL, jekyllBuild } from "../support/browser.js";
import { sampleSite } from "../support/site.js";
import { ALL_SETTINGS, siteWithViews } from "../support/views.js";

/** Each year's preview before its run, and its review after it. Only their addresses' start may differ. */
async function compared(site, years) {
  const previews = [];
  for (const year of years) {
    const title = year === 2022 ? "2022 in review" : `Year in Review ${year}`;
    site.write({
      [`${year}.html`]: `---\ntitle: ${title}\n---\n{% include dayone/review.html year=${year} %}`,
    });
    const page = await curate(site, "", year);
    expect((await page.request("preview-status")).json().refused).toBeUndefined();
    const html = String((await page.request("preview/")).bytes);
    previews.push(
      html.replace(/^.*?<\/h1>|<\/main>.*/gs, "").replaceAll(`${new URL(page.url).pathname}preview`, BASEURL),
    );
    await page.process();
  }
  expect(jekyllBuild(site.dir).status).toBe(0);
  for (const [at, year] of years.entries()) expect(previews[at]).toBe(site.text(`_site/${year}.html`));
  return previews;
}

test("the sample's preview is Jekyll's page, and has nothing private or unchosen", async () => {
  const site = sampleSite();
  for (const year of [2020, 2021]) await site.publish({}, year);
  const [html] = await compared(site, [2022]);
  expect(html).toMatch(/Best of the year.*Metropolis.*Moby-Dick/s);
  expect(html).not.toMatch(/next door|after the argument|won.{1,5}t admit|A bad night|dentist|fillings/);
});

test("so is that of a year of nine, forty or 300 entries, and of a diary", async () => {
  const files = await fourYears();
  const intro = { [`_data/${YEARS.forty}/Books-modifier.json`]: JSON.stringify({ intro: '# "A" *year*' }) };
  await compared(
    siteWithViews(ALL_SETTINGS.replace("pages: true", "pages: false"), { ...files, ...intro }),
    Object.values(YEARS),
  );
});

test("so is the year in numbers", async () => {
  const site = siteWithViews(HABITS, {
    "_data/2021/Books.zip": await habitLog(2021, "Books", 20),
    "_data/2021/Films.zip": await habitLog(2021, "Films", 30),
  });
  expect((await compared(site, [2021]))[0]).toMatch(/5,900.*47\.3/s);
});

const EXPRESSIONS = [
  '"2022-03-07" | date: "%A, %B %-d, %Y"',
  '"2022-03-07T23:30:00Z" | date: "%d %b %H:%M"',
  '"2022-03-07T23:30:00+02:00" | date: "%d %H:%M"',
  'site.time | date: "%Y"',
  "4 | divided_by: 3",
  "-4 | divided_by: 3",
  "3 | divided_by: 2.0",
  "7.5 | divided_by: 2",
  "7 | times: 1.0 | divided_by: 2",
  "7 | modulo: 3 | plus: 1",
  "2.567 | round: 1",
  '"https://example.com/a" | relative_url',
  '"a/b.png" | relative_url',
  '"/a/" | relative_url',
  '"Crème Brûlée!" | slugify',
  '"one two three" | truncatewords: 2',
  '"one two three" | number_of_words',
  '"b,a" | split: "," | sort | array_to_sentence_string',
  '"a & b" | xml_escape',
  '"a b&c" | cgi_escape',
  "site.data.dayone_years['2022'].sections | map: 'name' | join",
];

test("ordinary expressions in an edited view give what Jekyll gives", async () => {
  const site = sampleSite();
  site.write({
    "_config.yml": `${site.text("_config.yml").replace(/^timezone:.*/m, "")}\ntimezone: America/New_York\n`,
    "_includes/dayone/review.html": EXPRESSIONS.map((expression) => `{{ ${expression} }}`).join("\n"),
  });
  for (const year of [2020, 2021]) await site.publish({}, year);
  await compared(site, [2022]);
});
