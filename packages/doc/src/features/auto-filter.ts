import type { OdfElement } from "@odfsmith/dom";
import { childOf, childrenOf, elementsIn, type Markup, markup, OdfError, shown, withAttributes } from "@odfsmith/xml";
import { type Area, addressOfArea, columnName, parseArea, SHEET_SIZE } from "../core/address.js";
import { checkOptions, checkWord } from "../core/options.js";
import { type CellInput, type CellValue, toValue } from "../core/value.js";
import { sameName } from "../formula/reference.js";
import { editTags, visibilityWillChange } from "../sheet/bands.js";
import { type OnSheet, readAddress, storedAddress } from "../sheet/place.js";
import { serialOf } from "../styles/number-format/display.js";

/** By operator: whether a cell passes, given how it compares with the value, and both as lower-case text. */
const TESTS = {
  "=": (order: number) => order === 0,
  "!=": (order: number) => order !== 0,
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
  contains: (_: number, text: string, part: string) => text.includes(part),
  "!contains": (_: number, text: string, part: string) => !text.includes(part),
  begins: (_: number, text: string, part: string) => text.startsWith(part),
  ends: (_: number, text: string, part: string) => text.endsWith(part),
  empty: (_: number, text: string) => text === "",
  "!empty": (_: number, text: string) => text !== "",
};

/** `column` is a heading in the range's first row, or a column's letters. Text is compared in any case. */
export type FilterCondition = { readonly column: string } & (
  | { readonly operator: keyof typeof TESTS; readonly value?: CellInput }
  /** Any of these, as the cells show them. */
  | { readonly values: readonly (string | number)[] }
);

/** The filter buttons on a table, with the conditions that are set. */
export interface AutoFilter {
  /** With the headings in its first row. */
  readonly range: string;
  /** Rows that fail any of these are hidden. */
  readonly where?: readonly FilterCondition[];
  /** Whether a row needs to pass only one. */
  readonly matchAny?: boolean;
}

const RANGE = "table:target-range-address";

function findRange({ book, grid }: OnSheet): OdfElement | undefined {
  const isOwn = (each: OdfElement): boolean => sameName(readAddress(each.getRaw(RANGE))?.sheet ?? "", grid.name);
  return book.body
    .child("table:database-ranges")
    ?.children()
    .find((each) => isOwn(each) && each.getRaw("table:display-filter-buttons") === "true");
}

export function autoFilterOf(sheet: OnSheet): AutoFilter | null {
  const element = findRange(sheet)?.toMarkup();
  const area = readAddress(element?.attributes[RANGE])?.area;
  if (!element || !area) return null;
  const filter = childOf(element, "table:filter");
  const conditions = [...(filter ? elementsIn(filter) : [])].filter(({ name }) => name === "table:filter-condition");
  const where = conditions.map((condition): FilterCondition => {
    const {
      "table:field-number": field,
      "table:operator": operator = "=",
      "table:value": value = "",
      "table:data-type": type,
    } = condition.attributes;
    const column = columnName(area.column + (Number(field) || 0));
    const values = childrenOf(condition).map(({ attributes }) => attributes["table:value"] ?? "");
    if (values.length > 0) return { column, values };
    return {
      column,
      operator: operator as "=",
      // LibreOffice 7.4 saves a condition on a number that it has loaded without the number.
      ...(!operator.endsWith("empty") &&
        (value !== "" || type !== "number") && { value: type === "number" ? Number(value) : value }),
    };
  });
  return { range: addressOfArea(area), where, ...(childOf(filter, "table:filter-or") && { matchAny: true }) };
}

/** The index of the column of `area` that has a heading, or else that has the letters. */
export function columnByHeading({ grid }: OnSheet, area: Area, wanted: string, orLetters: boolean): number {
  const columns = Array.from(
    { length: Math.min(area.columnCount, grid.extent.columnCount) },
    (_, index) => area.column + index,
  );
  const headings = columns.map((column) => grid.read(area.row, column, true)?.text ?? "");
  const isLetters = orLetters && /^[A-Z]{1,2}$/.test(wanted) && columns.some((column) => columnName(column) === wanted);
  const found = columns[headings.indexOf(wanted)] ?? (isLetters ? parseArea(`${wanted}1`).column : undefined);
  if (found !== undefined) return found;
  throw new OdfError(
    "not-found",
    `there is no column ${shown(wanted)} in ${addressOfArea(area)}; the headings are ${headings.map(shown).join(", ")}`,
  );
}

/** A cell's value and text. A formula without a result cannot be filtered or summed, so it is refused. */
export function knownCell({ grid }: OnSheet, row: number, column: number): { value: CellValue; text: string } {
  const { value = null, formula = null, text = "" } = grid.read(row, column, true) ?? {};
  if (value !== null || formula === null) return { value, text };
  throw new OdfError(
    "unsupported",
    `${grid.place({ row, column })} has a formula without a result; open and save the file in an office suite first`,
  );
}

