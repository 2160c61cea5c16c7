/** Searching texts for patterns. */
import { define } from "../../evaluator/definition.js";
import { omissible, optional, SCALAR, SETTINGS, TEXT } from "../../evaluator/parameters.js";
import { floor } from "../../values/numbers.js";
import { type Match, patternOf, type RegularExpression, regularExpression } from "../../values/pattern.js";
import { checkTextLength, Errors, type Scalar } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { indexAfter, POSITION, positionAt } from "./characters.js";

/** Where SEARCH finds something from an index in the string on, or -1. */
export function searchFrom(sought: string, text: string, from: number, { patterns }: Settings): number {
  return sought === "" || from >= text.length ? -1 : patternOf(sought, patterns, true).indexIn(text, from);
}

function search(sought: string, text: string, start: number, settings: Settings): Scalar {
  const index = searchFrom(sought, text, indexAfter(text, start - 1), settings);
  return index < 0 ? Errors.value : positionAt(text, index);
}

/** The group that "$" and some digits mean, and the digits that are left over because there are not so many groups. */
function numberedGroup(digits: string, groupCount: number): [number, string] {
  let length = 0;
  while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
  if (length === 0) throw Errors.argument;
  return [Number(digits.slice(0, length)), digits.slice(length)];
}

/** A replacement in ICU's syntax, as texts and the numbers of groups. It throws Err:502 if it is malformed. */
function piecesOf(replacement: string, expression: RegularExpression): (string | number)[] {
  const piece = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5})|(.?))|\$(?:(\d+)|\{(\w+)\})?|[^\\$]+/gs;
  return [...replacement.matchAll(piece)].flatMap(([all, short, long, escaped, digits, name = ""]) => {
    const point = short ?? long;
    if (point !== undefined) return String.fromCodePoint(Number.parseInt(point, 16));
    if (!all.startsWith("$")) return escaped ?? all;
    if (digits !== undefined) return numberedGroup(digits, expression.groupCount);
    const group = expression.groupNames.get(name);
    if (group === undefined) throw Errors.argument;
    return group;
  });
}

function replaced(text: string, matches: Iterable<Match>, replacement: string, expression: RegularExpression): string {
  let pieces: (string | number)[] | undefined;
  let result = "";
  let copied = 0;
  let steps = 0;
  for (const { start, end, groups } of matches) {
    // A malformed replacement is an error only if something matches.
    pieces ??= piecesOf(replacement, expression);
    result += text.slice(copied, start);
    for (const piece of pieces) {
      result += typeof piece === "string" ? piece : (groups[piece] ?? "");
      checkTextLength(result.length);
    }
    // Groups that are empty make nothing longer, but take time.
    steps += pieces.length;
    checkTextLength(steps / 10);
    copied = end;
  }
  return result + text.slice(copied);
}

function nthMatch(matches: Iterable<Match>, occurrence: number): Match | undefined {
  let count = 0;
  for (const match of matches) if (++count === occurrence) return match;
  return undefined;
}

/** `which` is the number of an occurrence, or "g" to replace all. Letter case always counts. */
function regex(text: string, source: string, replacement: string | undefined, which: number | string | null): Scalar {
  if (typeof which === "string" && which !== "" && which !== "g") return Errors.argument;
  const occurrence = typeof which === "number" ? floor(which) : 1;
  if (occurrence < 0) return Errors.argument;
  if (occurrence === 0) return text;

  const expression = regularExpression(source, false);
  const matches = expression.findAll(text);
  if (replacement !== undefined && which === "g") return replaced(text, matches, replacement, expression);
  const match = nthMatch(matches, occurrence);
  if (replacement === undefined) return match?.groups[0] ?? Errors.notAvailable;
  return match ? replaced(text, [match], replacement, expression) : text;
}

/** The functions of this file. */
export const SEARCHING_FUNCTIONS = [
  define("REGEX", [TEXT, TEXT, omissible(TEXT), optional(SCALAR, null)], regex),
  define("SEARCH", [TEXT, TEXT, optional(POSITION, 1), SETTINGS], search),
];
