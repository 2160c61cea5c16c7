/** Compiles labels, which refer to a column or a row by its heading (part 4, section 5.10). */
import { type Area, type Axis, COUNT_OF, contains, type Position, SHEET_SIZE } from "../syntax/address.js";
import { Formats } from "../values/format.js";
import { type Cells, Range } from "../values/range.js";
import { Errors, Unsure } from "../values/scalar.js";
import type { Context, Evaluate } from "./context.js";
import { findHeading, type Heading } from "./label-search.js";
import { catchingErrors, type Operand, readCell } from "./operands.js";
import { isEmptyCell } from "./references.js";

/** A text in apostrophes, or a word that is no name. */
export interface Label {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** The data of a column run along the rows, and the other way round. */
const ALONG = { column: "row", row: "column" } as const;

function headingOf({ text, isQuoted }: Label, context: Context): Heading {
  context.format = Formats.general;
  const heading = findHeading(text, context);
  if (heading) return heading;
  // The text may be the result of a formula that has not been calculated yet.
  throw isQuoted ? new Unsure(`uses the label '${text}', which was not found`) : Errors.name;
}

function hasContent(cells: Cells, top: number, bottom: number, left: number, right: number): boolean {
  for (let column = Math.max(left, 0); column <= Math.min(right, cells.columnCount - 1); column++) {
    for (let row = Math.max(top, 0); row <= Math.min(bottom, cells.rowCount - 1); row++)
      if (!isEmptyCell(cells, row, column)) return true;
  }
  return false;
}

/** The last row and column of the block around a cell that empty rows and columns enclose. */
function endOfBlock(cells: Cells, start: Position): Position {
  let top = start.row;
  let bottom = start.row;
  let left = start.column;
  let right = start.column;
  for (let size = -1; size < bottom - top + right - left; ) {
    size = bottom - top + right - left;
    while (hasContent(cells, bottom + 1, bottom + 1, left - 1, right + 1)) bottom++;
    while (hasContent(cells, top - 1, top - 1, left - 1, right + 1)) top--;
    while (hasContent(cells, top - 1, bottom + 1, right + 1, right + 1)) right++;
    while (hasContent(cells, top - 1, bottom + 1, left - 1, left - 1)) left--;
  }
  return { row: bottom, column: right };
}

const blockEnd = (): { end?: Position } => ({});

/** The first and the last row of a column's data, or the same columns of a row's. */
function spanOfData(heading: Heading, along: Axis): [first: number, last: number] {
  const { cells, data } = heading;
  if (data) return [data[along], data[along] + data[COUNT_OF[along]] - 1];
  // As in LibreOffice, an empty cell ends the data only where the table beside it ends too.
  const start = { row: heading.row, column: heading.column, [along]: heading[along] + 1 };
  const known = cells.cache(blockEnd, start.row, Math.min(start.column, SHEET_SIZE.column - 1));
  known.end ??= endOfBlock(cells, start);
  return [start[along], known.end[along]];
}

function rangeAlong({ cells, row, column, axis }: Heading, first: number, last: number): Range {
  const along = ALONG[axis];
  const area: Area = { row, column, rowCount: 1, columnCount: 1, [along]: first, [COUNT_OF[along]]: last - first + 1 };
  return new Range(cells, area.row, area.column, area.rowCount, area.columnCount);
}

/** A formula that stands among the data, as a total below them does, gets those before it. */
function dataOf(heading: Heading, context: Context): Range {
  const along = ALONG[heading.axis];
  const [first, last] = spanOfData(heading, along);
  const own = context[along];
  const isInLine = heading.cells === context.sheet && heading[heading.axis] === context[heading.axis];
  if (!isInLine || own < first || own > last) return rangeAlong(heading, first, last);
  if (own > first) return rangeAlong(heading, first, own - 1);
  return rangeAlong(heading, first + 1, Math.max(last, first + 1));
}

/** The data of a heading that lie in one row or column. Declared data have a limit there. */
function cellOf(heading: Heading, index: number): Range {
  const cell = rangeAlong(heading, index, index);
  const { data, axis } = heading;
  if (data && !contains({ ...data, [axis]: heading[axis] }, cell)) throw Errors.reference;
  return cell;
}

/** Gives the data that a label stands for. */
export function compileLabel(label: Label): Evaluate {
  return (context) => catchingErrors(() => dataOf(headingOf(label, context), context));
}

/** Reads the cell of a label that lies in the formula's own row or column. */
export function compileLabelReading(label: Label): Evaluate<Operand> {
  return (context) =>
    catchingErrors(() => {
      const heading = headingOf(label, context);
      const { cells, row, column } = cellOf(heading, context[ALONG[heading.axis]]);
      return readCell(cells, row, column, context);
    });
}

/** Gives the cell in the column of one label and the row of the other. */
export function compileLabelCrossing(firstLabel: Label, secondLabel: Label): Evaluate {
  return (context) =>
    catchingErrors(() => {
      const first = headingOf(firstLabel, context);
      const second = headingOf(secondLabel, context);
      if (first.axis === second.axis || first.cells !== second.cells) return Errors.reference;
      const cell = cellOf(first, second[second.axis]);
      const isBehind = (heading: Heading): boolean =>
        heading.data !== undefined || cell[ALONG[heading.axis]] > heading[ALONG[heading.axis]];
      return isBehind(first) && isBehind(second) ? cellOf(second, first[first.axis]) : Errors.reference;
    });
}