function prepareCondition(
  sheet: OnSheet,
  area: Area,
  condition: FilterCondition,
): { element: Markup; passes(row: number): boolean } {
  checkOptions("a filter condition", condition, ["column", "operator", "value", "values"] as "column"[]);
  const column = columnByHeading(sheet, area, condition.column, true);
  const { nullDate } = sheet.book.styles.values;
  const element = (operator: string, value: string | number, items: Markup[] = []): Markup =>
    markup(
      "table:filter-condition",
      {
        "table:field-number": column - area.column,
        "table:value": value,
        "table:operator": operator,
        "table:data-type": typeof value === "number" ? "number" : undefined,
      },
      items,
    );
  if ("values" in condition) {
    const texts = Array.isArray(condition.values) ? condition.values.map((value) => String(toValue(value, {}))) : [];
    if (texts[0] === undefined)
      throw new OdfError("invalid-value", "a filter needs at least one of the values to show");
    const wanted = new Set(texts.map((text) => text.toLowerCase()));
    const items = texts.map((text) => markup("table:filter-set-item", { "table:value": text }));
    return {
      element: element("=", texts[0], items),
      passes: (row) => wanted.has(knownCell(sheet, row, column).text.toLowerCase()),
    };
  }
  const operator = checkWord("operator", condition.operator, Object.keys(TESTS) as (keyof typeof TESTS)[]);
  const given = operator.endsWith("empty") ? "" : toValue(condition.value as CellInput, {});
  const value =
    typeof given === "string" || /^!?[a-z]/.test(operator) ? String(given) : (serialOf(given, nullDate) ?? "");
  return {
    element: element(operator, value),
    passes(row) {
      const cell = knownCell(sheet, row, column);
      const [text, part] = [cell.text.toLowerCase(), String(value).toLowerCase()];
      const order =
        typeof value === "number"
          ? (serialOf(cell.value, nullDate) ?? Number.NaN) - value
          : text.localeCompare(part, "en");
      return TESTS[operator](order, text, part);
    },
  };
}

function setFiltered(sheet: OnSheet, first: number, count: number, isFiltered: boolean): void {
  const visibility = (tag: Markup): string | undefined =>
    isFiltered ? "filter" : tag.attributes["table:visibility"]?.replace(/^filter$/, "") || undefined;
  const isNeeded =
    isFiltered ||
    sheet.grid.rows.within(first, count).some(({ tag }) => tag.attributes["table:visibility"] === "filter");
  if (isNeeded)
    editTags({ ...sheet, axis: "row", first, count }, (tag) =>
      withAttributes(tag, { "table:visibility": visibility(tag) }),
    );
}

/** Office suites do not filter when they open a file, so the rows are hidden here. */
export function setAutoFilter(sheet: OnSheet, filter: AutoFilter | null): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const {
    range,
    where = [],
    matchAny,
  } = filter === null ? { range: undefined } : checkOptions("an autofilter", filter, ["range", "where", "matchAny"]);
  const given = filter === null ? undefined : parseArea(range ?? "");
  const area = given && {
    ...given,
    rowCount: given.rowCount < SHEET_SIZE.row ? given.rowCount : Math.max(grid.extent.rowCount, 1),
  };
  const conditions = area ? where.map((condition) => prepareCondition(sheet, area, condition)) : [];
  const hidden: [first: number, count: number][] = [];
  for (let row = (area?.row ?? 0) + 1; area && conditions.length > 0 && row < area.row + area.rowCount; row++) {
    if (conditions[matchAny ? "some" : "every"](({ passes }) => passes(row))) continue;
    const last = hidden.at(-1);
    if (last && last[0] + last[1] === row) last[1]++;
    else hidden.push([row, 1]);
  }

  const old = findRange(sheet);
  const before = readAddress(old?.getRaw(RANGE))?.area;
  visibilityWillChange(sheet);
  if (before) setFiltered(sheet, before.row, before.rowCount, false);
  for (const [first, count] of hidden) setFiltered(sheet, first, count, true);
  old?.child("table:filter")?.remove();
  // A range with a name of its own may be used by formulas, so it stays.
  if (old?.getRaw("table:name")?.startsWith("__Anonymous")) old.remove();
  else old?.setRaw("table:display-filter-buttons", undefined);
  if (!area) return;
  const container: OdfElement = book.body.ensure("table:database-ranges");
  let number = book.grids.indexOf(grid);
  while (container.children().some((each) => each.getRaw("table:name") === `__Anonymous_Sheet_DB__${number}`)) number++;
  const tests = markup(
    matchAny ? "table:filter-or" : "table:filter-and",
    {},
    conditions.map(({ element }) => element),
  );
  const attributes = {
    "table:name": `__Anonymous_Sheet_DB__${number}`,
    [RANGE]: storedAddress({ grid, area }),
    "table:display-filter-buttons": true,
  };
  container.add(
    markup("table:database-range", attributes, [conditions.length > 0 && markup("table:filter", {}, [tests])]),
  );
}
