/** Parts of texts: taking, finding and replacing them. */
import { define } from "../../evaluator/definition.js";
import { INTEGER, optional, SCALAR, TEXT } from "../../evaluator/parameters.js";
import { checkTextLength, Errors, type Scalar } from "../../values/scalar.js";
import { COUNT, indexAfter, lengthOf, POSITION, positionAt } from "./characters.js";

function right(text: string, count: number): string {
  return text.slice(indexAfter(text, Math.max(lengthOf(text) - count, 0)));
}

function middle(text: string, start: number, count: number): string {
  return text.slice(indexAfter(text, start - 1), indexAfter(text, start - 1 + count));
}

function replace(text: string, start: number, count: number, inserted: string): string {
  return text.slice(0, indexAfter(text, start - 1)) + inserted + text.slice(indexAfter(text, start - 1 + count));
}

/** As in LibreOffice, the empty text is found nowhere. */
function find(sought: string, text: string, start: number): Scalar {
  const index = start < 1 || sought === "" ? -1 : text.indexOf(sought, indexAfter(text, start - 1));
  return index < 0 ? Errors.value : positionAt(text, index);
}

function substitute(text: string, old: string, inserted: string, which: number | undefined): string {
  if (old === "") return text;
  const pieces = text.split(old);
  if (which === undefined) {
    checkTextLength(text.length + (pieces.length - 1) * (inserted.length - old.length));
    return pieces.join(inserted);
  }
  if (which >= pieces.length) return text;
  return pieces.slice(0, which).join(old) + inserted + pieces.slice(which).join(old);
}

/** As in LibreOffice and Excel, tabs and line breaks are no spaces. */
function trim(text: string): string {
  return text.replace(/ +/g, " ").replace(/^ | $/g, "");
}

/** The functions of this file. */
export const TEXT_PART_FUNCTIONS = [
  define("CLEAN", [TEXT], (text) => text.replace(/[\p{Cc}\p{Cn}]/gu, "")),
  define("EXACT", [TEXT, TEXT], (a, b) => a === b, { format: "logical" }),
  define("FIND", [TEXT, TEXT, optional(INTEGER, 1)], find),
  define("LEFT", [TEXT, optional(COUNT, 1)], (text, count) => text.slice(0, indexAfter(text, count))),
  define("LEN", [TEXT], lengthOf),
  define("MID", [TEXT, POSITION, COUNT], middle),
  define("REPLACE", [TEXT, POSITION, COUNT, TEXT], replace),
  define("RIGHT", [TEXT, optional(COUNT, 1)], right),
  define("SUBSTITUTE", [TEXT, TEXT, TEXT, optional(POSITION)], substitute),
  define("T", [SCALAR], (value) => (typeof value === "string" ? value : "")),
  define("TRIM", [TEXT], trim),
];
