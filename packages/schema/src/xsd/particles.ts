/** How often a particle of XSD may occur. */
import { combine, EMPTY, oneOrMore, optional, type Pattern, zeroOrMore } from "../grammar/patterns.js";
import type { XsdNode } from "./syntax.js";

/** Greater bounds are not counted up to. */
export const MAX_COUNTED = 10_000;

/** `most` is Infinity for "unbounded". Bounds that are no counts, or that contradict each other, are refused. */
export function boundsOf(node: XsdNode): { least: number; most: number } {
  const least = countIn(node, "minOccurs");
  const most = node.get("maxOccurs") === "unbounded" ? Infinity : countIn(node, "maxOccurs");
  if (least > most) node.fail("minOccurs is greater than maxOccurs");
  return { least, most };
}

function countIn(node: XsdNode, attribute: string): number {
  const text = node.get(attribute) ?? "1";
  return /^\+?\d+$/.test(text) ? Number(text) : node.fail(`${attribute} cannot be "${text}"`);
}

/** Built by halves, so that a bound of n takes about log n patterns. */
export function repeated(pattern: Pattern, least: number, most: number): Pattern {
  const exact = [EMPTY, pattern];
  const exactly = (count: number): Pattern => {
    const half = Math.floor(count / 2);
    exact[count] ??= combine("group", [exactly(half), exactly(count - half)]);
    return exact[count];
  };

  const bounded = [EMPTY, optional(pattern)];
  const upTo = (count: number): Pattern => {
    // Either there are fewer than half, or half and then up to the rest. No count can match in both ways.
    const half = Math.ceil(count / 2);
    bounded[count] ??= combine("choice", [upTo(half - 1), combine("group", [exactly(half), upTo(count - half)])]);
    return bounded[count];
  };

  if (most < Infinity) return combine("group", [exactly(least), upTo(most - least)]);
  return least === 0 ? zeroOrMore(pattern) : combine("group", [exactly(least - 1), oneOrMore(pattern)]);
}
