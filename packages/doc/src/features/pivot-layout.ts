/** The cells of a pivot table, laid out as LibreOffice lays them out when it refreshes one. */

import type { CellValue } from "../core/value.js";
import { serialOf } from "../styles/number-format/display.js";

export const AGGREGATES = {
  sum: (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0),
  count: (_: number[], count: number) => count,
  average: (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length,
  min: (numbers: number[]) => numbers.reduce((least, number) => Math.min(least, number), numbers[0] ?? 0),
  max: (numbers: number[]) => numbers.reduce((most, number) => Math.max(most, number), numbers[0] ?? 0),
};

export type Aggregate = keyof typeof AGGREGATES;

export interface PivotFields {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly values: readonly { readonly field: string; readonly function: Aggregate }[];
}

/** One source row, by field. */
export type PivotRecord = ReadonlyMap<string, CellValue>;

const EMPTY = "(empty)";
const TOTAL = "Total Result";
const keyOf = (values: readonly CellValue[]): string =>
  JSON.stringify(values.map((value) => (typeof value === "string" ? value.toLowerCase() : value)));

/** Numbers, then text, then what is empty. */
function compare(a: CellValue, b: CellValue): number {
  const rank = (value: CellValue): number => (value === null ? 2 : serialOf(value) === undefined ? 1 : 0);
  return (
    rank(a) - rank(b) ||
    (rank(a) === 0 ? (serialOf(a) ?? 0) - (serialOf(b) ?? 0) : keyOf([a]).localeCompare(keyOf([b]), "en"))
  );
}

/** The combinations of members that occur, in order. Text that differs only in case is one member. */
function membersOf(records: readonly PivotRecord[], fields: readonly string[]): CellValue[][] {
  const found = new Map<string, CellValue[]>();
  for (const record of records.toReversed()) {
    const values = fields.map((field) => record.get(field) ?? null);
    found.set(keyOf(values), values);
  }
  return [...found.values()].sort(
    (a, b) => a.map((value, index) => compare(value, b[index] ?? null)).find(Boolean) ?? 0,
  );
}

/** The labels of a combination: only those that differ from the one before are written. */
function labelsOf(all: readonly CellValue[][], index: number): CellValue[] {
  const [own = [], previous] = [all[index], all[index - 1]];
  return own.map((value, level) =>
    previous && keyOf(previous.slice(0, level + 1)) === keyOf(own.slice(0, level + 1)) ? null : (value ?? EMPTY),
  );
}

export function layOutPivot(records: readonly PivotRecord[], { rows, columns, values }: PivotFields): CellValue[][] {
  const groups = new Map<string, PivotRecord[]>();
  for (const record of records) {
    const [down, across] = [rows, columns].map((fields) => keyOf(fields.map((field) => record.get(field) ?? null)));
    for (const key of [`${down} ${across}`, `${down} *`, `* ${across}`, "* *"])
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        ?.push(record);
  }
  const results = (down: string, across: string): CellValue[] =>
    values.map(({ field, function: name }) => {
      const cells = (groups.get(`${down} ${across}`) ?? [])
        .map((record) => record.get(field) ?? null)
        .filter((value) => value !== null);
      const result = AGGREGATES[name](
        cells.flatMap((value) => serialOf(value) ?? []),
        cells.length,
      );
      return cells.length === 0 ? null : Number.isFinite(result) ? result : { type: "error", value: "#DIV/0!" };
    });

  const captions = values.map(
    ({ field, function: name }) => `${name.charAt(0).toUpperCase()}${name.slice(1)} - ${field}`,
  );
  const [down, across] = [membersOf(records, rows), membersOf(records, columns)];
  const isMultiple = values.length > 1;
  const blank = (count: number): CellValue[] => new Array(count).fill(null);
  const levels = [...columns, ...(isMultiple ? ["Data"] : [])];
  const totals = columns.length === 0 ? [] : isMultiple ? captions.map((caption) => `Total ${caption}`) : [TOTAL];
  const headings = levels.map((_, level): CellValue[] => [
    ...(level === levels.length - 1 ? rows : blank(rows.length)),
    ...across.flatMap((_, index) =>
      level < columns.length ? [labelsOf(across, index)[level] ?? null, ...blank(values.length - 1)] : captions,
    ),
    ...(level === 0 ? totals : []),
  ]);
  const top =
    levels.length === 0
      ? [...rows, ...captions]
      : [isMultiple ? null : (captions[0] ?? null), ...blank(rows.length - 1), ...levels];
  const line = (labels: CellValue[], key: string): CellValue[] => [
    ...labels,
    ...across.flatMap((members) => results(key, keyOf(members))),
    ...(columns.length > 0 ? results(key, "*") : []),
  ];
  return [
    top,
    ...headings,
    ...down.map((members, index) => line(labelsOf(down, index), keyOf(members))),
    line([TOTAL, ...blank(rows.length - 1)], "*"),
  ];
}
