/** XSD's occurrence bounds and wildcards. */
import { wordsOf } from "../datatypes/white-space.js";
import { combine, EMPTY, type Name, type NameClass, oneOrMore, optional, type Pattern } from "../grammar/patterns.js";
import type { XsdNode } from "./syntax.js";

/** Greater bounds are not counted up to. */
export const MAX_COUNTED = 10_000;

export function boundsOf(node: XsdNode): [least: number, most: number] {
  const [least = 1, most = 1] = ["minOccurs", "maxOccurs"].map((attribute) => {
    const text = node.get(attribute) ?? "1";
    if (text === "unbounded" && attribute === "maxOccurs") return Infinity;
    return /^\+?\d+$/.test(text) ? Number(text) : node.fail(`${attribute} cannot be "${text}"`);
  });
  if (least > most) node.fail("minOccurs is greater than maxOccurs");
  return [least, most];
}

/** Built by halves, so that a bound of n takes about log n patterns. */
export function repeated(pattern: Pattern, least: number, most: number): Pattern {
  const exact = [EMPTY, pattern];
  const exactly = (count: number): Pattern => {
    exact[count] ??= combine("group", [exactly(count >> 1), exactly(count - (count >> 1))]);
    return exact[count];
  };
  const bounded = [EMPTY, optional(pattern)];
  const upTo = (count: number): Pattern => {
    const half = (count + 1) >> 1;
    bounded[count] ??= combine("choice", [upTo(half - 1), combine("group", [exactly(half), upTo(count - half)])]);
    return bounded[count];
  };
  if (most < Infinity) return combine("group", [exactly(least), upTo(most - least)]);
  return least === 0 ? optional(oneOrMore(pattern)) : combine("group", [exactly(least - 1), oneOrMore(pattern)]);
}

/** The listed namespaces, or with `isNegated` all others. */
export interface Wildcard {
  readonly isNegated: boolean;
  readonly uris: readonly string[];
  /** "strict", "lax" or "skip". */
  readonly processing: string;
}

export const ANY_LAX: Wildcard = { isNegated: true, uris: [], processing: "lax" };

export function wildcardOf(node: XsdNode): Wildcard {
  const [given, processing] = [node.get("namespace") ?? "##any", node.get("processContents") ?? "strict"];
  if (given === "##any") return { ...ANY_LAX, processing };
  if (given === "##other") return { isNegated: true, uris: [node.target, ""], processing };
  const uris = wordsOf(given).map((word) =>
    word === "##local" ? "" : word === "##targetNamespace" ? node.target : word,
  );
  return { isNegated: false, uris, processing };
}

export const admits = ({ isNegated, uris }: Wildcard, uri: string): boolean => uris.includes(uri) !== isNegated;

/** The union or intersection, processed as the first is. */
export function joined(a: Wildcard | undefined, b: Wildcard | undefined, isUnion: boolean): Wildcard | undefined {
  if (!a || !b) return a ?? b;
  const join = (first: boolean, second: boolean): boolean => (isUnion ? first || second : first && second);
  const isNegated = join(a.isNegated, b.isNegated);
  const uris = [...a.uris, ...b.uris].filter((uri) => join(admits(a, uri), admits(b, uri)) !== isNegated);
  return { ...a, isNegated, uris };
}

/** All that a wildcard admits, but for some names. */
export function namesOf({ isNegated, uris }: Wildcard, but: readonly Name[]): NameClass {
  const names = but.map((name): NameClass => ({ kind: "name", ...name }));
  const spaces = (except?: NameClass) => uris.map((uri): NameClass => ({ kind: "nsName", uri, except }));
  return isNegated
    ? { kind: "anyName", except: { kind: "choice", members: [...spaces(), ...names] } }
    : { kind: "choice", members: spaces({ kind: "choice", members: names }) };
}
