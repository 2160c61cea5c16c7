/**
 * The standard keeps conditional formats in cell styles. LibreOffice has its own list as well, and
 * where a file has that list, ignores the styles. So the list is kept true where there is one, and
 * never started.
 */
import { CUSTOMARY, type OdfElement } from "@odfsmith/dom";
import { type Area, cellArea, overlap, splitAddresses, subtract } from "@odfsmith/formula";
import { crc32 } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError, parseMarkup, shown, writeMarkup } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import type { Grid } from "../sheet/grid.js";
import { type OnArea, readAddress, storedAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellFormatter } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";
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

const LIST = "calcext:conditional-formats";
const RANGES = "calcext:target-range-address";

const hasLists = (book: Workbook): boolean => book.grids.some(({ element }) => element.child(LIST));
const areasOf = (entry: OdfElement): Area[] =>
  splitAddresses(entry.getRaw(RANGES) ?? "").flatMap((address) => readAddress(address)?.area ?? []);

function readRule(condition: string, format: CellFormat): ConditionalFormat | undefined {
  const formula = /^(?:is-true-formula|formula-is)\((.*)\)$/s.exec(condition)?.[1];
  const test = formula === undefined ? readComparison(condition) : { formula: `of:=${formula}` };
  return test && { ...test, format };
}

function rulesInList({ grid, area }: OnArea): ConditionalFormat[] {
  const cell = cellArea(area.row, area.column);
  const entries = grid.element.child(LIST)?.children() ?? [];
  return entries
    .filter((entry) => areasOf(entry).some((each) => overlap(each, cell)))
    .flatMap((entry) => childrenOf(entry.toMarkup()))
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

const storedRanges = (grid: Grid, areas: readonly Area[]): string =>
  areas.map((area) => storedAddress({ grid, area })).join(" ");

/** Takes an area out of LibreOffice's list. The list stays, even if that empties it. */
function cutFromList({ grid, area }: OnArea): void {
  for (const entry of grid.element.child(LIST)?.children() ?? []) {
    if (!areasOf(entry).some((each) => overlap(each, area))) continue;
    const rest = areasOf(entry).flatMap((each) => subtract(each, area));
    if (rest.length > 0) entry.setRaw(RANGES, storedRanges(grid, rest));
    else entry.remove();
  }
}

function addToList(grid: Grid, areas: readonly Area[], rules: readonly Markup[]): void {
  if (rules.length === 0) return;
  grid.element.ensure(LIST).add(markup("calcext:conditional-format", { [RANGES]: storedRanges(grid, areas) }, rules));
}

function removeEmptyList(grid: Grid): void {
  const list = grid.element.child(LIST);
  if (list?.children().length === 0) list.remove();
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
  const listed = elements.map((each) => each.listed);
  cutFromList(where);
  addToList(grid, [area], listed);
  removeEmptyList(grid);
}

/** Brings LibreOffice's list in line with a copy of cells, whose styles bring their own conditions. */
export function copyConditions(from: OnArea, to: OnArea): void {
  const by = { row: to.area.row - from.area.row, column: to.area.column - from.area.column };
  const copies = (from.grid.element.child(LIST)?.children() ?? []).flatMap((entry) => {
    const covered = areasOf(entry)
      .flatMap((each) => overlap(each, from.area) ?? [])
      .map((each) => ({ ...each, row: each.row + by.row, column: each.column + by.column }));
    return covered.length > 0 ? [{ rules: childrenOf(entry.toMarkup()), covered }] : [];
  });

  cutFromList(to);
  removeEmptyList(to.grid);
  for (const { rules, covered } of copies) addToList(to.grid, covered, rules);
}
