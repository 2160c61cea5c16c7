/** From CSV fields to values. What could be read in two ways is settled by the rest of the file, or refused. */
import type { CellValue } from "@odfsmith/doc";
import { OdfError, shown } from "@odfsmith/xml";
import { DATES, type Notation, NUMBERS, respelled } from "./notations.js";
import type { Table } from "./table.js";

/** The flags of `odf import` that say how to read the fields. */
export interface ValueOptions {
  readonly decimal?: "." | ",";
  readonly dateOrder?: "dmy" | "mdy";
  /** Takes every field for text. */
  readonly text?: boolean;
}

/** Gives undefined for a field that is not of its kind. `column` counts from 0, and `line` is for errors. */
type Reader = (field: string, column: number, line: number) => CellValue | undefined;

/** By column: the conventions of those fields that can be read in one way only. A column without any has no set. */
function evidenceIn({ lines }: Table, notation: Notation): Set<string>[] {
  const byColumn: Set<string>[] = [];
  for (const { fields } of lines) {
    for (const [column, field] of fields.entries()) {
      if (!/\d[-.,/]\d/.test(field)) continue;
      const text = respelled(field);
      const [fitting, other] = notation.conventions.filter((each) => notation.read(text, each) !== undefined);
      if (fitting === undefined || other !== undefined) continue;
      byColumn[column] ??= new Set();
      byColumn[column].add(fitting);
    }
  }
  return byColumn;
}

/**
 * Reads an ambiguous field as the rest of its column is written, or else as the rest of the file is. Where nothing
 * tells, `fallback` holds for a field without a comma. It throws for any other, and where the evidence is mixed.
 */
function inferringReader(notation: Notation, table: Table, name: string, fallback?: string): Reader {
  const byColumn = evidenceIn(table, notation);
  const inFile = new Set(byColumn.flatMap((found) => [...found]));

  const conventionFor = (field: string, column: number): string | undefined => {
    const evidence = byColumn[column] ?? inFile;
    if (evidence.size === 0) return field.includes(",") ? undefined : fallback;
    return evidence.size === 1 ? [...evidence][0] : undefined;
  };

  return (field, column, line) => {
    const [a, b] = notation.conventions.map((convention) => notation.read(field, convention));
    const isAmbiguous = a !== undefined && b !== undefined && JSON.stringify(a) !== JSON.stringify(b);
    if (!isAmbiguous) return a ?? b;

    const convention = conventionFor(field, column);
    if (!convention) throw new OdfError("invalid-value", `${name}:${line}: ${shown(field)} ${notation.advice}`);
    return notation.read(field, convention);
  };
}

function durationIn(field: string): CellValue | undefined {
  const [, sign, hours, minutes, seconds] = /^(-?)(\d{1,4}):([0-5]\d):([0-5]\d)$/.exec(field) ?? [];
  return hours ? { type: "time", value: `${sign}PT${hours}H${minutes}M${seconds}S` } : undefined;
}

const asText = (field: string): string => field.replace(/\r\n?/g, "\n");

/** The rows of values, with null for an empty field. Throws for a field that stays ambiguous, naming `name` and line. */
export function toValues(table: Table, name: string, { decimal, dateOrder, text }: ValueOptions): CellValue[][] {
  if (text) return table.lines.map(({ fields }) => fields.map((field) => asText(field) || null));

  // Where commas part the fields, a point is the likely decimal mark.
  const likelyDecimal = table.delimiter === "," ? "." : undefined;
  const readNumber: Reader = decimal
    ? (field) => NUMBERS.read(field, decimal)
    : inferringReader(NUMBERS, table, name, likelyDecimal);
  const readDate: Reader = dateOrder ? (field) => DATES.read(field, dateOrder) : inferringReader(DATES, table, name);

  const valueIn = (field: string, column: number, line: number): CellValue => {
    const tidy = respelled(field);
    if (tidy === "") return null;
    if (/^(true|false)$/i.test(tidy)) return tidy.toLowerCase() === "true";
    if (!/\d/.test(tidy)) return asText(field);
    return durationIn(tidy) ?? readNumber(tidy, column, line) ?? readDate(tidy, column, line) ?? asText(field);
  };
  return table.lines.map(({ number, fields }) => fields.map((field, column) => valueIn(field, column, number)));
}
