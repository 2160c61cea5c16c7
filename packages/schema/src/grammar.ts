/** A schema as RELAX NG's simplified patterns (its section 4). References are resolved, so it is a graph. */

export interface Name {
  /** Empty for no namespace. */
  readonly uri: string;
  readonly local: string;
}

export type NameClass =
  | ({ readonly kind: "name" } & Name)
  | { readonly kind: "anyName"; readonly except?: NameClass }
  | { readonly kind: "nsName"; readonly uri: string; readonly except?: NameClass }
  | { readonly kind: "choice"; readonly members: readonly NameClass[] };

export interface ElementPattern {
  readonly kind: "element";
  readonly name: NameClass;
  /** Set after the element is made, since it may lead back to it. */
  content: Pattern;
}

export interface Datatype {
  readonly library: string;
  readonly type: string;
  readonly facets: readonly (readonly [name: string, value: string])[];
}

export type Pattern =
  | ElementPattern
  | { readonly kind: "empty" | "notAllowed" | "text" }
  | { readonly kind: "choice" | "group" | "interleave"; readonly members: readonly Pattern[] }
  | { readonly kind: "oneOrMore" | "list"; readonly content: Pattern }
  | { readonly kind: "attribute"; readonly name: NameClass; readonly content: Pattern }
  | { readonly kind: "data"; readonly datatype: Datatype; readonly except?: Pattern }
  | { readonly kind: "value"; readonly datatype: Datatype; readonly value: string };

export const EMPTY: Pattern = { kind: "empty" };
export const NOT_ALLOWED: Pattern = { kind: "notAllowed" };
export const TEXT: Pattern = { kind: "text" };

/** Joins patterns, leaving out those that make no difference. */
export function combine(kind: "choice" | "group" | "interleave", patterns: readonly Pattern[]): Pattern {
  if (kind !== "choice" && patterns.includes(NOT_ALLOWED)) return NOT_ALLOWED;
  const neutral = kind === "choice" ? NOT_ALLOWED : EMPTY;
  const kept = patterns.filter((pattern) => pattern !== neutral);
  const members = kind === "choice" ? [...new Set(kept)] : kept;
  return members.length > 1 ? { kind, members } : (members[0] ?? neutral);
}

export function oneOrMore(content: Pattern): Pattern {
  return content === EMPTY || content === NOT_ALLOWED ? content : { kind: "oneOrMore", content };
}

export function optional(content: Pattern): Pattern {
  return combine("choice", [content, EMPTY]);
}

/** The names that a name class spells out. Wildcards give none. */
export function namesIn(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(namesIn);
  return names.kind === "name" ? [{ uri: names.uri, local: names.local }] : [];
}

export function hasWildcard(names: NameClass): boolean {
  return names.kind === "choice" ? names.members.some(hasWildcard) : names.kind !== "name";
}
