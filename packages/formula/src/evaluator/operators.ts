/** The operators on values (part 4, section 6.4). */
import type { Operator } from "../syntax/tree.js";
import { areEqual, type Comparable, compare, compareNumbers } from "../values/compare.js";
import { toNumber, toText } from "../values/convert.js";
import { type Format, Formats, formatOfProduct, formatOfQuotient, formatOfSum, passedOn } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { add, nearlyEqual, power, subtract } from "../values/numbers.js";
import { Errors, FormulaError, MAX_TEXT_LENGTH, type Scalar } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";
import type { Evaluate } from "./context.js";
import { asShownInCell, elementOf, lift, type Operand } from "./operands.js";

interface Infix {
  /** The short way, for the commonest case. */
  onNumbers?(left: number, right: number): Scalar;
  onScalars(left: Comparable, right: Comparable, settings: Settings): Scalar;
  format(left: Format, right: Format): Format;
}

const finite = (value: number): Scalar => (Number.isFinite(value) ? value + 0 : Errors.number);
const general = (): Format => Formats.general;
const logical = (): Format => Formats.logical;

function arithmetic(onNumbers: (left: number, right: number) => Scalar, format: Infix["format"]): Infix {
  const onScalars: Infix["onScalars"] = (left, right, settings) => {
    const a = toNumber(left, settings);
    const b = toNumber(right, settings);
    if (typeof a !== "number") return a;
    return typeof b === "number" ? onNumbers(a, b) : b;
  };
  return { onNumbers, onScalars, format };
}

function ordering(holds: (order: number) => boolean): Infix {
  return {
    onNumbers: (left, right) => Number(holds(compareNumbers(left, right))),
    onScalars: (left, right, settings) => Number(holds(compare(left, right, settings))),
    format: logical,
  };
}

function equality(isWanted: boolean): Infix {
  return {
    onNumbers: (left, right) => Number(nearlyEqual(left, right) === isWanted),
    onScalars: (left, right, settings) => Number(areEqual(left, right, settings) === isWanted),
    format: logical,
  };
}

function concatenate(left: Comparable, right: Comparable, settings: Settings): Scalar {
  const text = `${toText(left, settings)}${toText(right, settings)}`;
  return text.length > MAX_TEXT_LENGTH ? Errors.textTooLong : text;
}

const INFIX = {
  "+": arithmetic((a, b) => finite(add(a, b)), formatOfSum),
  "-": arithmetic((a, b) => finite(subtract(a, b)), formatOfSum),
  "*": arithmetic((a, b) => finite(a * b), formatOfProduct),
  "/": arithmetic((a, b) => (b === 0 ? Errors.divisionByZero : finite(a / b)), formatOfQuotient),
  "^": arithmetic((a, b) => finite(power(a, b)), general),
  "&": { onScalars: concatenate, format: general },
  "=": equality(true),
  "<>": equality(false),
  "<": ordering((order) => order < 0),
  "<=": ordering((order) => order <= 0),
  ">": ordering((order) => order > 0),
  ">=": ordering((order) => order >= 0),
} satisfies Partial<Record<Operator, Infix>>;

/** An operator that works on values, and not on references. */
export type ValueOperator = keyof typeof INFIX;

/** Whether an operator works on values. The operators of one infix node all do, or none does. */
export function isValueOperator(operator: Operator): operator is ValueOperator {
  return operator in INFIX;
}

function applyToScalars(infix: Infix, left: Scalar, right: Scalar, settings: Settings): Scalar {
  if (typeof left === "number" && typeof right === "number" && infix.onNumbers) return infix.onNumbers(left, right);
  if (left instanceof FormulaError) return left;
  return right instanceof FormulaError ? right : infix.onScalars(left, right, settings);
}

function apply(infix: Infix, left: Operand, right: Operand, settings: Settings): Operand {
  if (typeof left === "number" && typeof right === "number" && infix.onNumbers) return infix.onNumbers(left, right);
  if (!(left instanceof Matrix) && !(right instanceof Matrix)) return applyToScalars(infix, left, right, settings);
  return lift([left, right], (row, column) =>
    applyToScalars(infix, elementOf(left, row, column), elementOf(right, row, column), settings),
  );
}

/** An operator, and the operand on its right. */
export interface Step {
  readonly operator: ValueOperator;
  readonly operand: Evaluate<Operand>;
}

/** Applies operators from the left. */
export function compileInfix(first: Evaluate<Operand>, steps: readonly Step[]): Evaluate<Operand> {
  const resolved: { infix: Infix; operand: Evaluate<Operand> }[] = steps.map(({ operator, operand }) => ({
    infix: INFIX[operator],
    operand,
  }));
  return (context) => {
    let result = first(context);
    for (const { infix, operand } of resolved) {
      const format = context.format;
      const right = operand(context);
      if (infix === INFIX["&"])
        result = apply(infix, asShownInCell(result, format), asShownInCell(right, context.format), context.settings);
      else result = apply(infix, result, right, context.settings);
      context.format = infix.format(format, context.format);
    }
    return result;
  };
}

/** The minus sign. */
export function compileNegation(operand: Evaluate<Operand>): Evaluate<Operand> {
  return (context) => {
    const result = apply(INFIX["-"], 0, operand(context), context.settings);
    context.format = passedOn(context.format);
    return result;
  };
}

/** The percent sign. */
export function compilePercent(operand: Evaluate<Operand>): Evaluate<Operand> {
  return (context) => {
    const result = apply(INFIX["/"], operand(context), 100, context.settings);
    context.format = Formats.percentage;
    return result;
  };
}
