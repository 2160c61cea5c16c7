/** XSD's datatypes with their facets. */
import { shown } from "@odfsmith/xml";
import type { Datatype } from "../grammar/patterns.js";
import type { DatatypeChecker } from "./checker.js";
import { facetCheck } from "./facets.js";
import { ANY_LIST, PRIMITIVES } from "./primitives.js";
import { collapse, replaceSpace } from "./white-space.js";

/** The library that RELAX NG schemas name. */
export const XSD_DATATYPES = "http://www.w3.org/2001/XMLSchema-datatypes";
/** The library of XSD schemas, which also has the facet `whiteSpace` and the type `list`. */
export const XSD = "http://www.w3.org/2001/XMLSchema";

const NORMALIZERS = { preserve: (text: string) => text, replace: replaceSpace, collapse };

/** Undefined if the library has no such type. It throws a plain error for facets that do not fit. */
export function xsdDatatype({ library, type, facets }: Datatype): DatatypeChecker | undefined {
  const isFromXsd = library === XSD;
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
