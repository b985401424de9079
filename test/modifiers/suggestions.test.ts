import { expect, test } from "vitest";
import { applyModifier } from "../../src/modifiers/apply.js";
import { cardOf, modifierOf } from "../support/cards.js";

const RECKONING = "Mission: Impossible - The Final Reckoning";
const TITLES = ["Sin City", RECKONING, "Dune: Part Two", "Dune", "It", "Up", "Léon", "Severance", "The Bear"];
const cards = [...TITLES, "千と千尋の神隠し"].map((title) => cardOf(`# ${title}`, {}, { uuid: title }));

test.each([
  ["Mission Impossible", RECKONING],
  ["Mision Imposible", RECKONING],
  ["final reckoning", RECKONING],
  ["Dnue", "Dune"],
  ["Dune (2021)", "Dune"],
  ["Dune Part 2", "Dune: Part Two"],
  ["Leon", "Léon"],
  ["Severence", "Severance"],
  ["Bear", "The Bear"],
  ["千と千尋", "千と千尋の神隠し"],
  ["Oppenheimer", undefined],
  ["The Wire", undefined],
  ["Make it happen", undefined],
  ["Us", undefined],
  ["?", undefined],
])("a rule for %s suggests %s", (title, wanted) => {
  const { errors } = applyModifier(cards, modifierOf({ match: { title }, remove: true }));
  expect(/Did you mean "(.*)"\?/.exec(errors[0].hint)?.[1]).toBe(wanted);
});
