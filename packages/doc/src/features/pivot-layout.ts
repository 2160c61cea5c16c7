/** The cells of a pivot table, laid out as LibreOffice lays them out when it refreshes one. */

import type { CellValue } from "../core/value.js";
import { serialOf } from "../styles/number-format/display.js";

/** The functions of a pivot table. Each gets the numbers among a group's cells, and how many cells are not empty. */
export const AGGREGATES = {
  sum: (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0),
  count: (_: number[], count: number) => count,
  average: (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length,
  min: (numbers: number[]) => numbers.reduce((least, number) => Math.min(least, number), numbers[0] ?? 0),
  max: (numbers: number[]) => numbers.reduce((most, number) => Math.max(most, number), numbers[0] ?? 0),
};

/** The name of a function, as the file stores it. */
export type Aggregate = keyof typeof AGGREGATES;

/** The fields of a pivot table, checked, and with the defaults filled in. */
export interface PivotFields {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly values: readonly { readonly field: string; readonly function: Aggregate }[];
}

/** One source row, by field. */
export type PivotRecord = ReadonlyMap<string, CellValue>;

const EMPTY = "(empty)";
const TOTAL = "Total Result";
/** In place of a key, for the totals. */
const ALL = "*";

/** Equal numbers are one member whatever their types and spellings, and so are texts that differ only in case. */
const keyOfMember = (value: CellValue): CellValue =>
  typeof value === "string" ? value.toUpperCase().toLowerCase().replaceAll("ς", "σ") : (serialOf(value) ?? value);
const keyOf = (values: readonly CellValue[]): string => JSON.stringify(values.map(keyOfMember));
const valuesOf = (record: PivotRecord, fields: readonly string[]): CellValue[] =>
  fields.map((field) => record.get(field) ?? null);
const blank = (count: number): CellValue[] => new Array(count).fill(null);

/** Numbers, then text, then what is empty. */
function compare(a: CellValue, b: CellValue): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const first = serialOf(a);
  const second = serialOf(b);
  if (first !== undefined && second !== undefined) return first - second;
  if (first !== undefined) return -1;
  if (second !== undefined) return 1;
  return keyOf([a]).localeCompare(keyOf([b]), "en");
}

/** The combinations of members that occur, in order. Each is spelled as in the first record that has it. */
function membersOf(records: readonly PivotRecord[], fields: readonly string[]): CellValue[][] {
  const found = new Map<string, CellValue[]>();
  for (const record of records.toReversed()) {
    const values = valuesOf(record, fields);
    found.set(keyOf(values), values);
  }
  return [...found.values()].sort(
    (a, b) => a.map((value, index) => compare(value, b[index] ?? null)).find(Boolean) ?? 0,
  );
}

/** The labels of a combination: only those that differ from the one before are written. */
function labelsOf(all: readonly CellValue[][], index: number): CellValue[] {
  const own = all[index] ?? [];
  const previous = all[index - 1];
  return own.map((value, level) => {
    const isRepeated = previous && keyOf(previous.slice(0, level + 1)) === keyOf(own.slice(0, level + 1));
    return isRepeated ? null : (value ?? EMPTY);
  });
}

/** The records behind each cell of the result, by the keys of its row and column. Either may be `ALL`. */
function groupsOf(records: readonly PivotRecord[], { rows, columns }: PivotFields): Map<string, PivotRecord[]> {
  const groups = new Map<string, PivotRecord[]>();
  for (const record of records) {
    const down = keyOf(valuesOf(record, rows));
    const across = keyOf(valuesOf(record, columns));
    for (const key of [`${down} ${across}`, `${down} ${ALL}`, `${ALL} ${across}`, `${ALL} ${ALL}`]) {
      const group = groups.get(key);
      if (group) group.push(record);
      else groups.set(key, [record]);
    }
  }
  return groups;
}

function aggregate(group: readonly PivotRecord[], field: string, name: Aggregate): CellValue {
  const cells = group.map((record) => record.get(field) ?? null).filter((value) => value !== null);
  if (cells.length === 0) return null;

  const error = cells.find((value) => typeof value === "object" && value.type === "error");
  if (error && name !== "count") return error;

  const numbers = cells.flatMap((value) => serialOf(value) ?? []);
  const result = AGGREGATES[name](numbers, cells.length);
  return Number.isFinite(result) ? result : { type: "error", value: "#DIV/0!" };
}

/** The rows above the results. `across` has the combinations of the column fields' members. */
function headingsOf({ rows, columns, values }: PivotFields, across: readonly CellValue[][]): CellValue[][] {
  const captions = values.map(
    ({ field, function: name }) => `${name.charAt(0).toUpperCase()}${name.slice(1)} - ${field}`,
  );
  // Several values stand side by side, like the members of one more column field.
  const isMultiple = values.length > 1;
  const levels = isMultiple ? [...columns, "Data"] : columns;
  if (levels.length === 0) return [[...rows, ...captions]];

  const top = [isMultiple ? null : (captions[0] ?? null), ...blank(rows.length - 1), ...levels];
  const totals = isMultiple ? captions.map((caption) => `Total ${caption}`) : [TOTAL];
  const lines = levels.map((_, level) => {
    const line: CellValue[] = level === levels.length - 1 ? [...rows] : blank(rows.length);
    for (const index of across.keys()) {
      if (level < columns.length) line.push(labelsOf(across, index)[level] ?? null, ...blank(values.length - 1));
      else line.push(...captions);
    }
    if (level === 0 && columns.length > 0) line.push(...totals);
    return line;
  });
  return [top, ...lines];
}

/** The headings, a row for each combination of the row fields' members, and the totals. Rows may differ in length. */
export function layOutPivot(records: readonly PivotRecord[], fields: PivotFields): CellValue[][] {
  const { rows, columns, values } = fields;
  const groups = groupsOf(records, fields);
  const down = membersOf(records, rows);
  const across = membersOf(records, columns);
  const columnKeys = across.map(keyOf);
  if (columns.length > 0) columnKeys.push(ALL);

  const resultsIn = (rowKey: string): CellValue[] =>
    columnKeys.flatMap((columnKey) => {
      const group = groups.get(`${rowKey} ${columnKey}`) ?? [];
      return values.map((value) => aggregate(group, value.field, value.function));
    });
  return [
    ...headingsOf(fields, across),
    ...down.map((members, index) => [...labelsOf(down, index), ...resultsIn(keyOf(members))]),
    [TOTAL, ...blank(rows.length - 1), ...resultsIn(ALL)],
  ];
}
