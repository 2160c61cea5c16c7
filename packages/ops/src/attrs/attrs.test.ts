import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SEEDED } from "#test/arbitraries";
import { refusal } from "#test/build";
import { applyAttrs } from "./attrs.js";
import { difference } from "./difference.js";
import { SHORT_NAMES } from "./short-names.js";

const NO_STYLES = () => undefined;
const bagFrom = (entries) => new Map(Object.entries(entries));

function applied(attrs, entries = {}) {
  const bag = bagFrom(entries);
  applyAttrs(bag, attrs, (element) => element);
  return Object.fromEntries(bag);
}

function between(old, wanted, families = Object.keys(SHORT_NAMES)) {
  return difference(bagFrom(old), bagFrom(wanted), NO_STYLES, NO_STYLES, families)?.attrs;
}

describe("a short name", () => {
  it.each([
    ["character", "bold", true, { "character/fo:font-weight": "bold" }],
    ["character", "fontSizeAsian", 10.5, { "character/style:font-size-asian": "10.5pt" }],
    ["character", "color", { type: "auto" }, { "character/style:use-window-font-color": "true" }],
    ["character", "language", "de-CH", { "character/fo:language": "de", "character/fo:country": "CH" }],
    ["character", "strike", "single", { "character/style:text-line-through-style": "solid" }],
    ["character", "vertAlign", "sub", { "character/style:text-position": "sub 58%" }],
    ["paragraph", "alignment", "right", { "paragraph/fo:text-align": "end" }],
    ["paragraph", "lineHeight", { type: "percent", value: 150 }, { "paragraph/fo:line-height": "150%" }],
    ["paragraph", "lineHeight", { type: "leading", value: 100 }, { "paragraph/style:line-spacing": "0.1cm" }],
    ["paragraph", "pageBreakBefore", true, { "paragraph/fo:break-before": "page" }],
    ["paragraph", "outlineLevel", 2, { "style/style:default-outline-level": "2" }],
    ["row", "height", 500, { "row/style:min-row-height": "0.5cm" }],
    ["cell", "gridSpan", 3, { "element/table:number-columns-spanned": "3" }],
    ["drawing", "textWrapMode", "through", { "drawing/style:wrap": "run-through" }],
    ["drawing", "textWrapSide", "largest", { "drawing/style:wrap": "biggest" }],
    ["drawing", "flipV", true, { "drawing/style:mirror": "vertical" }],
    ["image", "cropRight", 250, { "drawing/fo:clip": "rect(0cm, 0.25cm, 0cm, 0cm)" }],
  ])("%s.%s is the same both ways", (family, name, value, entries) => {
    expect(applied({ [family]: { [name]: value } })).toEqual(entries);
    expect(between({}, entries, [family])[family][name]).toEqual(value);
  });

  it("makes a heading of a paragraph, and back", () => {
    const paragraph = { "element/name": "text:p" };
    const heading = { "element/name": "text:h", "element/text:outline-level": "2" };
    expect(applied({ paragraph: { outlineLevel: 2 } }, paragraph)).toEqual(heading);
    expect(applied({ paragraph: { outlineLevel: null } }, heading)).toEqual(paragraph);
  });

  it("measures tab stops from the margin of the page", () => {
    const indented = { "paragraph/fo:margin-left": "1cm" };
    const attrs = { paragraph: { tabStops: [{ fillChar: "dot", pos: 3000, value: "decimal" }] } };
    const wanted = applied(attrs, indented);
    expect(wanted["paragraph/style:tab-stops"][0].children[0].attributes["style:position"]).toBe("2cm");
    expect(between(indented, wanted)).toEqual(attrs);
  });

  it("keeps the other sides of a shorthand", () => {
    expect(
      applied({ cell: { paddingTop: null } }, { "cell/fo:padding": "1mm", "cell/fo:padding-left": "2mm" }),
    ).toEqual({
      "cell/fo:padding-bottom": "1mm",
      "cell/fo:padding-left": "2mm",
      "cell/fo:padding-right": "1mm",
    });
  });
});

