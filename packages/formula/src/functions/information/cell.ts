/** CELL and INFO (part 4, sections 6.13.3 and 6.13.13). */
import type { Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import type { CellStyle, HostSheet } from "../../evaluator/host.js";
import { CONTEXT, eachReference, optional, TEXT, VALUE } from "../../evaluator/parameters.js";
import { columnName } from "../../syntax/address.js";
import { Range, RangeList } from "../../values/range.js";
import { Errors, type Scalar, Unsure } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import { sheetPrefix } from "../references/addresses.js";

const PREFIXES = { left: "'", justify: "'", center: "^", right: '"', fill: "\\" } as const;
const INFO_CATEGORIES = /^(directory|memavail|memused|numfile|origin|osversion|recalc|release|system|totmem)$/i;

function styleOf({ cells, row, column }: Range, { book }: Context): CellStyle {
  return (book.host.sheets[cells.index] as HostSheet).styleAt(row, column);
}

const absolute = ({ row, column }: Range): string => `$${columnName(column)}$${row + 1}`;

function address(cell: Range, { book, sheet }: Context): string {
  if (cell.cells === sheet) return absolute(cell);
  const isExcel = book.host.hasExcelAddresses();
  return (isExcel ? "" : "$") + sheetPrefix(cell.cells.name, isExcel) + absolute(cell);
}

function typeOf(value: Scalar): string {
  if (value === null) return "b";
  return typeof value === "string" ? "l" : "v";
}

const codeOf = (cell: Range, context: Context): string => styleOf(cell, context).formatCode ?? "General";

/** The sections of a format's code, without what stands in quotes. */
const sectionsOf = (code: string): string[] => code.replace(/"[^"]*"|[\\_*]./g, "").split(";");

const hasNegativeColor = (code: string): boolean => /\[(?:[A-Z]{3,}|COLOR ?\d+)\]/i.test(sectionsOf(code)[1] ?? "");
const hasParentheses = (code: string): boolean => code.replace(/[_*]./g, "").split(";")[0]?.includes("(") ?? false;

function letterOf(section: string, digits: string): string {
  if (/\[\$[^-\]]|\p{Sc}/u.test(section.replace(/\[\$-[^\]]*\]/g, ""))) return "C";
  if (digits.includes("%")) return "P";
  if (/E[+-]/i.test(digits)) return "S";
  return digits.includes(",") ? "," : "F";
}

function formatOf(code: string): string {
  const [section = ""] = sectionsOf(code);
  const digits = section.replace(/\[[^\]]*\]/g, "");
  if (/[DMYHS]/i.test(digits) && !/^BOOLEAN$/i.test(digits))
    throw new Unsure("asks CELL for the format of a date or a time, which office suites name differently");
  const decimals = /\.([0#?]*)/.exec(digits)?.[1]?.length ?? 0;
  const kind = /[0#]/.test(digits) && !digits.includes("/") ? letterOf(section, digits) + decimals : "G";
  return kind + (hasNegativeColor(code) ? "-" : "") + (hasParentheses(code) ? "()" : "");
}

function unknowable(what: string): never {
  throw new Unsure(`asks CELL for ${what}`);
}

const PROPERTIES: Readonly<Record<string, (cell: Range, context: Context) => Scalar>> = {
  ADDRESS: address,
  COL: (cell) => cell.column + 1,
  COLOR: (cell, context) => Number(hasNegativeColor(codeOf(cell, context))),
  CONTENTS: (cell) => cell.at(0, 0) ?? 0,
  COORD: (cell) => `$${columnName(cell.cells.index)}:${absolute(cell)}`,
  FILENAME: () => unknowable("the name of the file, which depends on where it is opened"),
  FORMAT: (cell, context) => formatOf(codeOf(cell, context)),
  PARENTHESES: (cell, context) => Number(hasParentheses(codeOf(cell, context))),
  PREFIX: (cell, context) =>
    typeof cell.at(0, 0) === "string" ? PREFIXES[styleOf(cell, context).alignment ?? "left"] : "",
  PROTECT: (cell, context) => Number(styleOf(cell, context).isProtected),
  ROW: (cell) => cell.row + 1,
  SHEET: (cell) => cell.cells.index + 1,
  TYPE: (cell) => typeOf(cell.at(0, 0)),
  WIDTH: () => unknowable("a width in characters, which depends on the fonts that are installed"),
};

function cell(context: Context, property: string, reference: Value | undefined): Scalar {
  const own = new Range(context.sheet, context.row, context.column, 1, 1);
  const range = reference instanceof RangeList ? reference.ranges[0] : (reference ?? own);
  if (!(range instanceof Range)) return Errors.reference;
  const read = PROPERTIES[property.toUpperCase()];
  if (read) return read(range, context);
  // Office suites also take the words of their own language, such as "Adresse".
  if (context.settings.locale.startsWith("en")) return Errors.argument;
  return unknowable(`"${property}", which is not one of its English words`);
}

function info(category: string): Scalar {
  if (!INFO_CATEGORIES.test(category)) return Errors.argument;
  throw new Unsure("calls INFO, which describes the program and the computer that show the document");
}

/** The functions of this family. */
export const CELL_FUNCTIONS = [
  define("CELL", [CONTEXT, TEXT, optional(eachReference(VALUE))], cell),
  define("INFO", [TEXT], info),
];
