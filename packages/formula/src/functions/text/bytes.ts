/** The functions that count bytes (section 6.7). As in LibreOffice, an East Asian character has two, and others one. */
import { define } from "../../evaluator/definition.js";
import { INTEGER, optional, SETTINGS, TEXT } from "../../evaluator/parameters.js";
import { Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { COUNT, POSITION } from "./characters.js";
import { searchFrom } from "./searching.js";

const DOUBLE =
  /[\u1100-\u11ff\u2e80-\u2fdf\u2ff0-\u31ef\u3200-\u4dbf\u4e00-\ua4cf\uac00-\ud7af\ud800-\udfff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef]/g;

/** A character beyond the basic plane of Unicode has four. */
function byteLength(text: string): number {
  return text.length + (text.match(DOUBLE)?.length ?? 0);
}

/** The bytes from `start`, counted from 0, up to `end`. Each byte of a character that is cut becomes a space. */
function bytesOf(text: string, start: number, end = Number.POSITIVE_INFINITY): string {
  let result = "";
  let place = 0;
  for (const character of text) {
    if (place >= end) break;
    const next = place + byteLength(character);
    if (place >= start && next <= end) result += character;
    else if (next > start) result += " ".repeat(Math.min(next, end) - Math.max(place, start));
    place = next;
  }
  return result;
}

function replace(text: string, start: number, count: number, inserted: string): Scalar {
  const length = byteLength(text);
  if (start > length || start - 1 + count > length) return Errors.argument;
  return bytesOf(text, 0, start - 1) + inserted + bytesOf(text, start - 1 + count);
}

function find(sought: string, text: string, start: number): Scalar {
  if (start < 1 || start - 1 + byteLength(sought) > byteLength(text)) return Errors.argument;
  const rest = bytesOf(text, start - 1);
  const index = sought === "" ? -1 : rest.indexOf(sought);
  return index < 0 ? Errors.value : start + byteLength(rest.slice(0, index));
}

function search(sought: string, text: string, start: number, settings: Settings): Scalar {
  const rest = bytesOf(text, start - 1);
  const index = searchFrom(sought, rest, 0, settings);
  return index < 0 ? Errors.value : start + byteLength(rest.slice(0, index));
}

/** The functions of this file. */
export const BYTE_FUNCTIONS = [
  define("FINDB", [TEXT, TEXT, optional(INTEGER, 1)], find),
  define("LEFTB", [TEXT, optional(COUNT, 1)], (text, count) => bytesOf(text, 0, count)),
  define("LENB", [TEXT], byteLength),
  define("MIDB", [TEXT, POSITION, COUNT], (text, start, count) => bytesOf(text, start - 1, start - 1 + count)),
  define("REPLACEB", [TEXT, POSITION, COUNT, TEXT], replace),
  define("RIGHTB", [TEXT, optional(COUNT, 1)], (text, count) => bytesOf(text, byteLength(text) - count)),
  define("SEARCHB", [TEXT, TEXT, optional(POSITION, 1), SETTINGS], search),
];
