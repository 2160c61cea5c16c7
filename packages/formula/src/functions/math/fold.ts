/** Reduces the values in some arguments to one result, without reading a long range again for each formula. */
import { Range } from "../../values/range.js";
import { FormulaError } from "../../values/scalar.js";
import { tablesIn, type Value } from "../../values/value.js";

/** The rows between two states that a column remembers. */
const STRIDE = 64;

/** How values are combined. A state never changes, and the functions may throw an error value. */
export interface Reduction<State> {
  readonly start: State;
  step(state: State, value: number | string): State;
  /** The state of one run of values followed by another. */
  join(first: State, second: State): State;
}

/**
 * Makes a function that reduces all that is not empty in its arguments, and throws the first error value. Make it
 * once, for it has a cache of its own. A range that is fixed, or grows from row to row, costs only its new rows.
 */
export function folding<State>({ start, step, join }: Reduction<State>): (values: readonly Value[]) => State {
  const checkpoints = (): State[] => [start];

  function stepOrThrow(state: State, value: number | string | FormulaError): State {
    if (value instanceof FormulaError) throw value;
    return step(state, value);
  }

  function ofColumn({ cells, row: top, usedRowCount }: Range, column: number): State {
    const extended = (from: State, first: number, end: number): State => {
      let state = from;
      cells.scan(column, first, end, (value) => {
        state = stepOrThrow(state, value);
      });
      return state;
    };
    const wanted = Math.floor(usedRowCount / STRIDE);
    const known = wanted < 2 ? [start] : cells.cache(checkpoints, top, column);
    let index = Math.min(known.length - 1, wanted);
    for (; index < wanted; index++) {
      const first = top + index * STRIDE;
      if (!cells.settle(column, first, first + STRIDE)) break;
      known[index + 1] ??= extended(known[index] ?? start, first, first + STRIDE);
    }
    return extended(known[index] ?? start, top + index * STRIDE, top + usedRowCount);
  }

  return (values) => {
    let state = start;
    for (const table of values.flatMap(tablesIn)) {
      if (table instanceof Range) {
        for (let offset = 0; offset < table.usedColumnCount; offset++)
          state = join(state, ofColumn(table, table.column + offset));
      } else {
        table.forEach((value) => {
          state = stepOrThrow(state, value);
        });
      }
    }
    return state;
  };
}
