/** A formula that is filled down or across is one formula. This finds it without parsing each copy. */
import type { Position } from "./address.js";
import { type ParsedStored, parseStored, type SyntaxFault } from "./parser.js";
import type { Corner } from "./reference.js";
import type { Token } from "./scanner.js";
import type { Expression } from "./tree.js";

/** What all copies of a formula have in common. */
export interface SharedFormula {
  /** The cell of the copy that was parsed. In any other cell, relative references lie as far from that cell. */
  readonly origin: Position;
  readonly root: Expression;
  readonly fault: SyntaxFault | undefined;
  /** Such as "of", or "" if there is none. */
  readonly prefix: string;
}

/** The text of a formula in one column, with a gap for each relative row number. */
interface Stencil {
  readonly formula: SharedFormula;
  /** What it was last asked about, which a caller may ask again for each copy. */
  lastText: string;
  lastRow: number;
  /** One more than the gaps. */
  readonly pieces: readonly string[];
  /** What fills each gap, less the index of the formula's own row. */
  readonly offsets: readonly number[];
}

const ZERO = "0".charCodeAt(0);

/** This runs for every formula cell, so it makes no strings. */
function fits({ pieces, offsets }: Stencil, text: string, row: number): boolean {
  let at = 0;
  for (let index = 0; ; index++) {
    const piece = pieces[index] ?? "";
    if (!text.startsWith(piece, at)) return false;
    at += piece.length;
    const offset = offsets[index];
    if (offset === undefined) return at === text.length;
    let number = 0;
    for (let digit = text.charCodeAt(at) - ZERO; digit >= 0 && digit <= 9; digit = text.charCodeAt(++at) - ZERO)
      number = number * 10 + digit;
    if (number === 0 || number !== row + offset) return false;
  }
}

/** Where a reference's relative row numbers are. None if that is not certain, so that only the very same text fits. */
function rowNumbersIn(token: Token): RegExpExecArray[] | undefined {
  if (token.kind !== "reference") return [];
  const { from, to } = token.reference;
  const rows = [from.row, to?.row].filter((row) => row && !row.isAbsolute);
  const unquoted = token.text.replace(/'[^']*'/g, (name) => "_".repeat(name.length));
  const found = [...unquoted.matchAll(/(?<![$\d])\d+(?=[:\]]|$)/g)];
  const isCertain =
    found.length === rows.length && found.every(([digits], index) => Number(digits) - 1 === rows[index]?.index);
  return isCertain ? found : undefined;
}

function stencilOf(formula: SharedFormula, text: string, tokens: readonly Token[], row: number): Stencil | undefined {
  const pieces: string[] = [];
  const offsets: number[] = [];
  let from = 0;
  for (const token of tokens) {
    const numbers = rowNumbersIn(token);
    if (!numbers) return undefined;
    for (const { 0: digits, index } of numbers) {
      pieces.push(text.slice(from, token.start + index));
      offsets.push(Number(digits) - row);
      from = token.start + index + digits.length;
    }
  }
  pieces.push(text.slice(from));
  return { formula, pieces, offsets, lastText: text, lastRow: row };
}

function relativeCorner(corner: Corner | undefined, at: Position): string {
  if (!corner) return "";
  const axes = (["row", "column"] as const).map((axis) => {
    const coordinate = corner[axis];
    if (!coordinate) return "";
    return coordinate.isAbsolute ? `$${coordinate.index}` : coordinate.index - at[axis];
  });
  return `${corner.sheet?.name ?? ""}\0${axes.join()}`;
}

/** Equal for formulas that are copies of one another. No formula holds the character that parts its pieces. */
function relativeForm({ prefix, syntax, tokens }: ParsedStored, at: Position): string {
  const pieces = tokens.map((token) => {
    if (token.kind !== "reference") return token.text;
    return `\0${relativeCorner(token.reference.from, at)}\0${relativeCorner(token.reference.to, at)}\0`;
  });
  return `${prefix}\0${syntax}\0${pieces.join("")}`;
}

/** The formulas of one sheet. It is quickest when each column is asked for from top to bottom. */
export class SharedFormulas {
  readonly #byForm = new Map<string, SharedFormula>();
  /** By column, the formula that was last seen there. */
  readonly #stencils: (Stencil | undefined)[] = [];

  /** The same object for all cells whose stored formulas are copies of one another. */
  of(stored: string, row: number, column: number): SharedFormula {
    const stencil = this.#stencils[column];
    if (stencil?.lastRow === row && stencil.lastText === stored) return stencil.formula;
    if (stencil && fits(stencil, stored, row)) {
      stencil.lastText = stored;
      stencil.lastRow = row;
      return stencil.formula;
    }

    const origin = { row, column };
    const parsed = parseStored(stored);
    const form = relativeForm(parsed, origin);
    const formula = this.#byForm.get(form) ?? { origin, root: parsed.root, fault: parsed.fault, prefix: parsed.prefix };
    this.#byForm.set(form, formula);
    this.#stencils[column] = stencilOf(formula, stored, parsed.tokens, row);
    return formula;
  }
}
