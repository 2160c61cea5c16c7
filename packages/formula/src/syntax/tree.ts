/** What the parser makes of a formula. Entering, following references and calculating all work on this. */
import type { Reference } from "./reference.js";
import type { Notation, Span } from "./scanner.js";

/** As OpenFormula spells them: ":" is range, "!" intersection, "!!" that of two labels, and "~" union. */
export type Operator =
  "+" | "-" | "*" | "/" | "^" | "&" | "=" | "<>" | "<" | "<=" | ">" | ">=" | ":" | "!" | "!!" | "~";

/** A reference, with its place in the text so that it can be written anew. */
export interface ReferenceNode extends Span {
  readonly kind: "reference";
  readonly reference: Reference;
  readonly notation: Notation;
}

/** A named range or expression, a database range, a variable of LET, or a label without quotes. */
export interface NameNode extends Span {
  readonly kind: "name";
  readonly name: string;
  readonly sheet: string | undefined;
}

/** A call of a function. */
export interface CallNode {
  readonly kind: "call";
  /** In upper case, as OpenFormula stores it, whatever the syntax of the formula. */
  readonly name: string;
  readonly operands: readonly Expression[];
}

/** Operators of one rank, applied from the left. A long sum is one node, so trees are only as deep as their brackets. */
export interface InfixNode {
  readonly kind: "infix";
  /** One fewer than the operands. */
  readonly operators: readonly Operator[];
  readonly operands: readonly Expression[];
}

/** Any node. Those that hold others have them in `operands`, in the order of the text. */
export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "logical"; readonly value: boolean }
  | { readonly kind: "text" | "label" | "error"; readonly value: string }
  /** An argument that is left out, as in "IF(A1;;2)". */
  | { readonly kind: "missing" }
  /** A reference or name in another file. */
  | { readonly kind: "external" }
  | ReferenceNode
  | NameNode
  | CallNode
  | InfixNode
  | { readonly kind: "negation" | "percent"; readonly operands: readonly [Expression] }
  /** Its operands run row by row. */
  | { readonly kind: "array"; readonly columnCount: number; readonly operands: readonly Expression[] }
  /** Text that is no formula, such as a condition. Its operands are the references and names in it. */
  | { readonly kind: "unparsed"; readonly operands: readonly Expression[] };

/** The nodes directly in a node. */
export function operandsOf(node: Expression): readonly Expression[] {
  return "operands" in node ? node.operands : [];
}

/** A node and all below it, in the order of the text. */
export function nodesIn(node: Expression, found: Expression[] = []): Expression[] {
  found.push(node);
  for (const operand of operandsOf(node)) nodesIn(operand, found);
  return found;
}
