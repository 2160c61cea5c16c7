/** XSD's datatypes with their facets. */
import { shown } from "@odfsmith/xml";
import { loadXspattern } from "../lazy.cjs";
import type { DatatypeChecker, DatatypeLibrary } from "./checker.js";
import { type Primitive } from "./checker.js";
import { parseDecimal } from "./decimal.js";
import { ANY_LIST, PRIMITIVES } from "./primitives.js";
import { collapse, replaceSpace } from "./white-space.js";

/** The library that RELAX NG schemas name. */
export const XSD_DATATYPES = "http://www.w3.org/2001/XMLSchema-datatypes";
/** The library of XSD schemas, which also has the facet `whiteSpace` and the type `list`. */
export const XSD = "http://www.w3.org/2001/XMLSchema";

type Check = (text: string) => string | undefined;

const BOUNDS: Readonly<Record<string, readonly [holds: (order: number) => boolean, words: string]>> = {
  minInclusive: [(order) => order >= 0, "at least"],
  minExclusive: [(order) => order > 0, "more than"],
  maxInclusive: [(order) => order <= 0, "at most"],
  maxExclusive: [(order) => order < 0, "less than"],
};

const NO_CONTEXT = { uriOf: () => undefined };
const NORMALIZERS = { preserve: (text: string) => text, replace: replaceSpace, collapse };

function digitsIn(text: string, facet: string): number {
  const { units, scale } = parseDecimal(text);
  return facet === "fractionDigits" ? scale : Math.max(String(units).replace("-", "").length, scale);
}

function facetCheck({ compare, length, isDecimal, refusal }: Primitive, facet: string, given: string): Check {
  const value = collapse(given);
  const count = (): number => {
    if (/^\+?\d+$/.test(value) && (facet !== "totalDigits" || Number(value) > 0)) return Number(value);
    throw new Error(`${facet} cannot be ${shown(value)}`);
  };
  if (facet === "pattern") {
    // The library runs an automaton, so no pattern takes exponential time.
    const matches = loadXspattern().compile(given);
    return (text) => (matches(text) ? undefined : `it does not match the pattern ${given}`);
  }
  if (compare && Object.hasOwn(BOUNDS, facet)) {
    const [holds, words] = BOUNDS[facet] ?? [];
    const fault = refusal(value, NO_CONTEXT);
    if (fault) throw new Error(`${facet} cannot be ${shown(value)}: ${fault}`);
    return (text) => (holds?.(compare(text, value)) ? undefined : `it must be ${words} ${value}`);
  }
  if (length && /^(length|m(in|ax)Length)$/.test(facet)) {
    const [least, most] = [facet === "maxLength" ? 0 : count(), facet === "minLength" ? Infinity : count()];
    const words = least === most ? "" : facet === "minLength" ? "at least " : "at most ";
    return (text) =>
      length(text) < least || length(text) > most
        ? `its length is ${length(text)}, and must be ${words}${value}`
        : undefined;
  }
  if (isDecimal && /^(total|fraction)Digits$/.test(facet)) {
    const most = count();
    return (text) =>
      digitsIn(text, facet) > most
        ? `it has more than ${most} digits${facet === "totalDigits" ? "" : " after the point"}`
        : undefined;
  }
  throw new Error(`it has no facet ${shown(facet)}`);
}

export function xsdDatatype(
  type: string,
  facets: Parameters<DatatypeLibrary>[1],
  isFromXsd: boolean,
): DatatypeChecker | undefined {
  const primitive = isFromXsd && type === "list" ? ANY_LIST : PRIMITIVES.get(type);
  if (!primitive) return undefined;
  const isSpacing = ([name]: readonly [string, string]): boolean => isFromXsd && name === "whiteSpace";
  const spacing = facets.findLast(isSpacing)?.[1] ?? primitive.whiteSpace ?? "collapse";
  if (!Object.hasOwn(NORMALIZERS, spacing)) throw new Error(`whiteSpace cannot be ${shown(spacing)}`);
  const normalize = NORMALIZERS[spacing as keyof typeof NORMALIZERS];
  const checks = facets.filter((facet) => !isSpacing(facet)).map(([name, value]) => facetCheck(primitive, name, value));
  return {
    idKind: primitive.idKind,
    isContextFree: !primitive.needsContext,
    key: (text, context) => primitive.key?.(normalize(text), context) ?? normalize(text),
    refusal(given, context) {
      const text = normalize(given);
      let fault = primitive.refusal(text, context);
      for (const check of checks) fault ??= check(text);
      return fault;
    },
  };
}
