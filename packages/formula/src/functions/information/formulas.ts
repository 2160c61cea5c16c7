/** The functions that look at the formula of a cell, and not at its result. */
import type { Book, Context } from "../../evaluator/context.js";
import { define } from "../../evaluator/definition.js";
import { CELL, CONTEXT } from "../../evaluator/parameters.js";
import { contains } from "../../syntax/address.js";
import { typedFunctionName } from "../../syntax/function-names.js";
import { parseStored } from "../../syntax/parser.js";
import type { Token } from "../../syntax/scanner.js";
import { spellReference } from "../../syntax/spelling.js";
import { Range } from "../../values/range.js";
import { Errors, FormulaError, type Scalar } from "../../values/scalar.js";

/** A formula as the document has it. */
interface StoredFormula {
  readonly text: string;
  readonly isMatrix: boolean;
}

/** The formula that gives the first cell of a range its value, if one does. */
export function storedFormulaOf(range: Range, book: Book): StoredFormula | undefined {
  const sheet = book.host.sheets[range.cells.index];
  const cell = range.part(0, 0);
  const matrix = sheet?.matrices.find(({ area }) => contains(area, cell));
  const text = matrix?.formula ?? sheet?.formulaAt(cell.row, cell.column);
  return text ? { text, isMatrix: matrix !== undefined } : undefined;
}

/** As LibreOffice shows it in English (USA). */
function spell(token: Token, meaning: string | undefined): string {
  if (token.kind === "reference") return spellReference(token.reference, "dot");
  if (token.kind === "function") return typedFunctionName(token.text);
  if (meaning === ";") return ",";
  return meaning === "|" ? ";" : token.text;
}

function formula({ book }: Context, cell: Scalar | Range): Scalar {
  if (cell instanceof FormulaError) return cell;
  const stored = cell instanceof Range ? storedFormulaOf(cell, book) : undefined;
  if (!stored) return Errors.notAvailable;
  const { tokens, meanings } = parseStored(stored.text);
  const text = `=${tokens.map((token) => spell(token, meanings.get(token))).join("")}`;
  return stored.isMatrix ? `{${text}}` : text;
}

function isFormula({ book }: Context, cell: Scalar | Range): boolean {
  return cell instanceof Range && storedFormulaOf(cell, book) !== undefined;
}

/** The functions of this family. */
export const FORMULA_FUNCTIONS = [
  define("FORMULA", [CONTEXT, CELL], formula),
  define("ISFORMULA", [CONTEXT, CELL], isFormula),
];
