import { appendix, type Setup } from "./setup.js";
import { VENDOR_DIR } from "./tarball.js";

const anyCase = (word: string) => word.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`);

export function addIgnoreRules(setup: Setup): void {
  const { site, repository } = setup;
  const bytes = site.disk.read(".gitignore") ?? Buffer.alloc(0);
  const text = bytes.toString();
  const present = text.split(/\r?\n/).map((line) => line.trim());
  const year = `/${site.data.pattern.replace(/[*?[\\]/g, "\\$&").replaceAll(":year", "[0-9][0-9][0-9][0-9]")}`;
  const exports = [`${year}/${anyCase("*.zip")}`, `${year}/${anyCase("*day*one*exports*")}`].filter(
    (rule) => !site.settings.commit_exports && !present.includes(rule),
  );
  const keepTarball = `!/${VENDOR_DIR}/dayone-jekyll-*.tgz`;
  const hidesTarball = repository?.notIgnored([`${VENDOR_DIR}/dayone-jekyll-0.tgz`]).length === 0;

  const lines = [
    ...(exports.length > 0 ? ["# Day One exports hold locations and private notes.", ...exports] : []),
    ...(present.some((line) => /^(\/|\*\*\/)?node_modules\/?$/.test(line)) ? [] : ["node_modules/"]),
    ...(hidesTarball && !present.includes(keepTarball) ? [keepTarball] : []),
  ];
  if (lines.length === 0) return;
  const what = exports.length > 0 ? "keeps exports out of git" : "ignore rules";
  setup.write(".gitignore", what, Buffer.concat([bytes, Buffer.from(appendix(text, lines))]));
}
