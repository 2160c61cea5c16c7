/** FOURIER, LibreOffice's discrete Fourier transform. */
import { ARRAY, LOGICAL, NUMBER, omissible } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { Errors, type FormulaError } from "../../values/scalar.js";
import type { Table } from "../../values/table.js";
import { numberAt, numbersByColumn, numbersByRow } from "./dense.js";
import { defineRemembered } from "./remembered.js";

/** The most points in one transform: as many as a sheet has rows. */
const MAX_POINTS = 2 ** 20;

/** Complex numbers, as their real and their imaginary parts. */
interface Signal {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function silence(length: number): Signal {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** Points on the unit circle, clockwise by so many half turns. They are exact on the axes. */
function rotations(length: number, halfTurnsAt: (index: number) => number): Signal {
  const { re, im } = silence(length);
  for (let index = 0; index < length; index++) {
    const halfTurns = halfTurnsAt(index);
    const exact = Number.isInteger(2 * halfTurns) ? Math.round : Number;
    re[index] = exact(Math.cos(Math.PI * halfTurns));
    im[index] = exact(-Math.sin(Math.PI * halfTurns));
  }
  return { re, im };
}

/** The products of the numbers that both signals have, and then zeros up to `length`. */
function multiply(a: Signal, b: Signal, length: number): Signal {
  const { re, im } = silence(length);
  for (let index = Math.min(a.re.length, b.re.length) - 1; index >= 0; index--) {
    re[index] = numberAt(a.re, index) * numberAt(b.re, index) - numberAt(a.im, index) * numberAt(b.im, index);
    im[index] = numberAt(a.re, index) * numberAt(b.im, index) + numberAt(a.im, index) * numberAt(b.re, index);
  }
  return { re, im };
}

/** Stockham's form of the fast transform, for a length that is a power of two. It overwrites its argument. */
function transformByHalving(signal: Signal): Signal {
  const { length } = signal.re;
  const half = length >> 1;
  const roots = rotations(half, (index) => index / half);
  let from = signal;
  let to = silence(length);
  for (let stride = 1; stride < length; stride *= 2) {
    for (let index = 0; index < half; index++) {
      const block = index & -stride;
      const target = index + block;
      const re = numberAt(from.re, index) - numberAt(from.re, index + half);
      const im = numberAt(from.im, index) - numberAt(from.im, index + half);
      to.re[target] = numberAt(from.re, index) + numberAt(from.re, index + half);
      to.im[target] = numberAt(from.im, index) + numberAt(from.im, index + half);
      to.re[target + stride] = re * numberAt(roots.re, block) - im * numberAt(roots.im, block);
      to.im[target + stride] = re * numberAt(roots.im, block) + im * numberAt(roots.re, block);
    }
    const filled = to;
    to = from;
    from = filled;
  }
  return from;
}

/** Swapping the real and the imaginary parts, before and after, turns a transform into its inverse. */
function inverseTransform({ re, im }: Signal): Signal {
  const swapped = transform({ re: im, im: re });
  return { re: swapped.im.map((value) => value / re.length), im: swapped.re.map((value) => value / re.length) };
}

/** Bluestein's method makes a convolution of any other length. It may overwrite its argument. */
function transform(signal: Signal): Signal {
  const { length } = signal.re;
  if ((length & (length - 1)) === 0) return transformByHalving(signal);
  const padded = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const chirp = rotations(length, (index) => ((index * index) % (2 * length)) / length);
  const kernel = silence(padded);
  for (let index = 0; index < length; index++) {
    for (const place of [index, (padded - index) % padded]) {
      kernel.re[place] = numberAt(chirp.re, index);
      kernel.im[place] = -numberAt(chirp.im, index);
    }
  }
  const spectrum = multiply(transform(multiply(signal, chirp, padded)), transform(kernel), padded);
  return multiply(inverseTransform(spectrum), chirp, length);
}

function fourier(
  table: Table,
  isByColumn: boolean,
  isInverse: boolean,
  isPolar: boolean,
  leastMagnitude: number,
): Matrix | FormulaError {
  if ((isByColumn ? table.columnCount : table.rowCount) > 2) return Errors.argument;
  const parts = isByColumn ? numbersByColumn(table) : numbersByRow(table);
  const { length } = parts[0] as Float64Array;
  if (length > MAX_POINTS) return Errors.arrayTooLarge;
  const signal = { re: parts[0] as Float64Array, im: parts[1] ?? new Float64Array(length) };
  const isReal = signal.im.every((value) => value === 0);
  const { re, im } = isInverse ? inverseTransform(signal) : transform(signal);

  return Matrix.build(length, 2, (row, column) => {
    const x = numberAt(re, row) + 0;
    // These two points of a real signal's transform are real. Rounding noise there would turn a phase of π into -π.
    const y = isReal && (2 * row) % length === 0 ? 0 : numberAt(im, row) + 0;
    if (!isPolar) return column === 0 ? x : y;
    const magnitude = Math.hypot(x, y);
    if (magnitude < leastMagnitude) return 0;
    return column === 0 ? magnitude : Math.atan2(y, x);
  });
}

/** The functions of this family. */
export const FOURIER_FUNCTIONS = [
  defineRemembered(
    "FOURIER",
    [ARRAY, LOGICAL, omissible(LOGICAL, false), omissible(LOGICAL, false), omissible(NUMBER, 0)],
    fourier,
  ),
];
