import { expect, it } from "vitest";
import { definitionOf, listStyleOf } from "./list-styles.js";

it("gives a definition back from its list style", () => {
  const definition = {
    listLevel0: { numberFormat: "upperRoman", levelText: "(%1)", listStartValue: 4, indentLeft: 1270 },
    listLevel1: { numberFormat: "decimal", levelText: "%1.%2.", styleId: "Numbers" },
    listLevel2: { numberFormat: "bullet", levelText: "😀" },
  };
  expect(definitionOf(listStyleOf(definition))).toEqual(definition);
});

it("puts the levels in order, and passes over what is no level", () => {
  const { children } = listStyleOf({ listLevel9: {}, listLevel0: {}, listLevel10: {}, listLevel1: null, other: {} });
  expect(children.map(({ attributes }) => attributes["text:level"])).toEqual(["1", "10"]);
});

it.each(["chicago", "constructor"])("shows no number for the unknown format %s", (numberFormat) => {
  const [level] = listStyleOf({ listLevel0: { numberFormat } }).children;
  expect(level.attributes["style:num-format"]).toBe("");
});
