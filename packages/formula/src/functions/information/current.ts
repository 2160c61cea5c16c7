/** LibreOffice's CURRENT, which is the operand that was calculated last, and STYLE, which it mostly serves. */
import { constant, type FormulaCompiler } from "../../evaluator/compile.js";
import type { Evaluate } from "../../evaluator/context.js";
import { type Compiler, define, defineForm } from "../../evaluator/definition.js";
import { NUMBER, optional, TEXT } from "../../evaluator/parameters.js";
import { type Expression, nodesIn, operandsOf } from "../../syntax/tree.js";
import { errorNamed, Unsure } from "../../values/scalar.js";

/** These use up their first argument before they go on to another, so it is not at hand there. */
const BRANCHING = new Set(["IF", "CHOOSE", "IFERROR", "IFNA"]);

/** By the arguments of a call, which tell it from any other, what is at hand when it begins. */
type AtHand = Map<readonly Expression[], Expression | undefined>;

const atHandByRoot = new WeakMap<Expression, AtHand>();

function operandBefore(node: Expression, index: number): Expression | undefined {
  if (index === 0 || (node.kind === "call" && BRANCHING.has(node.name))) return undefined;
  if (node.kind !== "infix" || index === 1) return operandsOf(node)[index - 1];
  return { kind: "infix", operators: node.operators.slice(0, index - 1), operands: node.operands.slice(0, index) };
}

/** `before` is asked only where it is needed, since a long sum would otherwise be copied for each of its terms. */
function collect(node: Expression, before: () => Expression | undefined, found: AtHand): AtHand {
  if (node.kind === "call" && node.name.endsWith("CURRENT")) found.set(node.operands, before());
  for (const [index, operand] of operandsOf(node).entries())
    collect(operand, () => operandBefore(node, index) ?? before(), found);
  return found;
}

/** The operand is evaluated once more, which gives the same value unless it is random. */
function compileCurrent(operands: readonly Expression[], compiler: Compiler): Evaluate {
  const { root } = compiler as FormulaCompiler;
  const atHand = atHandByRoot.get(root) ?? collect(root, () => undefined, new Map());
  atHandByRoot.set(root, atHand);
  const operand = atHand.get(operands);
  if (!operand) return constant(errorNamed("Err:518"));
  if (!nodesIn(operand).some((node) => node.kind === "call" && /\bRAND/.test(node.name)))
    return compiler.value(operand);
  return () => {
    throw new Unsure("calls CURRENT after a random number");
  };
}

/** STYLE gives 0. To apply the style is left to the office suite that shows the cell. */
export const CURRENT_FUNCTIONS = [
  defineForm("CURRENT", 0, 0, compileCurrent),
  define("STYLE", [TEXT, optional(NUMBER), optional(TEXT)], () => 0),
];
