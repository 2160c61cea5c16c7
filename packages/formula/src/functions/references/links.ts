/** The functions that point outside the document. Nothing is ever fetched or run. */
import { define, defineForm, type FunctionDefinition } from "../../evaluator/definition.js";
import { optional, SCALAR, TEXT } from "../../evaluator/parameters.js";
import { Unsure } from "../../values/scalar.js";

function refused(name: string, reason: string): FunctionDefinition {
  return defineForm(name, 0, Number.POSITIVE_INFINITY, () => () => {
    throw new Unsure(`calls ${name}, which ${reason}`);
  });
}

/** The functions of this family. */
export const LINK_FUNCTIONS = [
  refused("DDE", "asks another program for data; no program is ever run"),
  define("HYPERLINK", [TEXT, optional(SCALAR)], (target, shown) => (shown === undefined ? target : (shown ?? 0))),
  refused("WEBSERVICE", "asks a web service for data; nothing is ever fetched"),
];
