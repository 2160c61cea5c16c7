/** The facets that narrow XSD's datatypes, apart from `whiteSpace` and `enumeration`. */
import { shown } from "@odfsmith/xml";
import { loadXspattern } from "../lazy.cjs";
import type { Primitive } from "./checker.js";
import { parseDecimal } from "./decimal.js";
import { collapse } from "./white-space.js";

/** Says why a value of the primitive type breaks a facet; undefined if it does not. */
type Check = (text: string) => string | undefined;

/** Values that cannot be compared have the order NaN, for which no bound holds. */
const BOUNDS = new Map([
  ["minInclusive", { holds: (order: number) => order >= 0, words: "at least" }],
  ["minExclusive", { holds: (order: number) => order > 0, words: "more than" }],
  ["maxInclusive", { holds: (order: number) => order <= 0, words: "at most" }],
  ["maxExclusive", { holds: (order: number) => order < 0, words: "less than" }],
]);

const NO_CONTEXT = { uriOf: () => undefined };

/** Throws a plain error that says why, if the type has no such facet, or the facet cannot have that value. */
export function facetCheck({ compare, length, isDecimal, refusal }: Primitive, facet: string, given: string): Check {
  if (facet === "pattern") return patternCheck(given);

  const value = collapse(given);
  const bound = BOUNDS.get(facet);
  if (compare && bound) {
    const fault = refusal(value, NO_CONTEXT);
    if (fault) throw new Error(`${facet} cannot be ${shown(value)}: ${fault}`);
    return (text) => (bound.holds(compare(text, value)) ? undefined : `it must be ${bound.words} ${value}`);
  }
  if (length && ["length", "minLength", "maxLength"].includes(facet)) return lengthCheck(length, facet, value);
  if (isDecimal && facet === "totalDigits") return totalDigitsCheck(countIn(facet, value, 1));
  if (isDecimal && facet === "fractionDigits") return fractionDigitsCheck(countIn(facet, value, 0));
  throw new Error(`it has no facet ${shown(facet)}`);
}

function countIn(facet: string, value: string, least: number): number {
  if (/^\+?\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new Error(`${facet} cannot be ${shown(value)}`);
}

function patternCheck(pattern: string): Check {
  // The library runs an automaton, so no pattern takes exponential time.
  const matches = loadXspattern().compile(pattern);
  return (text) => (matches(text) ? undefined : `it does not match the pattern ${pattern}`);
}

function lengthCheck(lengthOf: (text: string) => number, facet: string, value: string): Check {
  const count = countIn(facet, value, 0);
  const least = facet === "maxLength" ? 0 : count;
  const most = facet === "minLength" ? Infinity : count;
  const side = facet === "minLength" ? "at least" : "at most";
  const wanted = least === most ? value : `${side} ${value}`;
  return (text) => {
    const length = lengthOf(text);
    return length < least || length > most ? `its length is ${length}, and must be ${wanted}` : undefined;
  };
}

function totalDigitsCheck(most: number): Check {
  return (text) => {
    const { units, scale } = parseDecimal(text);
    // The zeros after the point in 0.001 count, though the units lack them.
    const digits = Math.max(String(units).replace("-", "").length, scale);
    return digits > most ? `it has more than ${most} digits` : undefined;
  };
}

function fractionDigitsCheck(most: number): Check {
  return (text) => (parseDecimal(text).scale > most ? `it has more than ${most} digits after the point` : undefined);
}
