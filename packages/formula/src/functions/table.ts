/** Finds functions by the names that files store. */
import type { FunctionTable } from "../evaluator/compile.js";
import type { FunctionDefinition } from "../evaluator/definition.js";
import { ANALYSIS_PREFIX, storedFunctionName, TWIN_NAMES } from "../syntax/function-names.js";
import { FAMILIES } from "./families.js";

const DATE_ADD_IN_PREFIX = "COM.SUN.STAR.SHEET.ADDIN.DATEFUNCTIONS.GET";

/** The names in OpenOffice's add-ins that are not those that people type. */
const IRREGULAR_ADD_IN_NAMES = [
  [`${DATE_ADD_IN_PREFIX}DIFFWEEKS`, "WEEKS"],
  [`${DATE_ADD_IN_PREFIX}DIFFMONTHS`, "MONTHS"],
  [`${DATE_ADD_IN_PREFIX}DIFFYEARS`, "YEARS"],
  [`${ANALYSIS_PREFIX}WEEKNUM`, "WEEKNUM_EXCEL2003"],
] as const;

/** Excel stores these with its prefix, because it takes fewer arguments for them than the standard does. */
const PREFIXED_BY_EXCEL = ["BETADIST", "HYPGEOMDIST", "LOGNORMDIST"];

/** Adds the names under which OpenOffice 1 to 3 stored the functions of add-ins: a prefix, and the typed name. */
function addOldNames(table: Map<string, FunctionDefinition>, builtIn: readonly FunctionDefinition[]): void {
  for (const definition of builtIn) {
    table.set(ANALYSIS_PREFIX + definition.name, definition);
    table.set(DATE_ADD_IN_PREFIX + definition.name, definition);
  }
  for (const [oldName, name] of [...IRREGULAR_ADD_IN_NAMES, ...TWIN_NAMES]) {
    const definition = table.get(name);
    if (definition) table.set(oldName, definition);
  }
}

/** The built-in functions, and the caller's own, which win. */
export function functionTable(own: readonly FunctionDefinition[] = []): FunctionTable {
  const table = new Map<string, FunctionDefinition>();
  const builtIn = Object.values(FAMILIES).flat(2);
  // Some programs store a function without its prefix. That name counts only if no function is stored under it.
  for (const definition of builtIn) table.set(definition.name, definition);
  for (const definition of builtIn) {
    for (const name of [storedFunctionName(definition.name), ...(definition.storedAs ?? [])])
      table.set(name, definition);
  }
  addOldNames(table, builtIn);
  for (const definition of builtIn)
    if (PREFIXED_BY_EXCEL.includes(definition.name)) table.set(`COM.MICROSOFT.${definition.name}`, definition);
  for (const definition of own)
    table.set(definition.name, definition).set(storedFunctionName(definition.name), definition);
  return table;
}
