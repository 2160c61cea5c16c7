/** Logical functions (part 4, section 6.15), and the others that choose which argument to evaluate. */
import { constant } from "../evaluator/compile.js";
import type { Context, Evaluate } from "../evaluator/context.js";
import { type Compiler, define, defineForm } from "../evaluator/definition.js";
import { elementOf, lift, type Operand, toOperand } from "../evaluator/operands.js";
import { ALL_NUMBERS, LOGICAL } from "../evaluator/parameters.js";
import type { Expression } from "../syntax/tree.js";
import { areEqual } from "../values/compare.js";
import { toLogical, toNumber } from "../values/convert.js";
import { Formats } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { truncate } from "../values/numbers.js";
import { Errors, FormulaError, type Scalar } from "../values/scalar.js";

const MANY = Number.POSITIVE_INFINITY;

/** Gives the index of the branch to take, or an error. `test` evaluates one of the tests, when it is needed. */
type Chooser = (test: (index: number) => Scalar, context: Context) => number | FormulaError;

/** Each place of the result takes its own branch, so all of them are evaluated. */
function chooseForEach(
  tests: readonly Evaluate<Operand>[],
  branches: readonly Evaluate[],
  choose: Chooser,
  context: Context,
): Operand {
  const tested = tests.map((test) => test(context));
  let format: Context["format"] | undefined;
  const outcomes = branches.map((branch) => {
    const outcome = toOperand(branch(context), context, true);
    format ??= context.format;
    return outcome;
  });
  context.format = format ?? Formats.general;
  return lift([...tested, ...outcomes], (row, column) => {
    const chosen = choose((index) => elementOf(tested[index] ?? null, row, column), context);
    return chosen instanceof FormulaError ? chosen : elementOf(outcomes[chosen] ?? null, row, column);
  });
}

/** Evaluates only the tests that `choose` asks for, and the branch that it takes, unless a test gives an array. */
function choosing(tests: readonly Evaluate<Operand>[], branches: readonly Evaluate[], choose: Chooser): Evaluate {
  return (context) => {
    let hasArray = false;
    const chosen = choose((index) => {
      const value = tests[index]?.(context) ?? null;
      if (!(value instanceof Matrix)) return value;
      hasArray = true;
      return Errors.value;
    }, context);
    if (hasArray) return chooseForEach(tests, branches, choose, context);
    return chosen instanceof FormulaError ? chosen : (branches[chosen]?.(context) ?? null);
  };
}

/** A branch that is left out, as in "IF(A1;;2)", is 0. */
function branchOf(node: Expression, compiler: Compiler): Evaluate {
  return node.kind === "missing" ? constant(0) : compiler.value(node);
}

function compileIf([condition, whenTrue, whenFalse]: readonly Expression[], compiler: Compiler): Evaluate {
  const test = compiler.operand(condition as Expression);
  const first = whenTrue ? branchOf(whenTrue, compiler) : constant(1, Formats.logical);
  const second = whenFalse ? branchOf(whenFalse, compiler) : constant(0, Formats.logical);
  const choose: Chooser = (tested, { settings }) => {
    const holds = toLogical(tested(0), settings);
    return typeof holds === "boolean" ? Number(!holds) : holds;
  };
  // IF is the commonest function of all, so it does without the closures that `choosing` makes for each call.
  return (context) => {
    const value = test(context);
    if (value instanceof Matrix) return chooseForEach([constant(value)], [first, second], choose, context);
    const holds = toLogical(value, context.settings);
    if (typeof holds !== "boolean") return holds;
    return holds ? first(context) : second(context);
  };
}

function compileChoose([index, ...choices]: readonly Expression[], compiler: Compiler): Evaluate {
  const branches = choices.map((node) => branchOf(node, compiler));
  return choosing([compiler.operand(index as Expression)], branches, (test, { settings }) => {
    const number = toNumber(test(0), settings);
    if (typeof number !== "number") return number;
    const position = truncate(number);
    return position >= 1 && position <= branches.length ? position - 1 : Errors.argument;
  });
}

