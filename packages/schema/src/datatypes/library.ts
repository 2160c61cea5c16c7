import { OdfError, shown } from "@odfsmith/xml";
import type { Datatype } from "../grammar.js";
import { collapse } from "./white-space.js";
import { XSD, XSD_DATATYPES, xsdDatatype } from "./xsd.js";

/** Where a value stands. */
export interface ValueContext {
  /** The namespace of a prefix; the empty one is the default namespace. */
  uriOf(prefix: string): string | undefined;
  readonly unparsedEntities?: readonly string[];
}

export interface DatatypeChecker {
  /** Why a text is no value of the type, as in "it is not a whole number"; undefined if it is one. */
  refusal(text: string, context: ValueContext): string | undefined;
  /** Equal for texts that are the same value. Without it, the texts themselves are compared. */
  key?(text: string, context: ValueContext): string;
  readonly idKind?: "ID" | "IDREF" | "IDREFS";
  /** Whether the context never matters, so that verdicts can be remembered. */
  readonly isContextFree?: boolean;
}

/** Gives undefined for a type that it lacks, and throws an error that says why for parameters that it refuses. */
export type DatatypeLibrary = (
  type: string,
  params: readonly (readonly [name: string, value: string])[],
) => DatatypeChecker | undefined;

/** By URI. */
export type DatatypeLibraries = Readonly<Record<string, DatatypeLibrary>>;

export const ANY_STRING: DatatypeChecker = { refusal: () => undefined, isContextFree: true };

const BUILT_IN: DatatypeLibraries = {
  "": (type, params) => {
    if (params.length > 0) throw new Error("it takes no parameters");
    return type === "string" ? ANY_STRING : type === "token" ? { ...ANY_STRING, key: collapse } : undefined;
  },
  [XSD_DATATYPES]: (type, params) =>
    type === "string" && params.length === 0 ? ANY_STRING : xsdDatatype(type, params, false),
  [XSD]: (type, params) => xsdDatatype(type, params, true),
};

export type CheckerOf = (datatype: Datatype) => DatatypeChecker;

/** Gives a function that makes each checker once. */
export function checkerMaker(own: DatatypeLibraries = {}): CheckerOf {
  const libraries = new Map(Object.entries({ ...BUILT_IN, ...own }));
  const known = new Map<string, DatatypeChecker>();
  return ({ library: uri, type, facets }) => {
    const key = JSON.stringify([uri, type, facets]);
    let checker = known.get(key);
    const library = libraries.get(uri);
    if (!library) throw new OdfError("invalid-schema", `the datatype library ${shown(uri)} is not known`);
    try {
      checker ??= library(type, facets);
    } catch (cause) {
      throw new OdfError(
        "invalid-schema",
        `the datatype ${shown(type)} cannot be used so: ${(cause as Error).message}`,
        { cause },
      );
    }
    if (!checker) throw new OdfError("invalid-schema", `there is no datatype ${shown(type)}${uri && ` in ${uri}`}`);
    known.set(key, checker);
    return checker;
  };
}
