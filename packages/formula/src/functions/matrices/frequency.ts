/** FREQUENCY (part 4, section 6.18.29). */
import { forced, numbersIn, VALUE } from "../../evaluator/parameters.js";
import { Matrix } from "../../values/matrix.js";
import { Errors, type FormulaError } from "../../values/scalar.js";
import type { Value } from "../../values/value.js";
import { defineRemembered } from "./remembered.js";

/** Of equal bins the first gets the count. Without any data there is no answer, as in LibreOffice. */
function frequency(values: Value, limits: Value): Matrix | FormulaError {
  const data = numbersIn(values);
  const bins = numbersIn(limits);
  if (data.length === 0) return Errors.value;
  const sorted = Float64Array.from(data).sort();
  const ascending = bins.map((limit, index) => ({ limit, index })).sort((a, b) => a.limit - b.limit);
  const counts = new Array<number>(bins.length + 1).fill(0);
  let counted = 0;
  for (const { limit, index } of ascending) {
    const before = counted;
    while (counted < sorted.length && (sorted[counted] as number) <= limit) counted++;
    counts[index] = counted - before;
  }
  counts[bins.length] = sorted.length - counted;
  return new Matrix(counts.length, 1, counts);
}

/** The functions of this family. */
export const FREQUENCY_FUNCTIONS = [defineRemembered("FREQUENCY", [forced(VALUE), forced(VALUE)], frequency)];
