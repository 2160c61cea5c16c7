/** The operation that writes the contents of cells. */

import type { CellValue } from "@odfsmith/doc";
import { CellContent, type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import { CELL, COLUMNS_REPEATED, COVERED_CELL, withCount } from "@odfsmith/dom";
import { type Area, checkIndex, parseAddress, toStoredFormula } from "@odfsmith/formula";
import { located, type Markup, OdfError, shown, storableText, withAttributes } from "@odfsmith/xml";
import * as v from "valibot";
import { fromXml } from "../../basics/carried.js";
import { checksum } from "../../basics/checksum.js";
import type { Styled } from "../../basics/formats.js";
import { adopterFor } from "../../basics/formats.js";
import { shownByContent } from "../line.js";
import type { WrittenCells } from "../operation.js";
import { mismatch, type Operations, type Run } from "../operation.js";
import { POSITIVE, STYLES, schemaOf } from "../shapes.js";
import { stateOf } from "./cell-state.js";
import type { OnSheet } from "./shapes.js";
import { VALUE } from "./shapes.js";
import { editing } from "./target.js";

/** What becomes of one cell, or of several equal ones side by side. */
export interface CellChange {
  /** The new value, or with `formula`, its result. */
  readonly value?: CellValue;
  readonly formula?: string;
  /** A new result for the formula that the cell has. */
  readonly result?: CellValue;
  /** What the cell shows, where that does not follow from the value. */
  readonly text?: string;
  /** Stores the text in `value` without a value type, as some writers do. */
  readonly untyped?: boolean;
  /** The cell's element, where more than its content changes. Value and formula are entered into it. */
  readonly xml?: string;
  /** For how many cells side by side this stands. */
  readonly repeat?: number;
  /** The value, or result, that the cell has before. */
  readonly was?: CellValue;
  readonly wasFormula?: string;
  /** A checksum of what `xml` replaces. */
  readonly wasXml?: string;
}

/** Writes a block of cells, whose top left one is `start`. */
export interface SetCells extends OnSheet, Styled {
  readonly name: "setCells";
  readonly start: string;
  /** Rows of cells. `null` leaves a cell as it is. */
  readonly cells: readonly (readonly (CellChange | null)[])[];
  /** For how many rows each row of `cells` stands. */
  readonly repeat?: number;
}

/** A new result needs any formula. Any other change needs `wasFormula`, in either notation, or else none. */
function hasExpectedFormula(formula: string | null, { wasFormula, result }: CellChange): boolean {
  if (result !== undefined) return formula !== null;
  if (wasFormula === undefined) return formula === null;
  return formula === toStoredFormula(wasFormula) || formula === wasFormula;
}

/** Refuses a cell that is not as the change says it was. Another result of the same formula only marks the run. */
function checkContext(book: Workbook, cell: Markup, inherited: string | undefined, change: CellChange, run: Run): void {
  const { was, wasFormula, wasXml, result } = change;
  if (wasXml !== undefined && wasXml !== checksum(stateOf(book, cell, inherited).look)) {
    throw mismatch("the cell's format, comment or shapes are not as expected");
  }
  if (was === undefined && wasFormula === undefined && result === undefined) return;

  const { value, formula } = CellContent.contentOf(cell);
  const isSameValue = was === undefined || CellContent.sameValue(value, was);
  // The cells of a matrix have no formula of their own, and may have lost their results to an earlier operation.
  const isDropped = run.results === "none" && value === null;
  const hasOtherConstant = formula === null && !isSameValue && !isDropped;
  if (!hasExpectedFormula(formula, change) || hasOtherConstant) {
    const expected = result === undefined ? shown(wasFormula ?? was) : "a formula";
    throw mismatch(`the cell holds ${shown(formula ?? value)}, not ${expected}`);
  }
  if (!isSameValue) run.hasDrifted = true;
}

/** The cell after a change. `base` is the change's own XML, if it has any. */
export function changedCell(
  book: Workbook,
  old: Markup,
  inherited: string | undefined,
  change: CellChange,
  base?: Markup,
): Markup {
  const { result, text } = change;
  if (change.untyped && typeof change.value === "string" && !change.formula) {
    const typed = changedCell(book, old, inherited, { ...change, untyped: false }, base);
    return withAttributes(typed, { "office:value-type": undefined, "calcext:value-type": undefined });
  }
  if (change.value === undefined && change.formula === undefined && result === undefined) return base ?? old;

  const formula = result === undefined ? change.formula : old.attributes["table:formula"];
  const entry = { value: result ?? change.value ?? null, formula, text };
  if (!base && !formula) return SheetEdit.enter(book, old, entry, inherited);
  // A result takes the format that the cell has, and so does a value that comes with its own XML.
  const entered = SheetEdit.enter(book, base ?? old, entry, inherited, { keepsStyle: true });
  return base?.children.some(CellContent.isCellText) ? { ...entered, children: base.children } : entered;
}

/** Values from a diff are as some file had them, so only those written by hand must be well formed. */
function checked(change: CellChange, run: Run): CellChange {
  const { formula, text } = change;
  if (change.result !== undefined && (change.value !== undefined || formula !== undefined)) {
    throw new OdfError("invalid-changes", '"result" cannot go with "value" or "formula"');
  }
  const check = (value: CellValue | undefined): CellValue | undefined => {
    // A date, time or error that comes with its text is from a diff.
    const isAsStored = text !== undefined && typeof value === "object" && typeof value?.value === "string";
    return value === undefined || isAsStored ? value : CellContent.toValue(value, {});
  };
  const stored = formula === undefined || run.results !== "given" ? formula : toStoredFormula(formula);
  return {
    ...change,
    value: check(change.value),
    result: check(change.result),
    formula: stored,
    text: text && storableText(text),
  };
}

function setArea(
  book: Workbook,
  grid: Grid,
  area: Area,
  given: CellChange,
  adopt: (cell: Markup) => Markup,
  run: Run,
): void {
  checkIndex("row", area.row + area.rowCount - 1);
  checkIndex("column", area.column + area.columnCount - 1);
  const change = checked(given, run);
  const base =
    change.xml === undefined
      ? undefined
      : withCount(adopt(fromXml(change.xml, [CELL, COVERED_CELL])), COLUMNS_REPEATED, 1);

  grid.edit(area, (cell, _, inherited) => {
    checkContext(book, cell, inherited, change, run);
    return cell;
  });

  // A diff changes a matrix cell by cell, and leaves it whole in the end.
  if (run.results === "given") SheetEdit.prepareToWrite(book, grid, area);
  else book.results.cellsChanged(grid, area);

  let hasResult = false;
  grid.edit(area, (old, _, inherited) => {
    const cell = changedCell(book, old, inherited, change, base);
    const formula = cell.attributes["table:formula"];
    if (formula && run.results === "none" && CellContent.contentOf(cell).formula)
      return CellContent.withContent(cell, { value: null, formula, text: "" });
    hasResult ||= Boolean(formula) && "office:value-type" in cell.attributes;
    return cell;
  });
  if (hasResult || base) book.forget();
}

/** The area that each cell change stands for, row by row. */
function* areasOf({ start, cells, repeat: rowCount = 1 }: SetCells): Generator<{ area: Area; cell: CellChange }> {
  const origin = parseAddress(start);
  for (const [index, cellsInRow] of cells.entries()) {
    const row = origin.row + index * rowCount;
    let column = origin.column;
    for (const cell of cellsInRow) {
      const columnCount = cell?.repeat ?? 1;
      if (cell) yield { area: { row, rowCount, column, columnCount }, cell };
      column += columnCount;
    }
  }
}

function* writtenBy(change: SetCells): Generator<WrittenCells> {
  for (const { area, cell } of areasOf(change))
    yield { area, setsFormula: cell.formula !== undefined, hasXml: cell.xml !== undefined };
}

function setCells(book: Workbook, change: SetCells, run: Run): void {
  const grid = book.grid(change.sheet);
  const adopt = adopterFor(book.content, change);
  for (const { area, cell } of areasOf(change)) {
    try {
      setArea(book, grid, area, cell, adopt, run);
    } catch (error) {
      throw located(error, grid.place(area));
    }
  }
}

const CELL_CHANGE = v.strictObject({
  value: v.optional(VALUE),
  formula: v.optional(v.string()),
  result: v.optional(VALUE),
  text: v.optional(v.string()),
  untyped: v.optional(v.boolean()),
  xml: v.optional(v.string()),
  repeat: v.optional(POSITIVE),
  was: v.optional(VALUE),
  wasFormula: v.optional(v.string()),
  wasXml: v.optional(v.string()),
});

/** A refusal names the cell at fault. */
export const CELL_OPERATIONS: Operations<SetCells> = {
  setCells: {
    schema: schemaOf("setCells", {
      sheet: v.string(),
      start: v.string(),
      cells: v.array(v.array(v.nullable(CELL_CHANGE))),
      repeat: v.optional(POSITIVE),
      styles: STYLES,
    }),
    appliesTo: "sheet",
    apply: (change, document, run) => editing(document, run, (book) => setCells(book, change, run)),
    line: shownByContent,
    effect: (change) => ({ kind: "cells", written: writtenBy(change) }),
  },
};