function compileIfs(operands: readonly Expression[], compiler: Compiler): Evaluate {
  const tests = operands.filter((_, index) => index % 2 === 0).map((node) => compiler.operand(node));
  const branches = operands.filter((_, index) => index % 2 === 1).map((node) => branchOf(node, compiler));
  return choosing(tests, branches, (test, { settings }) => {
    for (const index of tests.keys()) {
      const holds = toLogical(test(index), settings);
      if (holds instanceof FormulaError) return holds;
      if (holds) return index < branches.length ? index : Errors.missingArgument;
    }
    return Errors.notAvailable;
  });
}

function compileSwitch([subject, ...others]: readonly Expression[], compiler: Compiler): Evaluate {
  const caseCount = Math.floor(others.length / 2);
  const isCase = (index: number): boolean => index % 2 === 0 && index < 2 * caseCount;
  const tests = [subject as Expression, ...others.filter((_, index) => isCase(index))].map((node) =>
    compiler.operand(node),
  );
  const branches = others.filter((_, index) => !isCase(index)).map((node) => branchOf(node, compiler));
  return choosing(tests, branches, (test, { settings }) => {
    const wanted = test(0);
    if (wanted instanceof FormulaError) return wanted;
    for (let index = 0; index < caseCount; index++) {
      const candidate = test(index + 1);
      if (candidate instanceof FormulaError) return candidate;
      if (areEqual(wanted, candidate, { ...settings, caseSensitive: false })) return index;
    }
    return branches.length > caseCount ? caseCount : Errors.notAvailable;
  });
}

function replacingErrors(catches: (value: Scalar) => boolean) {
  return ([tried, fallback]: readonly Expression[], compiler: Compiler): Evaluate => {
    const first = compiler.operand(tried as Expression);
    const second = branchOf(fallback as Expression, compiler);
    return (context) => {
      const value = first(context);
      if (!(value instanceof Matrix)) return catches(value) ? second(context) : value;
      if (!value.values.some(catches)) return value;
      const { format } = context;
      const other = toOperand(second(context), context, true);
      context.format = format;
      return lift([value, other], (row, column) => {
        const own = value.at(row, column);
        return catches(own) ? elementOf(other, row, column) : own;
      });
    };
  };
}

function compileLet(operands: readonly Expression[], outer: Compiler): Evaluate {
  if (operands.length % 2 === 0) return constant(Errors.missingArgument);
  const bindings: { slot: number; evaluate: Evaluate }[] = [];
  let compiler = outer;
  for (let index = 0; index + 1 < operands.length; index += 2) {
    const name = operands[index];
    if (name?.kind !== "name") return constant(Errors.argument);
    const evaluate = compiler.forced().value(operands[index + 1] as Expression);
    const inner = compiler.withVariable(name.name);
    bindings.push({ slot: inner.slot, evaluate });
    compiler = inner.compiler;
  }
  const body = compiler.value(operands.at(-1) as Expression);
  return (context) => {
    for (const { slot, evaluate } of bindings) {
      const value = evaluate(context);
      context.variables ??= [];
      context.variables[slot] = { value, format: context.format };
    }
    return body(context);
  };
}

/** Without any number to look at, there is no answer. */
function connective(holds: (trueCount: number, count: number) => boolean) {
  return (numbers: readonly number[]): boolean | FormulaError =>
    numbers.length === 0 ? Errors.value : holds(numbers.filter(Boolean).length, numbers.length);
}

/** The functions of this family. */
export const LOGICAL_FUNCTIONS = [
  define(
    "AND",
    [ALL_NUMBERS],
    connective((trueCount, count) => trueCount === count),
  ),
  defineForm("CHOOSE", 2, MANY, compileChoose),
  define("FALSE", [], () => false),
  defineForm("IF", 1, 3, compileIf),
  defineForm(
    "IFERROR",
    2,
    2,
    replacingErrors((value) => value instanceof FormulaError),
  ),
  defineForm(
    "IFNA",
    2,
    2,
    replacingErrors((value) => value === Errors.notAvailable),
  ),
  defineForm("IFS", 2, MANY, compileIfs),
  defineForm("LET", 3, MANY, compileLet),
  define("NOT", [LOGICAL], (value) => !value),
  define(
    "OR",
    [ALL_NUMBERS],
    connective((trueCount) => trueCount > 0),
  ),
  defineForm("SWITCH", 3, MANY, compileSwitch),
  define("TRUE", [], () => true),
  define(
    "XOR",
    [ALL_NUMBERS],
    connective((trueCount) => trueCount % 2 === 1),
  ),
];
