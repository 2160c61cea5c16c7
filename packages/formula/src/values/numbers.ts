/** Arithmetic that forgives the last bits of a binary fraction, as LibreOffice's does (part 4, section 6.4.7). */

/** Numbers that differ by less than this part of themselves count as equal. */
const TOLERANCE = 2 ** -48;
const SIGNIFICANT_DIGITS = 15;

/** Equal but for the last few bits. Whole numbers are exact, and so is 0. */
export function nearlyEqual(a: number, b: number): boolean {
  if (a === b) return true;
  const difference = Math.abs(a - b);
  if (!(difference < Math.abs(a) * TOLERANCE && difference < Math.abs(b) * TOLERANCE)) return false;
  return !(Number.isSafeInteger(a) && Number.isSafeInteger(b));
}

/** A sum, which is exactly 0 if the two nearly cancel. */
export function add(a: number, b: number): number {
  return nearlyEqual(a, -b) ? 0 : a + b;
}

/** A difference, which is exactly 0 if the two are nearly equal. */
export function subtract(a: number, b: number): number {
  return nearlyEqual(a, b) ? 0 : a - b;
}

/** Rounded to the 15 digits that a cell shows. A number that few bits spell is taken to be exact. */
export function asShown(value: number): number {
  if (Number.isInteger(value * 2048) || !Number.isFinite(value)) return value;
  return Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

/** Only a number next to a whole one can cross it when it is rounded to 15 digits, and that rounding is slow. */
function beforeCutting(value: number): number {
  return Math.abs(value - Math.round(value)) < Math.abs(value) * 1e-13 ? asShown(value) : value;
}

/** `Math.floor`, for which 2.9999999999999996 is 3. */
export function floor(value: number): number {
  return Math.floor(beforeCutting(value));
}

/** `Math.ceil`, for which 3.0000000000000004 is 3. */
export function ceiling(value: number): number {
  return Math.ceil(beforeCutting(value));
}

/** `Math.trunc`, for which 2.9999999999999996 is 3. */
export function truncate(value: number): number {
  return Math.trunc(beforeCutting(value)) + 0;
}

/** Each is the number nearest to the power, which `10 ** n` is not always. Up to 1e22 they are exact. */
const EXACT_POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Moves the decimal point to the right, with one rounding error at most. */
export function timesPowerOfTen(value: number, exponent: number): number {
  const scale = EXACT_POWERS_OF_TEN[Math.abs(exponent)];
  if (scale !== undefined) return exponent < 0 ? value / scale : value * scale;
  if (!Number.isFinite(value)) return value;
  const [digits, own] = value.toExponential().split("e");
  return Number(`${digits}e${Number(own) + Math.max(Math.min(exponent, 1000), -1000)}`);
}

/** A number that is nearly equal to one of so few digits is taken to be that one. */
const PLAIN_DIGITS = 12;

/**
 * What to store of a result: 13.2 for 13.200000000000001, as an office suite does. A third keeps all its digits, so that
 * a formula that reads it later gets what it would have got at once.
 */
export function withoutNoise(value: number): number {
  if (Number.isInteger(value)) return value;
  const decimals = PLAIN_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value)));
  const short = timesPowerOfTen(Math.round(timesPowerOfTen(value, decimals)), -decimals);
  return nearlyEqual(short, value) ? short : value;
}

/** Rounds to a whole number of decimal places, which may be negative. `toWhole` decides the way, and sees no sign. */
export function roundMagnitude(value: number, decimals: number, toWhole: (magnitude: number) => number): number {
  if (decimals >= 0 && Number.isInteger(value)) return value + 0;
  const scaled = timesPowerOfTen(Math.abs(value), decimals);
  if (!(scaled < 2 ** 52)) return value;
  return Math.sign(value) * timesPowerOfTen(toWhole(scaled), -decimals) + 0;
}

const toNearest = (magnitude: number): number => floor(magnitude + 0.5);

/** Rounds half away from zero, to so many decimal places, which may be negative. 1.005 becomes 1.01. */
export function round(value: number, decimals = 0): number {
  return roundMagnitude(value, decimals, decimals === 0 ? Math.round : toNearest);
}

/** `base` to a power. An odd root of a negative number is real, as in LibreOffice. NaN where there is no result. */
export function power(base: number, exponent: number): number {
  if (base >= 0 || Number.isInteger(exponent)) return base ** exponent;
  const root = Math.round(1 / exponent);
  return root % 2 !== 0 && nearlyEqual(1 / root, exponent) ? -((-base) ** exponent) : Number.NaN;
}

/** A sum that carries its rounding errors along (Neumaier's form of Kahan's method). */
export class Sum {
  #sum = 0;
  #error = 0;
  /** The last term is held back, so that `value` can see whether it cancels the others. */
  #last = 0;

  add(term: number): void {
    if (term === 0) return;
    const previous = this.#last;
    const next = this.#sum + previous;
    if (Math.abs(this.#sum) >= Math.abs(previous)) this.#error += this.#sum - next + previous;
    else this.#error += previous - next + this.#sum;
    this.#sum = next;
    this.#last = term;
  }

  /** Adds the terms of another sum, without losing its error. */
  include(other: Sum): void {
    this.add(other.#error);
    this.add(other.#sum);
    this.add(other.#last);
  }

  copy(): Sum {
    const copy = new Sum();
    copy.#sum = this.#sum;
    copy.#error = this.#error;
    copy.#last = this.#last;
    return copy;
  }

  get value(): number {
    const last = this.#last;
    if (nearlyEqual(this.#sum + this.#error, -last)) return 0;
    const next = this.#sum + last;
    const lost = Math.abs(this.#sum) >= Math.abs(last) ? this.#sum - next + last : last - next + this.#sum;
    return next + (this.#error + lost);
  }
}

/** The compensated sum of some numbers. */
export function sumOf(terms: Iterable<number>): number {
  const sum = new Sum();
  for (const term of terms) sum.add(term);
  return sum.value;
}
