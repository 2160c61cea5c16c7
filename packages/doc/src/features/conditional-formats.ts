/**
 * The standard keeps conditional formats in cell styles. LibreOffice has its own list as well, and
 * where a file has that list, ignores the styles. So the list is kept true where there is one, and
 * never started.
 */
import { CUSTOMARY } from "@odfsmith/dom";
import { cellArea } from "@odfsmith/formula";
import { crc32 } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError, parseMarkup, shown, writeMarkup } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import { type OnArea, storedAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellFormatter } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";
import { hasLists, listedIn, replaceListed } from "./condition-list.js";
import { type Comparison, conditionAt, expressionOf, readComparison, writeComparison } from "./conditions.js";
import { restyle } from "./formatting.js";
import { defineStyle } from "./named-styles.js";

/** A test of the cell's value, or a formula, and the format that the cell has while it holds. */
export type ConditionalFormat =
  | ((Comparison | { readonly formula: string }) & {
      /** When read, it names a style: `{ style }`. */
      readonly format: CellFormat;
    })
  /** A rule that only LibreOffice has, such as a colour scale. It can be kept or removed, but not changed. */
  | { readonly xml: string };

function readRule(condition: string, format: CellFormat): ConditionalFormat | undefined {
  const formula = /^(?:is-true-formula|formula-is)\((.*)\)$/s.exec(condition)?.[1];
  const test = formula === undefined ? readComparison(condition) : { formula: `of:=${formula}` };
  return test && { ...test, format };
}

function rulesInList({ grid, area }: OnArea): ConditionalFormat[] {
  return listedIn(grid, cellArea(area.row, area.column))
    .flatMap(({ rules }) => rules)
    .map((rule) => {
      const { attributes } = rule;
      const stored = `of:${attributes["calcext:value"] ?? ""}`;
      const condition = conditionAt(stored, attributes["calcext:base-cell-address"], area);
      const format = { style: attributes["calcext:apply-style-name"] };
      return readRule(condition, format) ?? { xml: writeMarkup(rule, CUSTOMARY) };
    });
}

/** The nearest style that has any conditions gives them all. */
function rulesInStyle({ book: { styles }, grid, area }: OnArea): ConditionalFormat[] {
  const lineage = styles.lineage("table-cell", grid.styleAt(area.row, area.column));
  const maps = lineage.map((style) => childrenOf(style, "style:map")).find((own) => own.length > 0) ?? [];
  return maps.flatMap(({ attributes }) => {
    const stored = attributes["style:apply-style-name"];
    const style = styles.findNamed("table-cell", stored)?.attributes["style:display-name"] ?? stored;
    const condition = conditionAt(attributes["style:condition"] ?? "", attributes["style:base-cell-address"], area);
    return readRule(condition, { style }) ?? [];
  });
}

/** The rules of an area's first cell, with their relative references as they are for that cell. */
export function conditionalFormatsAt(where: OnArea): ConditionalFormat[] {
  return hasLists(where.book) ? rulesInList(where) : rulesInStyle(where);
}

/** Conditions can apply only named styles, so any other format gets one, named after what it is. */
function namedStyleFor(book: Workbook, format: CellFormat): { stored: string; shownAs: string } {
  const named = Object.keys(format).join() === "style" ? format.style : undefined;
  const shownAs = named || `Condition ${crc32(JSON.stringify(Object.entries(format).sort())).toString(16)}`;
  const isKnown = Boolean(named) || book.styles.named("table-cell").has(shownAs);
  return { stored: isKnown ? book.styles.namedCellStyle(shownAs) : defineStyle(book, shownAs, format), shownAs };
}

/** A rule of LibreOffice's own, or a format with its condition in the standard's syntax and in the short one. */
type CheckedRule =
  { readonly own: Markup } | { readonly format: CellFormat; readonly standard: string; readonly short: string };

function checkRule(book: Workbook, rule: ConditionalFormat): CheckedRule {
  checkOptions("a conditional format", rule, ["operator", "value", "to", "formula", "format", "xml"] as never[]);
  if ("xml" in rule) {
    if (!hasLists(book)) {
      throw new OdfError("unsupported", "a rule of LibreOffice's own can be set only in a file that has some");
    }
    return { own: parseMarkup(rule.xml, CUSTOMARY, "the rule") };
  }

  const { format } = rule;
  // Making a formatter checks the format.
  cellFormatter(book.styles, format);
  if ("formula" in rule) {
    const expression = expressionOf(rule.formula);
    return { format, standard: `is-true-formula(${expression})`, short: `formula-is(${expression})` };
  }
  const { nullDate } = book.styles.values;
  return {
    format,
    standard: writeComparison(rule, "cell-content", nullDate),
    short: writeComparison(rule, "", nullDate),
  };
}

/** A rule's element for LibreOffice's list and, unless only LibreOffice has such rules, for a cell style. */
function elementsOf(book: Workbook, rule: CheckedRule, base: string): { listed: Markup; map?: Markup } {
  if ("own" in rule) return { listed: rule.own };

  const { stored, shownAs } = namedStyleFor(book, rule.format);
  return {
    listed: markup("calcext:condition", {
      "calcext:apply-style-name": shownAs,
      "calcext:value": rule.short,
      "calcext:base-cell-address": base,
    }),
    map: markup("style:map", {
      "style:condition": `of:${rule.standard}`,
      "style:apply-style-name": stored,
      "style:base-cell-address": base,
    }),
  };
}

/** Replaces the rules of every cell in an area. Relative references count from its first cell. */
export function setConditionalFormats(where: OnArea, rules: readonly ConditionalFormat[]): void {
  const { book, grid, area } = where;
  if (!Array.isArray(rules)) {
    throw new OdfError("invalid-value", `conditional formats must be an array, not ${shown(rules)}`);
  }
  const checked = rules.map((rule) => checkRule(book, rule));

  const base = storedAddress({ grid, area: cellArea(area.row, area.column) });
  const elements = checked.map((rule) => elementsOf(book, rule, base));
  const maps = elements.flatMap(({ map }) => map ?? []);
  const withMaps = (style: Markup): Markup => ({
    ...style,
    children: [...childrenOf(style).filter(({ name }) => name !== "style:map"), ...maps],
  });
  const isUnchanged = (name: string | undefined): boolean =>
    maps.length === 0 && childrenOf(book.styles.findAutomatic("table-cell", name), "style:map").length === 0;
  const next = (name: string | undefined) =>
    isUnchanged(name) ? name : book.styles.derive("table-cell", name, withMaps);
  restyle(where, next, { changesText: false });

  if (!hasLists(book)) return;
  replaceListed(grid, area, [{ rules: elements.map((each) => each.listed), areas: [area] }]);
}

/** In a file that has LibreOffice's list, puts into it the conditions that the styles of an area have. */
export function listConditionsOfStyles(where: OnArea): void {
  const { book, grid } = where;
  const isConditional = (style: string | undefined): boolean =>
    book.styles.lineage("table-cell", style).some((each) => childrenOf(each, "style:map").length > 0);
  const areas = [...grid.stretchesOf(where.area)].filter(({ row, column }) => isConditional(grid.styleAt(row, column)));
  for (const area of areas) setConditionalFormats({ ...where, area }, rulesInStyle({ ...where, area }));
}
