/** Finds functions by the names that files store. */
import type { FunctionTable } from "../evaluator/compile.js";
import type { FunctionDefinition } from "../evaluator/definition.js";
import { storedFunctionName } from "../syntax/function-names.js";
import { FAMILIES } from "./families.js";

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
  for (const definition of own)
    table.set(definition.name, definition).set(storedFunctionName(definition.name), definition);
  return table;
}