describe("applying attrs", () => {
  it("lets a qualified name win over a short one", () => {
    expect(applied({ character: { "fo:font-weight": "600", bold: false } })).toEqual({
      "character/fo:font-weight": "600",
    });
  });

  it("lets a value win over a null for the same attribute", () => {
    expect(applied({ paragraph: { marginLeft: 100, indentLeft: null } })).toEqual({
      "paragraph/fo:margin-left": "0.1cm",
    });
  });

  it("reads the Toolkit's older spellings, and passes over what ODF has nothing for", () => {
    const attrs = { paragraph: { style: "Quote", constructor: 1 }, cell: { columnSpan: 2 }, changes: { mode: "x" } };
    expect(applied(attrs)).toEqual({ styleId: "Quote", "element/table:number-columns-spanned": "2" });
  });

  it("takes the named style away, but never the element's name", () => {
    const old = { styleId: "Quote", "element/name": "text:p" };
    expect(applied({ styleId: null, element: { name: null } }, old)).toEqual({ "element/name": "text:p" });
  });

  it.each([
    [{ character: "bold" }, "attrs.character must be an object"],
    [{ character: { fontSize: "big" } }, "attrs.character.fontSize"],
    [{ cell: { "fo:border": {} } }, "must be a string"],
    [{ paragraph: { tabStops: 3 } }, "is not an array"],
  ])("refuses %j", (attrs, message) => {
    expect(() => applied(attrs)).toThrow(refusal("invalid-changes", message));
  });
});

describe("the difference of two bags", () => {
  const weight = (value) => ({ "character/fo:font-weight": value });

  it("is nothing for equal ones, and null for what went", () => {
    expect(between(weight("bold"), weight("bold"))).toBeUndefined();
    expect(between({ ...weight("bold"), styleId: "Quote" }, {})).toEqual({ styleId: null, character: { bold: null } });
  });

  it("has the qualified name only where the short one would lose something", () => {
    expect(between({}, weight("bold"))).toEqual({ character: { bold: true } });
    expect(between({}, weight("600"))).toEqual({ character: { bold: true, "fo:font-weight": "600" } });
    expect(between({}, weight("bold"), [])).toEqual({ character: { "fo:font-weight": "bold" } });
  });

  it.each([
    ["character", "fo:color", "#f00"],
    ["paragraph", "fo:line-height", "12"],
    ["paragraph", "fo:border-top", "1pt solid #000"],
  ])("has only the qualified name for %s %s=%s, which its short name would refuse", (family, name, value) => {
    expect(between({}, { [`${family}/${name}`]: value })).toEqual({ [family]: { [name]: value } });
  });

  it("keeps an unchanged attribute that a short name would take away", () => {
    const old = { "paragraph/fo:margin": "1cm", "paragraph/fo:margin-left": "2cm" };
    const wanted = { ...old, "paragraph/fo:margin-left": "3cm" };
    expect(applied(between(old, wanted), old)).toEqual(wanted);
  });

  it("gives exactly the wanted bag when it is applied", () => {
    const length = fc.constantFrom("1cm", "2cm", "0.1234in", "5%");
    const border = fc.constantFrom("none", "0.1cm solid #000000", "0.06pt groove #ff0000");
    const values = {
      styleId: fc.constantFrom("Quote", "Title"),
      "character/fo:font-weight": fc.constantFrom("bold", "600", "300"),
      "character/fo:color": fc.constant("#ff0000"),
      "character/style:use-window-font-color": fc.constantFrom("true", "false"),
      "paragraph/fo:margin": length,
      "paragraph/fo:margin-left": length,
      "paragraph/fo:padding": length,
      "paragraph/fo:border": border,
      "paragraph/fo:border-top": border,
      "paragraph/fo:line-height": length,
      "paragraph/style:line-spacing": length,
      "drawing/style:wrap": fc.constantFrom("none", "left", "dynamic", "run-through"),
      "drawing/style:mirror": fc.constantFrom("none", "horizontal-on-even vertical"),
    };
    const entries = fc.record(values, { requiredKeys: [], noNullPrototype: true });
    const check = (old, wanted) => {
      expect(applied(between(old, wanted), old)).toEqual(wanted);
    };
    fc.assert(fc.property(entries, entries, check), SEEDED);
  });
});
