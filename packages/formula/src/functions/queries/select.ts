/**
 * Finds the places that match a query. A criterion of equality narrows the rows through an index. Where many remain, the
 * outcome is remembered, so that the same query costs nothing the next time, and one over a longer range only its new rows.
 */
import { Range } from "../../values/range.js";
import type { Table } from "../../values/table.js";
import { countBelow } from "./bisect.js";
import { ColumnIndex, LEAST_INDEXED_ROWS, type Rows } from "./column-index.js";
import { selectInterval } from "./intervals.js";
import { type Query, Selection, tablesOf } from "./selection.js";

/** The most outcomes that one sheet remembers. */
const MOST_OUTCOMES = 50_000;

/** The rows that may match, and the row of the sheet at which their range starts. */
interface Candidates extends Rows {
  readonly top: number;
}

/** What a query found in the first rows of one column. */
interface Outcome {
  readonly rowCount: number;
  readonly selection: Selection;
}

const newOutcomes = (): Map<string, Outcome> => new Map();

function fewestCandidates({ conditions }: Query, column: number, rowCount: number): Candidates | undefined {
  let fewest: Candidates | undefined;
  for (const { table, criterion } of conditions) {
    if (!criterion.keys || !(table instanceof Range)) continue;
    const top = table.row;
    const index = ColumnIndex.at(table.cells, top, table.column + column);
    if (!index.cover(top + rowCount)) continue;
    const { list, first, end } = index.rowsWith(criterion.keys, top, top + rowCount);
    if (!fewest || end - first < fewest.end - fewest.first) fewest = { list, first, end, top };
    if (end - first <= 1) break;
  }
  return fewest;
}

/** Visits the rows from `first` up to `end`, or only the candidates among them. */
function visitRows(candidates: Candidates | undefined, first: number, end: number, visit: (row: number) => void): void {
  if (!candidates) {
    for (let row = first; row < end; row++) visit(row);
    return;
  }
  const { list, top } = candidates;
  const start = first === 0 ? candidates.first : countBelow(list, top + first);
  for (let index = start; index < candidates.end; index++) visit((list[index] as number) - top);
}

function outcomeKey(query: Query, ranges: readonly Range[], column: number): string {
  const places = ranges.map((range) => `${range.cells.index} ${range.row} ${range.column + column}`);
  return places.join() + JSON.stringify(query.conditions.map(({ given }) => given));
}

/** For a query whose tables are all ranges. */
function selectRemembering(query: Query, column: number, rowCount: number, candidates?: Candidates): Selection {
  const ranges = tablesOf(query) as Range[];
  const target = query.target as Range | undefined;
  const outcomes = (ranges[0] as Range).cells.cache(newOutcomes, 0, 0);
  const key = outcomeKey(query, ranges, column);
  const known = outcomes.get(key);
  if (known?.rowCount === rowCount) return known.selection;

  const selection = new Selection();
  const start = known && known.rowCount < rowCount ? known : undefined;
  if (start) selection.include(start.selection);
  const searched = ranges.slice(0, query.conditions.length);
  let isFinal = true;
  const isFinalIn = (range: Range, row: number): boolean => range.cells.isFinal(range.row + row, range.column + column);
  visitRows(candidates, start?.rowCount ?? 0, rowCount, (row) => {
    for (const range of searched) {
      range.at(row, column);
      isFinal &&= isFinalIn(range, row);
    }
    if (selection.test(query, row, column) && target) isFinal &&= isFinalIn(target, row);
  });
  if (outcomes.size >= MOST_OUTCOMES) outcomes.clear();
  if (isFinal) outcomes.set(key, { rowCount, selection });
  return selection;
}

/** Adds what matches in the first rows of one column. */
function selectInColumn(into: Selection, query: Query, column: number, rowCount: number): void {
  const isLong = rowCount >= LEAST_INDEXED_ROWS;
  const candidates = isLong ? fewestCandidates(query, column, rowCount) : undefined;
  const areMany = candidates ? candidates.end - candidates.first >= LEAST_INDEXED_ROWS : isLong;
  if (areMany && tablesOf(query).every((table) => table instanceof Range))
    into.include(selectRemembering(query, column, rowCount, candidates));
  else visitRows(candidates, 0, rowCount, (row) => into.test(query, row, column));
}

const distinctColumnCount = (table: Table): number =>
  table instanceof Range ? Math.min(table.usedColumnCount + 1, table.columnCount) : table.columnCount;

/** The empty rows and columns beyond a sheet's content are tested once, and count as often as they repeat. */
export function select(query: Query): Selection {
  const interval = selectInterval(query);
  if (interval) return interval;

  const { rowCount, columnCount } = query.conditions[0].table;
  let lastRow = 0;
  let lastColumn = 0;
  for (const table of tablesOf(query)) {
    lastRow = Math.max(lastRow, table.distinctRowCount - 1);
    lastColumn = Math.max(lastColumn, distinctColumnCount(table) - 1);
  }
  const selection = new Selection();
  for (let column = 0; column <= lastColumn; column++) {
    selectInColumn(selection, query, column, lastRow);
    selection.test(query, lastRow, column, rowCount - lastRow);
  }
  if (lastColumn + 1 < columnCount) selection.test(query, 0, lastColumn + 1, (columnCount - lastColumn - 1) * rowCount);
  return selection;
}
