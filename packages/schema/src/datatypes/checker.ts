/** What a datatype must be able to do, whichever library it comes from. */

/** Where a value stands. */
export interface ValueContext {
  /** The namespace of a prefix; the empty one is the default namespace. */
  uriOf(prefix: string): string | undefined;
  readonly unparsedEntities?: readonly string[];
}

export interface DatatypeChecker {
  /** Why a text is no value of the type, as in "it is not a whole number"; undefined if it is one. */
  refusal(text: string, context: ValueContext): string | undefined;
  /** Equal for texts that are the same value. Without it, the texts themselves are compared. */
  key?(text: string, context: ValueContext): string;
  readonly idKind?: "ID" | "IDREF" | "IDREFS";
  /** Whether the context never matters, so that verdicts can be remembered. */
  readonly isContextFree?: boolean;
}

/** Gives undefined for a type that it lacks, and throws an error that says why for parameters that it refuses. */
export type DatatypeLibrary = (
  type: string,
  params: readonly (readonly [name: string, value: string])[],
) => DatatypeChecker | undefined;

export interface Primitive extends Omit<DatatypeChecker, "isContextFree"> {
  /** "collapse" unless given. */
  readonly whiteSpace?: "preserve" | "replace";
  readonly needsContext?: boolean;
  /** For the types that have an order. */
  compare?(a: string, b: string): number;
  /** For the types that have a length. */
  length?(text: string): number;
  readonly isDecimal?: boolean;
}
