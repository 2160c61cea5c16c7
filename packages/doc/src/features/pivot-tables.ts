import type { OdfElement } from "@odfsmith/dom";
import { childOf, childrenOf, type Markup, markup, OdfError, shown } from "@odfsmith/xml";
import {
  type Area,
  addressOf,
  addressOfArea,
  cellArea,
  checkIndex,
  overlap,
  parseAddress,
  SHEET_SIZE,
} from "../core/address.js";
import { checkOptions, checkWord } from "../core/options.js";
import { checkText } from "../core/value.js";
import { sameName } from "../formula/reference.js";
import { type OnSheet, readAddress, resolveRange, storedAddress, userAddress } from "../sheet/place.js";
import { writeArea, writeRows } from "../sheet/write.js";
import { columnByHeading, knownCell } from "./auto-filter.js";
import { formatArea } from "./formatting.js";
import { AGGREGATES, type Aggregate, layOutPivot, type PivotFields } from "./pivot-layout.js";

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

/** The pivot tables whose results are on a sheet, by name. */
export function pivotTablesOf(sheet: OnSheet): Record<string, PivotTable> {
  const entries = allOf(sheet).flatMap((element) => {
    const [target, table] = [targetOf(sheet, element), element.toMarkup()];
    const source = readAddress(childOf(table, "table:source-cell-range")?.attributes["table:cell-range-address"]);
    const fields = (orientation: string): { field: string; function: Aggregate }[] =>
      childrenOf(table, "table:data-pilot-field")
        .filter(
          ({ attributes }) =>
            attributes["table:orientation"] === orientation && attributes["table:is-data-layout-field"] !== "true",
        )
        .map(({ attributes }) => ({
          field: attributes["table:source-field-name"] ?? "",
          function: (attributes["table:function"] ?? "sum").replace("auto", "sum") as Aggregate,
        }));
    const [rows = [], columns] = ["row", "column"].map((orientation) => fields(orientation).map(({ field }) => field));
    const pivot = target && {
      source: source ? userAddress(source.sheet, source.area) : "",
      at: addressOf(target),
      rows,
      columns,
      values: fields("data"),
    };
    return pivot ? [[table.attributes["table:name"] ?? "", pivot]] : [];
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

/** Adds, replaces or, for `null`, removes a pivot table, with its result cells. */
export function setPivotTable(sheet: OnSheet, name: string, pivot: PivotTable | null): void {
  const { book, grid } = sheet;
  grid.checkPresent();
  const old = allOf(sheet).find((each) => each.getRaw("table:name") === checkText(name, {}));
  const before = old && targetOf(sheet, old);
  if (old && !before) throw new OdfError("already-exists", `another sheet has a pivot table ${shown(name)}`);
  const removeOld = (): void => {
    if (before) writeArea(book, grid, before, { value: null });
    if (before) formatArea({ ...sheet, area: before }, { bold: null });
    old?.remove();
  };
  if (pivot === null) {
    if (!old) throw new OdfError("not-found", `there is no pivot table ${shown(name)}`);
    removeOld();
    if (allOf(sheet).length === 0) book.body.child(CONTAINER)?.remove();
    return;
  }

  const fields = checkFields(checkOptions("a pivot table", pivot, ["source", "at", "rows", "columns", "values"]));
  const source = resolveRange(book, pivot.source, grid);
  const rowCount = source.area.rowCount < SHEET_SIZE.row ? source.area.rowCount : source.grid.extent.rowCount;
  const used = [...fields.rows, ...fields.columns, ...fields.values.map(({ field }) => field)].map(
    (field) => [field, columnByHeading(source, source.area, field, false)] as const,
  );
  const records = Array.from(
    { length: rowCount - 1 },
    (_, index) =>
      new Map(used.map(([field, column]) => [field, knownCell(source, source.area.row + 1 + index, column).value])),
  );
  const cells = layOutPivot(records, fields);
  const area = {
    ...parseAddress(pivot.at),
    rowCount: cells.length,
    columnCount: cells.reduce((most, line) => Math.max(most, line.length), 0),
  };
  checkIndex("column", area.column + area.columnCount - 1);
  const isTaken = (each: Area): boolean =>
    !(before && overlap(before, each)) && grid.read(each.row, each.column)?.isEmpty === false;
  const taken = [...grid.stretchesOf(area)].find(isTaken) ?? (source.grid === grid && overlap(source.area, area));
  if (taken)
    throw new OdfError(
      "invalid-argument",
      `the pivot table needs ${addressOfArea(area)}, but ${addressOf(taken)} is in use`,
    );

  removeOld();
  writeRows(
    book,
    grid,
    area,
    cells.map((line) => line.map((value) => (value === null ? undefined : { value }))),
  );
  const headingRows = cells.findIndex((line) => line[0] === fields.rows[0]) + 1;
  for (const bold of [{ rowCount: headingRows }, { row: area.row + area.rowCount - 1, rowCount: 1 }])
    formatArea({ ...sheet, area: { ...area, ...bold } }, { bold: true });
  const buttons = [
    ...fields.rows.map((_, index) => cellArea(area.row + headingRows - 1, area.column + index)),
    ...fields.columns.map((_, index) => cellArea(area.row, area.column + fields.rows.length + index)),
  ];
  const attributes = {
    "table:name": name,
    [TARGET]: storedAddress({ grid, area }),
    "table:buttons": buttons.map((button) => storedAddress({ grid, area: button })).join(" "),
    "table:show-filter-button": false,
  };
  const from = markup("table:source-cell-range", {
    "table:cell-range-address": storedAddress({ grid: source.grid, area: { ...source.area, rowCount } }),
  });
  book.body.ensure(CONTAINER).add(markup("table:data-pilot-table", attributes, [from, ...fieldElements(fields)]));
}
