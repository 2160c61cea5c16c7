import { OdfError, shown } from "@odfsmith/xml";
import type { Datatype } from "../grammar/patterns.js";
import { remembered } from "../support/collections.js";
import type { DatatypeChecker, DatatypeLibrary } from "./checker.js";
import { collapse } from "./white-space.js";
import { XSD, XSD_DATATYPES, xsdDatatype } from "./xsd.js";

/** By URI. */
export type DatatypeLibraries = Readonly<Record<string, DatatypeLibrary>>;

/** The validator knows this very object, and does not decode a value that it is to check. */
export const ANY_STRING: DatatypeChecker = { refusal: () => undefined, isContextFree: true };

const BUILT_IN: DatatypeLibraries = {
  "": (type, params) => {
    if (params.length > 0) throw new Error("it takes no parameters");
    if (type === "string") return ANY_STRING;
    return type === "token" ? { ...ANY_STRING, key: collapse } : undefined;
  },
  [XSD_DATATYPES]: (type, params) =>
    type === "string" && params.length === 0
      ? ANY_STRING
      : xsdDatatype({ library: XSD_DATATYPES, type, facets: params }),
  [XSD]: (type, params) => xsdDatatype({ library: XSD, type, facets: params }),
};

/** Throws "invalid-schema" for a library or type that is not known, and for facets that do not fit the type. */
export type CheckerOf = (datatype: Datatype) => DatatypeChecker;

/** Gives a function that makes each checker once. */
export function checkerMaker(own: DatatypeLibraries = {}): CheckerOf {
  const libraries = new Map(Object.entries({ ...BUILT_IN, ...own }));
  const known = new Map<string, DatatypeChecker>();
  return (datatype) => {
    const key = JSON.stringify([datatype.library, datatype.type, datatype.facets]);
    return remembered(known, key, () => makeChecker(libraries.get(datatype.library), datatype));
  };
}

function makeChecker(library: DatatypeLibrary | undefined, { library: uri, type, facets }: Datatype): DatatypeChecker {
  if (!library) throw new OdfError("invalid-schema", `the datatype library ${shown(uri)} is not known`);
  let checker: DatatypeChecker | undefined;
  try {
    checker = library(type, facets);
  } catch (cause) {
    const message = `the datatype ${shown(type)} cannot be used so: ${(cause as Error).message}`;
    throw new OdfError("invalid-schema", message, { cause });
  }
  if (!checker) throw new OdfError("invalid-schema", `there is no datatype ${shown(type)}${uri && ` in ${uri}`}`);
  return checker;
}
