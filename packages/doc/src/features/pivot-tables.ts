import type { OdfElement } from "@odfsmith/dom";
import {
  type Area,
  addressOf,
  addressOfArea,
  cellArea,
  checkIndex,
  overlap,
  parseAddress,
  sameName,
} from "@odfsmith/formula";
import { childOf, childrenOf, type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import { checkOptions, checkWord } from "../core/options.js";
import { type CellValue, checkText } from "../core/value.js";
import { type OnArea, type OnSheet, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import { writeArea, writeRows } from "../sheet/write.js";
import { formatArea } from "./formatting.js";
import { AGGREGATES, type Aggregate, layOutPivot, type PivotFields, type PivotRecord } from "./pivot-layout.js";
import { columnByHeading, knownCell, withinUsedRows } from "./source-data.js";

/** A summary of a range, which an office suite can refresh. */
export interface PivotTable {
  /** Such as "Sales!A1:D99", with the fields' names in its first row. */
  readonly source: string;
  /** The top left cell of the result. */
  readonly at: string;
  /** The fields whose members go down the side. There must be one at least. */
  readonly rows: readonly string[];
  /** The fields whose members go across the top. */
  readonly columns?: readonly string[];
  /** The function is "sum" by default. */
  readonly values: readonly { readonly field: string; readonly function?: Aggregate }[];
}

const TARGET = "table:target-range-address";
const CONTAINER = "table:data-pilot-tables";

const allOf = ({ book }: OnSheet): OdfElement[] => book.body.child(CONTAINER)?.children() ?? [];
const targetOf = (sheet: OnSheet, element: OdfElement): Area | undefined => {
  const target = readAddress(element.getRaw(TARGET));
  return target && sameName(target.sheet, sheet.grid.name) ? target.area : undefined;
};

/** The fields that go one way, without the one that only says where the captions of several values go. */
function fieldsOf(table: Markup, orientation: "row" | "column" | "data"): { field: string; function: Aggregate }[] {
  return childrenOf(table, "table:data-pilot-field")
    .filter(({ attributes }) => attributes["table:orientation"] === orientation)
    .filter(({ attributes }) => attributes["table:is-data-layout-field"] !== "true")
    .map(({ attributes }) => ({
      field: attributes["table:source-field-name"] ?? "",
      function: (attributes["table:function"] ?? "sum").replace("auto", "sum") as Aggregate,
    }));
}

function readPivotTable(table: Markup, target: Area): PivotTable {
  const source = readAddress(childOf(table, "table:source-cell-range")?.attributes["table:cell-range-address"]);
  return {
    source: source ? userAddress(source.sheet, source.area) : "",
    at: addressOf(target),
    rows: fieldsOf(table, "row").map(({ field }) => field),
    columns: fieldsOf(table, "column").map(({ field }) => field),
    values: fieldsOf(table, "data"),
  };
}

/** The pivot tables whose results are on a sheet, by name. */
export function pivotTablesOf(sheet: OnSheet): Record<string, PivotTable> {
  const entries = allOf(sheet).flatMap((element) => {
    const target = targetOf(sheet, element);
    if (!target) return [];
    return [[element.getRaw("table:name") ?? "", readPivotTable(element.toMarkup(), target)]];
  });
  return Object.fromEntries(entries);
}

function fieldElements({ rows, columns, values }: PivotFields): Markup[] {
  const sorted = markup("table:data-pilot-sort-info", { "table:order": "ascending", "table:sort-mode": "name" });
  const field = (name: string, orientation: string, more = {}): Markup =>
    markup("table:data-pilot-field", { "table:source-field-name": name, "table:orientation": orientation, ...more }, [
      markup("table:data-pilot-level", { "table:show-empty": false }, [
        name !== "" && orientation !== "data" && sorted,
      ]),
    ]);
  return [
    ...rows.map((name) => field(name, "row")),
    ...columns.map((name) => field(name, "column")),
    field("", values.length > 1 ? "column" : "hidden", { "table:is-data-layout-field": true }),
    ...values.map((value) => field(value.field, "data", { "table:function": value.function })),
  ];
}

function checkFields({ rows, columns = [], values }: PivotTable): PivotFields {
  if (![rows, columns, values].every(Array.isArray) || rows.length === 0 || values.length === 0) {
    throw new OdfError(
      "invalid-argument",
      "a pivot table needs arrays of rows and values, each with one field at least",
    );
  }
  const twice = [...rows, ...columns].find((name, index, all) => all.indexOf(name) < index);
  if (twice !== undefined) throw new OdfError("invalid-argument", `the field ${shown(twice)} is used twice`);
  const checked = values.map((value) => ({
    field: checkOptions("a value of a pivot table", value, ["field", "function"]).field,
    function: checkWord("function", value.function ?? "sum", Object.keys(AGGREGATES) as Aggregate[]),
  }));
  return { rows, columns, values: checked };
}

/** The rows below the headings, with only the fields that the table uses. */
function readRecords(source: OnArea, rowCount: number, { rows, columns, values }: PivotFields): PivotRecord[] {
  const { area } = source;
  const names = [...rows, ...columns, ...values.map(({ field }) => field)];
  const used = names.map((field) => ({ field, column: columnByHeading(source, area, field) }));
  return Array.from({ length: rowCount - 1 }, (_, index) => {
    const row = area.row + 1 + index;
    return new Map(used.map(({ field, column }) => [field, knownCell(source, row, column).value]));
  });
}

/** The result may cover only empty cells and the result that it replaces, and none of its source. */
function checkRoom({ grid, area }: OnArea, source: OnArea, replaced: Area | undefined): void {
  checkIndex("column", area.column + area.columnCount - 1);
  const isTaken = (each: Area): boolean =>
    !(replaced && overlap(replaced, each)) && grid.read(each.row, each.column)?.isEmpty === false;
  const taken = [...grid.stretchesOf(area)].find(isTaken) ?? (source.grid === grid && overlap(source.area, area));
  if (taken) {
    throw new OdfError(
      "invalid-argument",
      `the pivot table needs ${addressOfArea(area)}, but ${addressOf(taken)} is in use`,
    );
  }
}

/** Writes the cells, with the headings and the totals in bold. */
function writeResult(target: OnArea, cells: readonly CellValue[][], headingRows: number): void {
  const { book, grid, area } = target;
  const entries = cells.map((line) => line.map((value) => (value === null ? undefined : { value })));
  writeRows(book, grid, area, entries);

  const headings = { ...area, rowCount: headingRows };
  const totals = { ...area, row: area.row + area.rowCount - 1, rowCount: 1 };
  formatArea({ ...target, area: headings }, { bold: true });
  formatArea({ ...target, area: totals }, { bold: true });
}

function pivotElement(name: string, fields: PivotFields, source: OnArea, target: OnArea, headingRows: number): Markup {
  const { grid, area } = target;
  const buttons = [
    ...fields.rows.map((_, index) => cellArea(area.row + headingRows - 1, area.column + index)),
    ...fields.columns.map((_, index) => cellArea(area.row, area.column + fields.rows.length + index)),
  ];
  const attributes = {
    "table:name": name,
    [TARGET]: storedAddress(target),
    "table:buttons": buttons.map((button) => storedAddress({ grid, area: button })).join(" "),
    "table:show-filter-button": false,
  };
  const from = markup("table:source-cell-range", { "table:cell-range-address": storedAddress(source) });
  return markup("table:data-pilot-table", attributes, [from, ...fieldElements(fields)]);
}

/** Adds, replaces or, for `null`, removes a pivot table, with its result cells. */
export function setPivotTable(sheet: OnSheet, name: string, pivot: PivotTable | null): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const old = allOf(sheet).find((each) => each.getRaw("table:name") === checkText(name, {}));
  const oldArea = old && targetOf(sheet, old);
  if (old && !oldArea) throw new OdfError("already-exists", `another sheet has a pivot table ${shown(name)}`);
  const removeOld = (): void => {
    if (!old || !oldArea) return;
    writeArea(book, grid, oldArea, { value: null });
    formatArea({ ...sheet, area: oldArea }, { bold: null });
    old.remove();
  };

  if (pivot === null) {
    if (!old) throw new OdfError("not-found", `there is no pivot table ${shown(name)}`);
    removeOld();
    if (allOf(sheet).length === 0) book.body.child(CONTAINER)?.remove();
    return;
  }

  const fields = checkFields(checkOptions("a pivot table", pivot, ["source", "at", "rows", "columns", "values"]));
  const source = resolveRange(book, pivot.source, grid);
  const data = { ...source, area: withinUsedRows(source.grid, source.area) };
  const cells = layOutPivot(readRecords(source, data.area.rowCount, fields), fields);
  const columnCount = cells.reduce((most, line) => Math.max(most, line.length), 0);
  const target = { ...sheet, area: { ...parseAddress(pivot.at), rowCount: cells.length, columnCount } };
  checkRoom(target, source, oldArea);

  removeOld();
  const headingRows = cells.findIndex((line) => line[0] === fields.rows[0]) + 1;
  writeResult(target, cells, headingRows);
  book.body.ensure(CONTAINER).add(pivotElement(name, fields, data, target, headingRows));
}
