/** MULTIPLE.OPERATIONS (part 4, section 6.14.10): a second calculation, of a book in which some cells have other values. */
import { Calculation } from "../../evaluator/calculation.js";
import type { FormulaCompiler, FunctionTable } from "../../evaluator/compile.js";
import type { Book, Context, Evaluate } from "../../evaluator/context.js";
import { type Compiler, defineForm } from "../../evaluator/definition.js";
import { FormulaCell } from "../../evaluator/formula-cell.js";
import type { CellSink, Host, HostSheet, StoredCell } from "../../evaluator/host.js";
import { catchingErrors, readCell } from "../../evaluator/operands.js";
import { PAGE_ROWS } from "../../evaluator/page.js";
import { type Area, contains, overlap, subtract } from "../../syntax/address.js";
import type { Expression } from "../../syntax/tree.js";
import { Formats } from "../../values/format.js";
import { Range } from "../../values/range.js";
import { Errors, FormulaError, type Scalar, Unsure } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";

/** The most calculations that one call may start inside one another, and in all. */
const MAX_NESTING = 4;
const MAX_CALCULATIONS = 1000;

/** A cell, and what it holds in place of its own content. */
interface Replacement {
  readonly cell: Range;
  readonly content: StoredCell;
}

/** A sheet with some cells replaced. Its formulas come without results, since those may not hold any more. */
function sheetWith(sheet: HostSheet, replacements: readonly Replacement[]): HostSheet {
  const read = (first: number, count: number, sink: CellSink): void => {
    const here = replacements.filter(({ cell }) => cell.row >= first && cell.row < first + count);
    for (const { cell, content } of here) sink(cell, content);
    sheet.read(first, count, (area, stored) => {
      const content = stored.formula === null ? stored : { ...stored, value: null };
      const parts = here.reduce<Area[]>((left, { cell }) => left.flatMap((part) => subtract(part, cell)), [area]);
      for (const part of parts) sink(part, content);
    });
  };
  if (sheet.matrices.some(({ area }) => replacements.some(({ cell }) => contains(area, cell))))
    throw new Unsure("calls MULTIPLE.OPERATIONS to replace a cell of a matrix formula");
  return {
    name: sheet.name,
    rowCount: Math.max(sheet.rowCount, ...replacements.map(({ cell }) => cell.row + 1)),
    columnCount: Math.max(sheet.columnCount, ...replacements.map(({ cell }) => cell.column + 1)),
    matrices: sheet.matrices.map((matrix) => ({ ...matrix, hasResult: false })),
    read,
    readFormulas: read,
    formulaAt: (row, column) => sheet.formulaAt(row, column),
    hiddenRows: (first, count) => sheet.hiddenRows(first, count),
    styleAt: (row, column) => sheet.styleAt(row, column),
  };
}

function hostWith(host: Host, replacements: readonly Replacement[]): Host {
  const on = (index: number): Replacement[] => replacements.filter(({ cell }) => cell.cells.index === index);
  return {
    settings: host.settings,
    sheets: host.sheets.map((sheet, index) => sheetWith(sheet, on(index))),
    definition: (name, sheet) => host.definition(name, sheet),
    labelRanges: () => host.labelRanges(),
    pivotTables: () => host.pivotTables(),
    hasExcelAddresses: () => host.hasExcelAddresses(),
  };
}

/** It has the clock and the random numbers of the calculation that asks for it. */
class Scenario extends Calculation {
  readonly #outer: Book;
  readonly #nesting: number;
  readonly #started: { count: number };

  constructor(outer: Book, functions: FunctionTable, replacements: readonly Replacement[]) {
    super(hostWith(outer.host, replacements), { functions, all: true, now: 0, seed: 0 });
    this.#outer = outer;
    this.#nesting = outer instanceof Scenario ? outer.#nesting + 1 : 1;
    this.#started = outer instanceof Scenario ? outer.#started : { count: 0 };
    if (this.#nesting > MAX_NESTING || ++this.#started.count > MAX_CALCULATIONS)
      throw new Unsure("calls MULTIPLE.OPERATIONS on formulas that call it too often themselves");
  }

  override now(): number {
    return this.#outer.now();
  }

  override random(sheet: number, row: number, column: number, draw: number): number {
    return this.#outer.random(sheet, row, column, draw);
  }

  /** Calculates a cell to the end, without a pause, and leaves its format in the context. */
  resultOf({ cells, row, column }: Range, context: Context): Scalar {
    const sheet = this.sheets[cells.index];
    if (!sheet || row >= sheet.rowCount) return null;
    const slot = sheet.pageOf(row).strips[column]?.slots[row % PAGE_ROWS];
    if (slot instanceof FormulaCell) {
      while (!this.scheduler.run(slot)) this.scheduler.startSlice();
    }
    return readCell(sheet, row, column, context);
  }
}

function cellIn(value: Value | undefined): Range {
  if (value instanceof Range && value.rowCount * value.columnCount === 1) return value;
  throw value instanceof FormulaError ? value : Errors.parameterList;
}

function replacementsIn(values: readonly Value[]): Replacement[] {
  const replacements: Replacement[] = [];
  for (let index = 1; index < values.length; index += 2) {
    const cell = cellIn(values[index]);
    const source = cellIn(values[index + 1]);
    const value = source.at(0, 0);
    const format = source.cells.format(source.row, source.column);
    const isReplaced = replacements.some((other) => other.cell.cells === cell.cells && overlap(other.cell, cell));
    if (!isReplaced)
      replacements.push({ cell, content: { value, format, valueFormat: Formats.general, formula: null, handle: 0 } });
  }
  return replacements;
}

function compileMultipleOperations(operands: readonly Expression[], compiler: Compiler): Evaluate {
  const { functions } = compiler as FormulaCompiler;
  const references = operands.map((node) => compiler.value(node));
  return (context) =>
    catchingErrors(() => {
      if (references.length === 4) return Errors.parameterList;
      const values = references.map((reference) => reference(context));
      return new Scenario(context.book, functions, replacementsIn(values)).resultOf(cellIn(values[0]), context);
    });
}

/** The functions of this family. */
export const WHAT_IF_FUNCTIONS = [defineForm("MULTIPLE.OPERATIONS", 3, 5, compileMultipleOperations)];
