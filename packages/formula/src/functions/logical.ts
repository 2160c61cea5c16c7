/** Logical functions (part 4, section 6.15), and the others that choose which argument to evaluate. */
import { constant } from "../evaluator/compile.js";
import type { Context, Evaluate } from "../evaluator/context.js";
import { type Compiler, define, defineForm } from "../evaluator/definition.js";
import { areAlike, elementOf, fill, type Operand, shapeAround, shapeSized, toOperand } from "../evaluator/operands.js";
import { ALL_NUMBERS, LOGICAL } from "../evaluator/parameters.js";
import type { Expression } from "../syntax/tree.js";
import { areEqual, type Comparable } from "../values/compare.js";
import { toLogical, toNumber, toText } from "../values/convert.js";
import { type Format, Formats } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { truncate } from "../values/numbers.js";
import { Errors, errorNamed, FormulaError, type Scalar } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";

const MANY = Number.POSITIVE_INFINITY;

/** Gives the index of the branch to take, or an error. `test` evaluates one of the tests, when it is needed. */
type Chooser = (test: (index: number) => Scalar, context: Context) => number | FormulaError;

/**
 * Makes the result for an array of choices, each of which is the index of a branch or an error. Only the branches that
 * are chosen somewhere are evaluated. They widen the result where the choices have one row or one column.
 */
function mergeBranches(choices: Operand, branches: readonly Evaluate[], context: Context): Operand {
  if (!(choices instanceof Matrix)) return choices;
  const chosen = new Set(choices.values);
  const formats: Format[] = [];
  const outcomes = branches.map((branch, index) => {
    if (!chosen.has(index)) return null;
    const outcome = toOperand(branch(context), context, true);
    // A 0 suits any format, so that SUM(IF(…;euros;0)) is euros.
    if (outcome instanceof Matrix || (typeof outcome === "number" && outcome !== 0)) formats.push(context.format);
    return outcome;
  });
  const [format = Formats.general] = formats;
  context.format = formats.every((each) => areAlike(each, format)) ? format : Formats.general;
  const around = shapeAround(outcomes);
  const rowCount = choices.rowCount > 1 ? choices.rowCount : around.rowCount;
  const columnCount = choices.columnCount > 1 ? choices.columnCount : around.columnCount;
  return fill(shapeSized(rowCount, columnCount, [choices, ...outcomes]), (row, column) => {
    const choice = choices.at(row, column);
    return typeof choice === "number" ? elementOf(outcomes[choice] ?? null, row, column) : choice;
  });
}

/** Evaluates only the tests that `choose` asks for, and the branch that it takes, unless a test gives an array. */
function choosing(tests: readonly Evaluate<Operand>[], branches: readonly Evaluate[], choose: Chooser): Evaluate {
  return (context) => {
    const known: Operand[] = [];
    let hasArray = false;
    const chosen = choose((index) => {
      const value = tests[index]?.(context) ?? null;
      known[index] = value;
      if (!(value instanceof Matrix)) return value;
      hasArray = true;
      return Errors.value;
    }, context);
    if (!hasArray) return chosen instanceof FormulaError ? chosen : (branches[chosen]?.(context) ?? null);

    const tested = tests.map((test, index) => (index in known ? (known[index] ?? null) : test(context)));
    const choices = fill(shapeAround(tested), (row, column) =>
      choose((index) => elementOf(tested[index] ?? null, row, column), context),
    );
    return mergeBranches(choices, branches, context);
  };
}

/** Like `mergeBranches`, for one array whose values decide. In LibreOffice, a text in it is never taken for a number. */
function chooseByArray(
  array: Matrix,
  branches: readonly Evaluate[],
  choose: (value: number) => number | FormulaError,
  context: Context,
): Operand {
  const choices = array.values.map((value) => {
    if (typeof value === "string") return Errors.value;
    return value instanceof FormulaError ? value : choose(value ?? 0);
  });
  return mergeBranches(new Matrix(array.rowCount, array.columnCount, choices), branches, context);
}

/** A branch that is left out, as in "IF(A1;;2)", is 0. */
function branchOf(node: Expression, compiler: Compiler): Evaluate {
  return node.kind === "missing" ? constant(0) : compiler.value(node);
}

function compileIf([condition, whenTrue, whenFalse]: readonly Expression[], compiler: Compiler): Evaluate {
  const test = compiler.operand(condition as Expression);
  const first = whenTrue ? branchOf(whenTrue, compiler) : constant(1, Formats.logical);
  const second = whenFalse ? branchOf(whenFalse, compiler) : constant(0, Formats.logical);
  // In an array, LibreOffice leaves a place without a branch empty, so that MIN(IF(…)) and AVERAGE(IF(…)) pass over it.
  const arrayBranches = [first, whenFalse ? second : constant(null)];
  return (context) => {
    const value = test(context);
    if (value instanceof Matrix) return chooseByArray(value, arrayBranches, (number) => Number(number === 0), context);
    const holds = toLogical(value, context.settings);
    if (typeof holds !== "boolean") return holds;
    return holds ? first(context) : second(context);
  };
}

function compileChoose([index, ...choices]: readonly Expression[], compiler: Compiler): Evaluate {
  const branches = choices.map((node) => branchOf(node, compiler));
  const test = compiler.operand(index as Expression);
  const choose = (number: number): number | FormulaError => {
    const position = truncate(number);
    return position >= 1 && position <= branches.length ? position - 1 : Errors.argument;
  };
  return (context) => {
    const value = test(context);
    if (value instanceof Matrix) return chooseByArray(value, branches, choose, context);
    const number = toNumber(value, context.settings);
    const chosen = typeof number === "number" ? choose(number) : number;
    return typeof chosen === "number" ? (branches[chosen] as Evaluate)(context) : chosen;
  };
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

/** As in LibreOffice, a case is converted to the type of what is tested. */
function isSameCase(wanted: Comparable, candidate: Comparable, settings: Settings): boolean {
  const converted = typeof wanted === "number" ? toNumber(candidate, settings) : toText(candidate, settings);
  return !(converted instanceof FormulaError) && areEqual(wanted, converted, { ...settings, caseSensitive: false });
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
      if (isSameCase(wanted, candidate, settings)) return index;
    }
    return branches.length > caseCount ? caseCount : Errors.notAvailable;
  });
}

/** A reference whose cell has no such error stays a reference. */
function replacingErrors(catches: (value: Scalar) => boolean) {
  return ([tried, fallback]: readonly Expression[], compiler: Compiler): Evaluate => {
    if (tried?.kind === "missing") return constant(errorNamed("Err:518"));
    const first = compiler.value(tried as Expression);
    const second = branchOf(fallback as Expression, compiler);
    const { isArray } = compiler;
    return (context) => {
      const given = first(context);
      if (typeof given !== "object") return given;
      const value = toOperand(given, context, isArray);
      if (!(value instanceof Matrix)) return catches(value) ? second(context) : given;
      if (!value.values.some(catches)) return value;
      const choices = value.values.map((each) => Number(catches(each)));
      const branches = [constant(value, context.format), second];
      return mergeBranches(new Matrix(value.rowCount, value.columnCount, choices), branches, context);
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
