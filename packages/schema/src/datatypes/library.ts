import { OdfError, shown } from "@odfsmith/xml";
import type { Datatype } from "../grammar/patterns.js";
import type { DatatypeChecker, DatatypeLibrary } from "./checker.js";
import { collapse } from "./white-space.js";
import { XSD, XSD_DATATYPES, xsdDatatype } from "./xsd.js";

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
