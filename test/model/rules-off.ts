// Shows that the model test can fail. Each item switches one rule off by replacing a piece of the source.
export const RULES_OFF = {
  "hiding follows the entry": [
    "pipeline/read/hiding.ts",
    "if (hides.size === 0) return hidden;",
    "return hidden;",
  ],
  "a hidden entry may go": ["modifiers/judge.ts", "!isExcused(item)", "true"],
  "an older export undoes nothing": ["pipeline/read/history.ts", "ids.filter(isOutdated)", "[]"],
  "an entry can be hidden without its export": ["modifiers/parse.ts", "remove === true ||", ""],
  "a copy does not outlive its source": ["modifiers/judge.ts", "outdatedText(outcome, around) ??", ""],
  "an adopted copy gives way": [
    "commands/import/choose.ts",
    "if (!adopted) return undefined;",
    "return undefined;",
  ],
  "the manifest remembers a diary": ["pipeline/read/whole-journals.ts", "if (error) errors.push(error);", ""],
  "the hook converts no new diary": [
    "pipeline/read/whole-journals.ts",
    "if (journal.route ||\x20originals",
    "if (true || originals",
  ],
  "leftovers are not committed": [
    "site/strays.ts",
    'if (kind !== "processed" && kind !== "data") return false;',
    "return false;",
  ],
  "import covers published years": ["commands/import/plan.ts", "|| target.isPublished ||", "||"],
  "a merge unpublishes nothing": [
    "commands/import/plan.ts",
    "choice.isCovered && choice.lacking > 0",
    "false",
  ],
};

/** A Vite plugin that switches off the rule that MODEL_RULE_OFF names. */
export const ruleOff = {
  name: "rule-off",
  enforce: "pre",
  transform(code, id) {
    const [file, from, to] = RULES_OFF[process.env.MODEL_RULE_OFF] ?? [];
    if (!file || !id.endsWith(`/src/${file}`)) return undefined;
    if (!code.includes(from)) throw new Error(`${file} no longer has: ${from}`);
    return code.replace(from, to);
  },
};
