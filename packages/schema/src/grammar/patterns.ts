/** A schema as RELAX NG's simplified patterns (its section 4). References are resolved, so it is a graph. */

/** The name of an element, attribute or type, apart from any prefix. */
export interface Name {
  /** Empty for no namespace. */
  readonly uri: string;
  readonly local: string;
}

/** A set of names: one, all, all of a namespace, or the union of such sets. */
export type NameClass =
  | ({ readonly kind: "name" } & Name)
  | { readonly kind: "anyName"; readonly except?: NameClass }
  | { readonly kind: "nsName"; readonly uri: string; readonly except?: NameClass }
  | { readonly kind: "choice"; readonly members: readonly NameClass[] };

interface Documented {
  readonly documentation?: string;
}

/** Elements are the only patterns through which the graph may lead back to itself. */
export interface ElementPattern extends Documented {
  readonly kind: "element";
  readonly name: NameClass;
  /** Set after the element is made, since it may lead back to it. */
  content: Pattern;
  /** The name of its type, where XSD gives it one. */
  readonly type?: Name;
  readonly isNillable?: boolean;
}

/** Its `content` is what the whole value must match. */
export interface AttributePattern extends Documented {
  readonly kind: "attribute";
  readonly name: NameClass;
  readonly content: Pattern;
}

/** A built-in type, such as "integer", with the facets that narrow it. */
export interface Datatype {
  /** The URI of its datatype library. */
  readonly library: string;
  readonly type: string;
  readonly facets: readonly (readonly [name: string, value: string])[];
}

/** What a stretch of a document may be. Patterns are compared by identity, and may be shared by many parents. */
export type Pattern =
  | ElementPattern
  | { readonly kind: "empty" | "notAllowed" | "text" }
  | { readonly kind: "choice" | "group" | "interleave"; readonly members: readonly Pattern[] }
  | { readonly kind: "oneOrMore" | "list"; readonly content: Pattern }
  | AttributePattern
  /** `also` must match too: XSD can put facets on a list or union. */
  | { readonly kind: "data"; readonly datatype: Datatype; readonly except?: Pattern; readonly also?: Pattern }
  /** `bindings` has the namespace that the value's prefix means in the schema, in case it is a QName. */
  | {
      readonly kind: "value";
      readonly datatype: Datatype;
      readonly value: string;
      readonly bindings?: Readonly<Record<string, string>>;
      readonly documentation?: string;
    };

/** A type that a schema gives a name: an XSD type, or a RELAX NG definition of values. */
export interface NamedType extends Documented {
  readonly name: Name;
  readonly isComplex: boolean;
  readonly base?: Name;
  readonly content: Pattern;
}

/** A whole schema, whichever language it was written in. A document must match `start`. */
export interface Grammar {
  readonly start: Pattern;
  readonly types: readonly NamedType[];
  /** Those that XSD declares by themselves, which no element need have. */
  readonly attributes?: readonly Pattern[];
  /** By URI. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** Notes the prefixes that a schema file binds. The first for a URI, and the first URI for a prefix, win. */
export function notePrefixes(prefixes: Map<string, string>, bindings: Iterable<readonly [string, string]>): void {
  for (const [prefix, uri] of bindings) {
    if (!prefix || !uri || prefixes.has(uri)) continue;
    const isTaken = [...prefixes.values()].includes(prefix);
    if (!isTaken) prefixes.set(uri, prefix);
  }
}

/** A name as one string, for use as a key: "{uri}local", or the local name alone if it has no namespace. */
export const nameKey = ({ uri, local }: Name): string => (uri ? `{${uri}}${local}` : local);

/** Matches only nothing. Like the two below, it is one object, so that `===` finds it. */
export const EMPTY: Pattern = { kind: "empty" };
/** Never matches. An alternative that needs it drops out. */
export const NOT_ALLOWED: Pattern = { kind: "notAllowed" };
/** Matches any amount of text, including none. */
export const TEXT: Pattern = { kind: "text" };

/** Joins patterns, leaving out those that make no difference. */
export function combine(kind: "choice" | "group" | "interleave", patterns: readonly Pattern[]): Pattern {
  if (kind !== "choice" && patterns.includes(NOT_ALLOWED)) return NOT_ALLOWED;
  const neutral = kind === "choice" ? NOT_ALLOWED : EMPTY;
  const kept = patterns.filter((pattern) => pattern !== neutral);
  const members = kind === "choice" ? [...new Set(kept)] : kept;
  return members.length > 1 ? { kind, members } : (members[0] ?? neutral);
}

/** Repeats a pattern. `EMPTY` and `NOT_ALLOWED` stay as they are. */
export function oneOrMore(content: Pattern): Pattern {
  return content === EMPTY || content === NOT_ALLOWED ? content : { kind: "oneOrMore", content };
}

/** A simplified schema has no pattern for this: it is a choice with `EMPTY`. */
export function optional(content: Pattern): Pattern {
  return combine("choice", [content, EMPTY]);
}

/** Repeats a pattern any number of times, including none. */
export function zeroOrMore(content: Pattern): Pattern {
  return optional(oneOrMore(content));
}

/** The names that a name class spells out. Wildcards give none. */
export function namesIn(names: NameClass): Name[] {
  if (names.kind === "choice") return names.members.flatMap(namesIn);
  return names.kind === "name" ? [{ uri: names.uri, local: names.local }] : [];
}

/** Whether a class has more names than `namesIn` gives. */
export function hasWildcard(names: NameClass): boolean {
  return names.kind === "choice" ? names.members.some(hasWildcard) : names.kind !== "name";
}

/** Whether a name is in a class, and not in what the class excepts. */
export function contains(names: NameClass, name: Name): boolean {
  if (names.kind === "choice") return names.members.some((member) => contains(member, name));
  if (names.kind === "name") return names.local === name.local && names.uri === name.uri;
  if (names.kind === "nsName" && names.uri !== name.uri) return false;
  return !names.except || !contains(names.except, name);
}

/** What lies directly in a pattern, but for the content of an element. */
export function innerPatterns(pattern: Pattern): readonly Pattern[] {
  if ("members" in pattern) return pattern.members;
  if (pattern.kind === "data") return [pattern.except, pattern.also].filter((inner) => inner !== undefined);
  return "content" in pattern && pattern.kind !== "element" ? [pattern.content] : [];
}

/** Every pattern that can be reached from some. */
export function allPatterns(...starts: Pattern[]): Set<Pattern> {
  const found = new Set(starts);
  // The loop also visits what it adds.
  for (const pattern of found) {
    if (pattern.kind === "element") found.add(pattern.content);
    for (const inner of innerPatterns(pattern)) found.add(inner);
  }
  return found;
}

/** With `uriOf`, it keeps what the value's prefix means where it is written. */
export function valuePattern(
  datatype: Datatype,
  value: string,
  uriOf?: (prefix: string) => string | undefined,
): Pattern {
  const prefix = /^\s*([^\s:]+):/.exec(value)?.[1] ?? "";
  const uri = uriOf?.(prefix);
  if (uri === undefined) return { kind: "value", datatype, value };
  return { kind: "value", datatype, value, bindings: { [prefix]: uri } };
}
