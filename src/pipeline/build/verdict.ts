// The last word on an entry, once its category's rules have run and its photos are known. `list` prints this.

import { type Card, isShown } from "../../cards/card.js";
import type { Photo } from "../../dayone/photo-index.js";
import { namedId } from "../../modifiers/match.js";
import type { Past } from "../../site/history.js";
import { fingerprintsOf } from "../decide/content.js";
import { leaveOut } from "../decide/decide.js";
import type { ChosenEntry, Decision, HiddenEntry, LeftOutEntry } from "../decide/types.js";
import type { RuledCategory } from "./category.js";

export type Verdict = (Omit<ChosenEntry, "kind"> & { kind: "published" }) | HiddenEntry | LeftOutEntry;

/** For an entry that no category of this run holds. A chosen one is on the site already, and stays. */
export const asVerdict = (decision: Decision): Verdict =>
  decision.kind === "chosen" ? { ...decision, kind: "published" } : decision;

/** Gives a category's final cards, and its entries' verdicts. `canShow` is false for a photo that can't be cleaned. */
export function giveVerdicts(category: RuledCategory, canShow: (photo: Photo) => boolean) {
  const { decisions, modified, modifier, modifierFile } = category;
  const cards = category.cards.filter((card) =>
    isShown(card, card.photo !== undefined && canShow(card.photo)),
  );
  const shown = new Set(cards.flatMap(({ sources }) => sources));
  // By entry: the ids that the `remove` rule which matched it names.
  const removed = new Map(
    modified.hidden.flatMap(({ card, rule, items }) => {
      const names = items.flatMap((item) => namedId(modifier?.rules[rule]?.match?.[item] ?? {}) ?? []);
      return card.sources.map((id) => [id, names.filter((name) => card.sources.includes(name))] as const);
    }),
  );

  const verdicts = decisions.map((decision): Verdict => {
    const { id, copy, past, source } = decision;
    const card = source === "export" && copy?.kind === "chosen" ? copy.content.card : undefined;
    const record = { ...decision.next, ...(card && identityOf(card)) };
    if (shown.has(id))
      return { ...decision, kind: "published", next: { ...record, state: "published", hiding: undefined } };

    const names = removed.get(id);
    const hiding = names
      ? { modifier: modifierFile, partner: names.includes(id) ? undefined : names[0] }
      : record.hiding;
    if (hiding) return { ...decision, kind: "hidden", next: { ...record, state: "hidden", hiding } };
    // It was merged with an entry that has changed, and can't be made again without its copy.
    if (source === "site") return leaveOut(decision, "heldBack", decision.next);
    // It has no text above its private notes and no photo that can be published, or a rule has removed them.
    const down: Past = {
      ...record,
      state: "takenDown",
      cause: { kind: "withdrawn" },
      exported: undefined,
      hiding,
    };
    return leaveOut(decision, "empty", past && down);
  });
  return { cards, verdicts };
}

/** How an entry is known again under a new uuid. */
export const identityOf = (card: Card) => ({
  isAdopted: card.adopted !== undefined,
  fingerprints: fingerprintsOf(card, card.adopted !== undefined),
});
