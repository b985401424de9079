// A rule follows its entry from another category or year. Before the author changes that entry, the rule moves to the
// entry's own modifier. Otherwise text that they cut or hide would stay in the old one.

import { getNodeValue, type Node } from "jsonc-parser";
import { decode } from "../../base/decode.js";
import { LIMITS } from "../../base/limits.js";
import { holdsContent, idsOfCard, namedIds } from "../../modifiers/match.js";
import { savedModifier } from "./choice.js";
import { encodeModifier } from "./edits.js";
import type { Write } from "./history.js";
import type { EditRequest } from "./protocol.js";
import { nodeAt } from "./rules/json-edit.js";
import { deleteRule, editRules, withFirstRules } from "./rules/rule-text.js";
import type { Editable } from "./snapshot.js";

/** The writes that move the rules with content of the request's entries. They change nothing on the site. */
export function planRuleMoves(
  { site, from, category, draft, bytes }: Editable,
  request: EditRequest,
): Write[] {
  if (!from || !("ids" in request)) return [];
  const asked = new Set(request.ids);
  const ids = new Set(draft.modified.cards.filter(({ id }) => asked.has(id)).flatMap(idsOfCard));
  const moved: object[] = [];
  const writes = category.followedRules.flatMap(({ file, rules }): Write | [] => {
    const numbers = rules.flatMap((rule, at) =>
      holdsContent(rule) && namedIds(rule)?.some((id) => ids.has(id)) ? at : [],
    );
    const before = site.disk.read(file, LIMITS.modifier);
    if (!before || numbers.length === 0) return [];
    const { text } = decode(before);
    // A rule that also names other entries stays for them.
    const own = numbers.flatMap((at) => {
      const rule = getNodeValue(nodeAt(text, ["rules", at]) as Node);
      if ([rule.match].flat().length > 1) return [];
      if (!rules[at]?.set?.creationDate) delete rule.set?.creationDate;
      moved.push(rule);
      return deleteRule(at);
    });
    return { path: file, before, after: savedModifier(file, editRules(text, own), before) };
  });
  if (moved.length === 0) return [];
  const after = encodeModifier(withFirstRules(draft.text, moved), bytes);
  return [{ path: draft.source.file, before: bytes, after }, ...writes];
}
