/** The comparisons that validations and conditional formats share, and their stored syntax (part 3, section 19.600). */

import type { Position } from "@odfsmith/formula";
import { mapFormula, scan, toStoredFormula, translating } from "@odfsmith/formula";
import { OdfError, shown } from "@odfsmith/xml";
import { checkWord } from "../core/options.js";
import { type CellInput, toValue } from "../core/value.js";
import { readAddress } from "../sheet/place.js";
import { serialOf } from "../styles/number-format/display.js";

const OPERATORS = ["=", "!=", "<", "<=", ">", ">=", "between", "not between"] as const;

/** A value, or a formula whose relative references count from the first cell of the range. */
export type Operand = NonNullable<CellInput> | { readonly formula: string };

/** A test of a cell's value against one operand, or against a range of two. */
export interface Comparison {
  readonly operator: (typeof OPERATORS)[number];
  readonly value: Operand;
  /** The upper end, for "between" and "not between". */
  readonly to?: Operand;
}

/** A formula as a condition holds it: in stored syntax, without its prefix and "=". */
export function expressionOf(formula: string): string {
  return toStoredFormula(formula).replace(/^\w+:=/, "");
}

/** Text is quoted, and a date or time becomes a number of days from `nullDate`. Throws if there is no value. */
export function writeOperand(operand: Operand | undefined, nullDate: number): string {
  if (typeof operand === "object" && operand !== null && "formula" in operand) return expressionOf(operand.formula);
  const value = operand === undefined ? null : toValue(operand, {});
  if (typeof value === "string") return `"${value.replaceAll('"', '""')}"`;
  const serial = serialOf(value, nullDate);
  if (serial === undefined) throw new OdfError("invalid-value", `${shown(operand)} cannot be compared with`);
  return String(serial);
}

/** Whatever is not a string or number literal is read as a formula. */
export function readOperand(text: string): string | number | { formula: string } {
  const trimmed = text.trim();
  if (/^"(?:[^"]|"")*"$/.test(trimmed)) return trimmed.slice(1, -1).replaceAll('""', '"');
  return /^-?[\d.]+(e[+-]?\d+)?$/i.test(trimmed) ? Number(trimmed) : { formula: `of:=${trimmed}` };
}

/** `subject` is "cell-content" or "cell-content-text-length"; without one, it is LibreOffice's own short syntax. */
export function writeComparison({ operator, value, to }: Comparison, subject: string, nullDate: number): string {
  const isRange = checkWord("operator", operator, OPERATORS).endsWith("between");
  if (isRange !== (to !== undefined)) {
    throw new OdfError(
      "invalid-argument",
      '"to" goes with the operators "between" and "not between", and only with them',
    );
  }

  const first = writeOperand(value, nullDate);
  if (!isRange) return subject ? `${subject}()${operator}${first}` : `${operator}${first}`;
  const call = `${operator.replace(" ", "-")}(${first},${writeOperand(to, nullDate)})`;
  return subject ? `${subject}-is-${call}` : call;
}

/** Splits at the separators that are outside all brackets and quotes. */
export function splitArguments(text: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const token of scan(text, "open")) {
    if (token.kind === "symbol" && "({".includes(token.text)) depth++;
    if (token.kind === "symbol" && ")}".includes(token.text)) depth--;
    if (depth === 0 && token.text === separator) parts.push("");
    else parts[parts.length - 1] += token.text;
  }
  return parts;
}

/** Reads the standard's syntax and LibreOffice's short one. Undefined for any other condition. */
export function readComparison(text: string): Comparison | undefined {
  const [, not, range] = /^(?:cell-content(?:-text-length)?-is-)?(not-)?between\((.*)\)$/s.exec(text) ?? [];
  if (range !== undefined) {
    const [value = "", to = ""] = splitArguments(range, ",");
    return { operator: not ? "not between" : "between", value: readOperand(value), to: readOperand(to) };
  }

  const [, sign, operand = ""] = /^(?:cell-content(?:-text-length)?\(\))?\s*(<=|>=|!=|<>|[<>=])(.*)$/s.exec(text) ?? [];
  const operator = OPERATORS.find((each) => each === sign?.replace("<>", "!="));
  return operator && { operator, value: readOperand(operand) };
}

/** A stored condition without its prefix, and with its relative references as they are for the cell `at`. */
export function conditionAt(stored: string, base: string | undefined, at: Position): string {
  const from = readAddress(base)?.area ?? at;
  return mapFormula(stored, translating({ row: at.row - from.row, column: at.column - from.column }))
    .replace(/^[\w.-]+:/, "")
    .trim();
}
