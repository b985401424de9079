import { type Problem, refuse } from "../problems.js";
import { quote } from "../text/words.js";
import { isSet, type Row } from "./database-tables.js";
import { textFrom } from "./database-values.js";
import { type Route, routeOf } from "./routes.js";

/** Each column that rules a journal out, and what it says of it. */
const BARS = {
  ZISTRASHJOURNAL: "is the trash",
  ZHIDDEN: "is hidden",
  ZCONCEAL: "is concealed",
  ZSHAREDJOURNALINFO: "is shared, and may hold other people's entries",
  ZPLACEHOLDERFORENCRYPTEDJOURNAL: "is encrypted, and this Mac lacks its key",
  ZIMPORTING: "is still being imported",
};

const barOf = (journal: Row) => Object.entries(BARS).find(([column]) => isSet(journal[column]))?.[1];

export const nameOf = (journal: Row) => textFrom(journal.ZNAME)?.trim() || "Untitled";

/** The live journals that `categories` names; all the live ones if it names none, to choose from. */
export function chooseJournals(file: string, journals: Row[], routes: Route[]) {
  const live = journals.filter((journal) => !barOf(journal));
  const named: Row[] = [];
  const warnings: Problem[] = [];
  for (const route of routes) {
    const fits = (journal: Row) => routeOf(nameOf(journal), routes) === route;
    const [found, twin] = live.filter(fits);
    const barred = journals.find(fits);
    if (twin) {
      const message = `has several journals called ${quote(route.name)}.`;
      refuse({ file, message, hint: "Rename all but one in Day One." });
    }
    if (found) named.push(found);
    else if (barred) {
      const message = `the journal ${quote(route.name)} ${barOf(barred)}, so it is not read.`;
      const hint =
        "What was filed of it before stays. To publish from it, export it by hand and import that.";
      warnings.push({ file, message, hint });
    }
  }
  return { journals: named.length > 0 ? named : live, warnings };
}
