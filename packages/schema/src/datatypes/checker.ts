/** What a datatype must be able to do, whichever library it comes from. */

/** Where a value stands. */
export interface ValueContext {
  /** The namespace of a prefix; the empty one is the default namespace. */
  uriOf(prefix: string): string | undefined;
  readonly unparsedEntities?: readonly string[];
}

/** One datatype with its parameters. It is given texts as they stand, and deals with white space itself. */
export interface DatatypeChecker {
  /** Why a text is no value of the type, as in "it is not a whole number"; undefined if it is one. */
  refusal(text: string, context: ValueContext): string | undefined;
  /** Equal for texts that are the same value. Without it, the texts themselves are compared. */
  key?(text: string, context: ValueContext): string;
  /** Set if its values must be unique in a document, or must refer to such values. */
  readonly idKind?: "ID" | "IDREF" | "IDREFS";
  /** Whether the context never matters, so that verdicts can be remembered. */
  readonly isContextFree?: boolean;
}

/** Gives undefined for a type that it lacks, and throws an error that says why for parameters that it refuses. */
export type DatatypeLibrary = (
  type: string,
  params: readonly (readonly [name: string, value: string])[],
) => DatatypeChecker | undefined;

/** One of XSD's built-in types without facets. It is given texts whose white space has been dealt with. */
export interface Primitive extends Omit<DatatypeChecker, "isContextFree"> {
  /** "collapse" unless given. */
  readonly whiteSpace?: "preserve" | "replace";
  readonly needsContext?: boolean;
  /** For the types that have an order: -1, 0 or 1, or NaN for values that cannot be compared. */
  compare?(a: string, b: string): number;
  /** For the types that have a length. */
  length?(text: string): number;
  /** Whether the facets that count digits apply. */
  readonly isDecimal?: boolean;
}
