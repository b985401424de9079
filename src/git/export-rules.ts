const anyCase = (word: string) => word.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`);

/** The rules of .gitignore that keep exports out of git, given the pattern for a year's folder. */
export const exportRules = (year: string): [string, string] => [
  `${year}/${anyCase("*.zip")}`,
  `${year}/${anyCase("*day*one*exports*")}`,
];
