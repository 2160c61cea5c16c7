/**
 * The standard keeps conditional formats in cell styles. LibreOffice has its own list as well, and
 * where a file has that list, ignores the styles. So the list is kept true where there is one, and
 * never started.
 */
import { CUSTOMARY, type OdfElement } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";
import { childrenOf, type Markup, markup, OdfError, parseMarkup, shown, writeMarkup } from "@odfsmith/xml";
import { type Area, cellArea, overlap, subtract } from "../core/address.js";
import { checkOptions } from "../core/options.js";
import { splitAddresses } from "../formula/reference.js";
import { type OnArea, readAddress, storedAddress } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { cellFormatter } from "../styles/cell-format.js";
import type { CellFormat } from "../styles/formats.js";
import { type Comparison, conditionAt, expressionOf, readComparison, writeComparison } from "./conditions.js";
import { defineStyle, restyle } from "./formatting.js";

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

export function conditionalFormatsAt({ book, grid, area }: OnArea): ConditionalFormat[] {
  const { styles } = book;
  if (hasLists(book)) {
    const entries = grid.element
      .child(LIST)
      ?.children()
      .filter((entry) => areasOf(entry).some((each) => overlap(each, cellArea(area.row, area.column))));
    return (entries ?? [])
      .flatMap((entry) => childrenOf(entry.toMarkup()))
      .map((rule) => {
        const {
          "calcext:value": value = "",
          "calcext:base-cell-address": base,
          "calcext:apply-style-name": style,
        } = rule.attributes;
        return readRule(conditionAt(`of:${value}`, base, area), { style }) ?? { xml: writeMarkup(rule, CUSTOMARY) };
      });
  }
  const maps = styles
    .lineage("table-cell", grid.styleAt(area.row, area.column))
    .map((style) => childrenOf(style, "style:map"));
  return (maps.find((own) => own.length > 0) ?? []).flatMap(({ attributes }) => {
    const stored = attributes["style:apply-style-name"];
    const style = styles.findNamed("table-cell", stored)?.attributes["style:display-name"] ?? stored;
    return (
      readRule(conditionAt(attributes["style:condition"] ?? "", attributes["style:base-cell-address"], area), {
        style,
      }) ?? []
    );
  });
}

/** Conditions can apply only named styles, so any other format gets one, named after what it is. */
function namedStyleFor(book: Workbook, format: CellFormat): { stored: string; shownAs: string } {
  const isNamed = Object.keys(format).join() === "style" && format.style;
  const shownAs = isNamed || `Condition ${crc32(JSON.stringify(Object.entries(format).sort())).toString(16)}`;
  const isKnown = isNamed || book.styles.named("table-cell").has(shownAs);
  return { stored: isKnown ? book.styles.namedCellStyle(shownAs) : defineStyle(book, shownAs, format), shownAs };
}

/** Takes an area out of LibreOffice's list, and gives it `rules` there instead. */
function setListed({ grid, area }: OnArea, rules: readonly Markup[], covered: readonly Area[] = [area]): void {
  for (const entry of grid.element.child(LIST)?.children() ?? []) {
    if (!areasOf(entry).some((each) => overlap(each, area))) continue;
    const rest = areasOf(entry).flatMap((each) => subtract(each, area));
    if (rest.length > 0) entry.setRaw(RANGES, rest.map((each) => storedAddress({ grid, area: each })).join(" "));
    else entry.remove();
  }
  const ranges = covered.map((each) => storedAddress({ grid, area: each })).join(" ");
  if (rules.length > 0)
    grid.element.ensure(LIST).add(markup("calcext:conditional-format", { [RANGES]: ranges }, rules));
  if (grid.element.child(LIST)?.children().length === 0) grid.element.child(LIST)?.remove();
}

export function setConditionalFormats(where: OnArea, rules: readonly ConditionalFormat[]): void {
  const { book, grid, area } = where;
  if (!Array.isArray(rules))
    throw new OdfError("invalid-value", `conditional formats must be an array, not ${shown(rules)}`);
  const isListed = hasLists(book);
  const checked = rules.map((rule: ConditionalFormat) => {
    if (
      "xml" in
      checkOptions("a conditional format", rule, ["operator", "value", "to", "formula", "format", "xml"] as never[])
    ) {
      if (!isListed)
        throw new OdfError("unsupported", "a rule of LibreOffice's own can be set only in a file that has some");
      return { own: parseMarkup((rule as { xml: string }).xml, CUSTOMARY, "the rule") };
    }
    const test = rule as Exclude<ConditionalFormat, { xml: string }>;
    cellFormatter(book.styles, test.format);
    const spell = (subject: string, call: string): string =>
      "formula" in test
        ? `${call}(${expressionOf(test.formula)})`
        : writeComparison(test, subject, book.styles.values.nullDate);
    return { format: test.format, standard: spell("cell-content", "is-true-formula"), short: spell("", "formula-is") };
  });
  const base = storedAddress({ grid, area: cellArea(area.row, area.column) });
  const [maps, listed]: [Markup[], Markup[]] = [[], []];
  for (const { own, format, standard, short } of checked) {
    const names = format && namedStyleFor(book, format);
    if (names)
      maps.push(
        markup("style:map", {
          "style:condition": `of:${standard}`,
          "style:apply-style-name": names.stored,
          "style:base-cell-address": base,
        }),
      );
    listed.push(
      own ??
        markup("calcext:condition", {
          "calcext:apply-style-name": names?.shownAs,
          "calcext:value": short,
          "calcext:base-cell-address": base,
        }),
    );
  }
  const withMaps = (style: Markup): Markup => ({
    ...style,
    children: [...childrenOf(style).filter(({ name }) => name !== "style:map"), ...maps],
  });
  const isUnchanged = (name: string | undefined): boolean =>
    maps.length === 0 && childrenOf(book.styles.findAutomatic("table-cell", name), "style:map").length === 0;
  restyle(where, (name) => (isUnchanged(name) ? name : book.styles.derive("table-cell", name, withMaps)), false);
  if (isListed) setListed(where, listed);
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
  setListed(to, []);
  for (const { rules, covered } of copies) setListed({ ...to, area: { ...to.area, rowCount: 0 } }, rules, covered);
}
