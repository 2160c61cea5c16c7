/** XSD's `any` and `anyAttribute`. */
import { wordsOf } from "../datatypes/white-space.js";
import type { Name, NameClass } from "../grammar/patterns.js";
import type { XsdNode } from "./syntax.js";

/** The listed namespaces, or with `isNegated` all others. */
export interface Wildcard {
  readonly isNegated: boolean;
  readonly uris: readonly string[];
  /** "strict", "lax" or "skip". */
  readonly processing: string;
}

/** The wildcard of `anyType`: every name, checked where the schema declares it. */
export const ANY_LAX: Wildcard = { isNegated: true, uris: [], processing: "lax" };

/** For an `any` or `anyAttribute`. In its list of namespaces, the empty one stands for none. */
export function wildcardOf(node: XsdNode): Wildcard {
  const given = node.get("namespace") ?? "##any";
  const processing = node.get("processContents") ?? "strict";
  if (given === "##any") return { ...ANY_LAX, processing };
  if (given === "##other") return { isNegated: true, uris: [node.target, ""], processing };
  const uris = wordsOf(given).map((word) => {
    if (word === "##targetNamespace") return node.target;
    return word === "##local" ? "" : word;
  });
  return { isNegated: false, uris, processing };
}

/** Whether names of a namespace may stand for a wildcard. */
export const admits = ({ isNegated, uris }: Wildcard, uri: string): boolean => uris.includes(uri) !== isNegated;

/** The result is processed as the first is. If only one of the two is there, it is that one. */
export function joined(
  a: Wildcard | undefined,
  b: Wildcard | undefined,
  how: "union" | "intersection",
): Wildcard | undefined {
  if (!a || !b) return a ?? b;
  const join = (first: boolean, second: boolean): boolean => (how === "union" ? first || second : first && second);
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
