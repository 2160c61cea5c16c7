/**
 * The order of evaluation. A formula that reads a waiting one evaluates it on the spot, but only so deep: beyond that
 * it is put off, and the explicit stack of active cells takes over from the call stack. So a chain may have any length.
 * Circles are found on the way, as the strongly connected components of Tarjan's algorithm.
 */
import { Matrix } from "../values/matrix.js";
import { Errors, Unsure } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";
import { type FormulaCell, State } from "./formula-cell.js";
import type { Operand } from "./operands.js";

/** The most closures inside one another, over all the formulas on the call stack. */
const MAX_DEPTH = 300;
/** How long to work without a pause, in milliseconds, and how many cells to start between two looks at the clock. */
const SLICE = 50;
const CELLS_PER_LOOK = 32;
/** Unwinds the call stack. The cells that were being evaluated stay active, and are evaluated again. */
const PUT_OFF = Symbol("put off");

/** How far the iteration of one circle has come, so that it can go on after it was put off. */
interface Iteration {
  step: number;
  /** How many members the present step has evaluated, and the most that one of them changed. */
  done: number;
  change: number;
}

function changeBetween(before: Operand, after: Operand): number {
  if (typeof before === "number" && typeof after === "number") return Math.abs(after - before);
  if (before instanceof Matrix && after instanceof Matrix && before.values.length === after.values.length)
    return after.values.reduce<number>(
      (most, value, index) => Math.max(most, changeBetween(before.values[index] ?? null, value)),
      0,
    );
  return before === after ? 0 : Number.POSITIVE_INFINITY;
}

/** Evaluates cells, each after those that it reads. */
export class Scheduler {
  /** How many cells are final. */
  finished = 0;
  readonly #iteration: Settings["iteration"];
  /** The cells being evaluated. Each waits for the next. */
  readonly #active: FormulaCell[] = [];
  /** The cells that are not final: the active ones, and those that lie on a circle with one of them. */
  readonly #open: FormulaCell[] = [];
  readonly #iterations = new Map<FormulaCell, Iteration>();
  #depth = 0;
  #ticks = 0;
  #sliceEnd = performance.now() + SLICE;

  constructor(settings: Settings) {
    this.#iteration = settings.iteration;
  }

  /** Whether it has worked long enough to let others run. */
  get isPauseDue(): boolean {
    return ++this.#ticks % CELLS_PER_LOOK === 0 && performance.now() > this.#sliceEnd;
  }

  /** Call after a pause. */
  startSlice(): void {
    this.#sliceEnd = performance.now() + SLICE;
  }

  /** Works on a cell, from outside any formula. False if it stopped for a pause: then call it again with the same cell. */
  run(cell: FormulaCell): boolean {
    if (cell.state === State.Waiting) this.#begin(cell);
    for (let next = this.#active.at(-1); next; next = this.#active.at(-1)) {
      this.#depth = 0;
      try {
        this.#evaluate(next);
      } catch (thrown) {
        if (thrown !== PUT_OFF) throw thrown;
        if (performance.now() > this.#sliceEnd) return false;
      }
    }
    return true;
  }

  /** Works on cells from an index on, and gives the index to go on from after a pause, or their count at the end. */
  runFrom(cells: readonly FormulaCell[], first: number): number {
    for (let index = first; index < cells.length; index++)
      if (this.isPauseDue || !this.run(cells[index] as FormulaCell)) return index;
    return cells.length;
  }

  /** For a formula that is about to read `cell`. Afterwards the cell has a value, unless it is skipped. */
  require(cell: FormulaCell): void {
    if (cell.state === State.Waiting) {
      this.#begin(cell);
      if (this.#depth + cell.template.program().depth > MAX_DEPTH || this.isPauseDue) throw PUT_OFF;
      this.#evaluate(cell);
    }
    const reader = this.#active.at(-1);
    if (cell.state === State.Open && reader) reader.lowest = Math.min(reader.lowest, cell.lowest, cell.index);
  }

  #begin(cell: FormulaCell): void {
    cell.state = State.Open;
    cell.result = this.#iteration ? 0 : Errors.circular;
    cell.index = this.#open.length;
    this.#open.push(cell);
    this.#active.push(cell);
  }

  #evaluate(cell: FormulaCell): void {
    const { depth } = cell.template.program();
    this.#depth += depth + 1;
    const isIterating = this.#iterations.size > 0 && this.#iterations.has(cell);
    if (!isIterating) cell.evaluate();

    const isInCircle = cell.lowest <= cell.index || this.#open.length > cell.index + 1;
    if (!isInCircle) this.#finish(this.#open.pop() ?? cell);
    else if (this.#iteration) this.#iterateIfFirst(cell, this.#iteration);
    else {
      cell.result = Errors.circular;
      if (cell.lowest >= cell.index) this.#closeCircle(cell, Errors.circular);
    }
    this.#active.pop();
    this.#depth -= depth + 1;
  }

  /** Evaluates the cells of a circle over and over, once the cell that it was entered by is back. */
  #iterateIfFirst(first: FormulaCell, { steps, minimumChange }: NonNullable<Settings["iteration"]>): void {
    const iteration = this.#iterations.get(first) ?? { step: 1, done: 0, change: 0 };
    this.#iterations.set(first, iteration);
    let hasConverged = false;
    // A step may read further cells, and so turn out to lie on a larger circle.
    while (!hasConverged && iteration.step < steps && first.lowest >= first.index) {
      for (; first.index + iteration.done < this.#open.length; iteration.done++) {
        if (this.isPauseDue) throw PUT_OFF;
        const member = this.#open.at(-1 - iteration.done) ?? first;
        const before = member.result;
        member.evaluate();
        iteration.change = Math.max(iteration.change, changeBetween(before, member.result));
      }
      hasConverged = iteration.change < minimumChange || iteration.change === 0;
      Object.assign(iteration, { step: iteration.step + 1, done: 0, change: 0 });
    }
    this.#iterations.delete(first);
    if (first.lowest >= first.index) this.#closeCircle(first, hasConverged ? undefined : Errors.noConvergence);
  }

  #closeCircle(first: FormulaCell, error: Operand | undefined): void {
    const members = this.#open.splice(first.index);
    const isUnsure = members.some(({ reason }) => reason);
    for (const member of members) {
      if (error) member.result = error;
      if (isUnsure)
        member.reason ??= new Unsure("lies on a circle of references with a formula that cannot be calculated");
      this.#finish(member);
    }
  }

  #finish(cell: FormulaCell): void {
    this.finished++;
    if (!cell.reason) cell.state = State.Done;
    else cell.state = cell.stored === null ? State.Skipped : State.Kept;
  }
}
