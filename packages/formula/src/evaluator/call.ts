/** Compiles the call of a plain function: it binds the arguments, converts them, and repeats the call for arrays. */
import type { Expression } from "../syntax/tree.js";
import { type Format, Formats, passedOn } from "../values/format.js";
import { Matrix } from "../values/matrix.js";
import { Range, RangeList } from "../values/range.js";
import { Errors, FormulaError, MAX_TEXT_LENGTH, type Scalar } from "../values/scalar.js";
import { isScalar, type Value } from "../values/value.js";
import type { Context, Evaluate } from "./context.js";
import type { Compiler, PlainFunction, Result } from "./definition.js";
import { asShownInCell, catchingErrors, elementOf, fill, reaches, shapeAround, toOperand } from "./operands.js";
import type { Parameter, Rest } from "./parameters.js";

/** A parameter, with the argument that one call gives it. */
interface Slot {
  readonly parameter: Parameter<unknown>;
  /** Undefined if it has no argument to evaluate. */
  readonly evaluate: Evaluate | undefined;
}

interface Call {
  readonly definition: PlainFunction;
  readonly slots: readonly Slot[];
  readonly rest: Rest<unknown> | undefined;
  readonly isArray: boolean;
}

/** The cell of a range that a formula intersects, or in array mode an array that has each of its cells. */
function cellsOf(value: Value, context: Context, isArray: boolean): Value {
  if (value instanceof RangeList) return Errors.value;
  if (!(value instanceof Range) || value.rowCount * value.columnCount === 1) return value;
  if (isArray) {
    return catchingErrors(() => {
      const { values, rowCount, columnCount } = Matrix.build(
        value.rowCount,
        value.columnCount,
        () => null,
        value.distinctRowCount,
      );
      const ranges = values.map((_, index) => value.part(Math.floor(index / columnCount), index % columnCount));
      return new Matrix(rowCount, columnCount, values, ranges);
    });
  }
  const row = value.rowCount === 1 ? 0 : context.row - value.row;
  const column = value.columnCount === 1 ? 0 : context.column - value.column;
  const isInside = row >= 0 && row < value.rowCount && column >= 0 && column < value.columnCount;
  return isInside ? value.part(row, column) : Errors.value;
}

function slotFor(parameter: Parameter<unknown>, node: Expression | undefined, compiler: Compiler): Slot {
  if (!node || (node.kind === "missing" && parameter.absent?.coversEmpty)) return { parameter, evaluate: undefined };
  const isOneCell = node.kind === "reference" && !node.reference.to;
  if (parameter.takes === "scalar" && isOneCell) return { parameter, evaluate: compiler.operand(node) };
  return { parameter, evaluate: (parameter.takes === "array" ? compiler.forced() : compiler).value(node) };
}

/** Reads the reference in a slot that takes one value or one cell. Anything else stays as it is. */
function narrow({ parameter: { takes } }: Slot, value: Value, context: Context, isArray: boolean): Value {
  if (takes === "scalar") return toOperand(value, context, isArray);
  return takes === "cell" ? cellsOf(value, context, isArray) : value;
}

/** Gives each parameter its argument, or returns the error for a wrong number of them. */
function bind(definition: PlainFunction, operands: readonly Expression[], compiler: Compiler): Call | FormulaError {
  const slots: Slot[] = [];
  let rest: Rest<unknown> | undefined;
  let taken = 0;
  for (const parameter of definition.parameters) {
    if ("each" in parameter) rest = parameter;
    else if (parameter.takes === "nothing") slots.push({ parameter, evaluate: undefined });
    else if (taken >= operands.length && !parameter.absent) return Errors.missingArgument;
    else slots.push(slotFor(parameter, operands[taken++], compiler));
  }

  const others = operands.slice(taken);
  if (!rest) return others.length > 0 ? Errors.parameterList : { definition, slots, rest, isArray: compiler.isArray };
  const { each, least } = rest;
  if (others.length < least * each.length || others.length % each.length !== 0) return Errors.missingArgument;
  for (const [index, node] of others.entries())
    slots.push(slotFor(each[index % each.length] as Parameter<unknown>, node, compiler));
  return { definition, slots, rest, isArray: compiler.isArray };
}

/** Whether the call is repeated for each value of an array in this slot. */
function repeatsFor({ parameter: { takes } }: Slot, value: Value): value is Matrix {
  if (!(value instanceof Matrix)) return false;
  return takes === "scalar" || takes === "cell" || (takes === "references" && value.ranges !== undefined);
}

function convert({ parameter, evaluate }: Slot, value: Value, context: Context, isArray: boolean): unknown {
  if (!evaluate && parameter.absent) return parameter.absent.value;
  return parameter.convert(value, context, isArray);
}

function checked(result: Result, context: Context): Value {
  if (typeof result === "number") return Number.isFinite(result) ? result + 0 : Errors.number;
  if (typeof result === "string") return result.length > MAX_TEXT_LENGTH ? Errors.textTooLong : result;
  if (typeof result !== "boolean") return result;
  context.format = Formats.logical;
  return Number(result);
}

/** One call. Where `known` has a converted argument, that is used and its value is not converted again. */
function invoke(call: Call, values: readonly Value[], context: Context, known?: Map<number, unknown>): Value {
  const { definition, slots, rest, isArray } = call;
  try {
    const converted = new Array<unknown>(slots.length);
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index] as Slot;
      const argument = known?.has(index) ? known.get(index) : convert(slot, values[index] ?? null, context, isArray);
      if (argument instanceof FormulaError && !slot.parameter.acceptsErrors) return argument;
      converted[index] = argument;
    }
    if (rest) converted.push(rest.gather(converted.splice(definition.parameters.length - 1)));
    return checked(definition.calculate(...converted), context);
  } catch (thrown) {
    if (thrown instanceof FormulaError) return thrown;
    throw thrown;
  }
}

/** A function that returns an array or a range gives its first value to each place (part 4, section 3.3, rule 2.2.1). */
function firstValueOf(result: Value): Scalar {
  if (isScalar(result)) return result;
  return result instanceof RangeList ? Errors.value : result.at(0, 0);
}

function invokeForEach(call: Call, values: readonly Value[], context: Context): Value {
  const arrays = new Map<number, Matrix>();
  const known = new Map<number, unknown>();
  for (const [index, slot] of call.slots.entries()) {
    const value = values[index] ?? null;
    if (repeatsFor(slot, value)) arrays.set(index, value);
    else
      known.set(
        index,
        catchingErrors(() => convert(slot, value, context, call.isArray)),
      );
  }

  const elements = [...values];
  const ranges: (Range | undefined)[] = [];
  const result = fill(shapeAround([...arrays.values()]), (row, column) => {
    for (const [index, array] of arrays) {
      const mayBeRange = array.ranges && call.slots[index]?.parameter.takes !== "scalar" && reaches(array, row, column);
      const range = mayBeRange ? array.ranges?.[array.indexOf(row, column)] : undefined;
      elements[index] = range ?? elementOf(array, row, column);
    }
    const each = invoke(call, elements, context, known);
    ranges.push(each instanceof Range ? each : undefined);
    return firstValueOf(each);
  });
  if (!(result instanceof Matrix) || !ranges.some(Boolean)) return result;
  return new Matrix(result.rowCount, result.columnCount, result.values, ranges);
}

/** The format of the first argument that has one. Ask after the call, which has read the ranges. */
function inheritedFormat(values: readonly Value[], formats: readonly Format[]): Format {
  for (const [index, value] of values.entries()) {
    const range = value instanceof RangeList ? value.ranges[0] : value;
    const format = passedOn(range instanceof Range ? range.firstFormat() : (formats[index] ?? Formats.general));
    if (format !== Formats.general) return format;
  }
  return Formats.general;
}

/** Compiles a call, or returns the error that it always gives. */
export function compileCall(
  definition: PlainFunction,
  operands: readonly Expression[],
  compiler: Compiler,
): Evaluate | FormulaError {
  const call = bind(definition, operands, compiler);
  if (call instanceof FormulaError) return call;
  const { slots, isArray } = call;
  const { format = "general" } = definition;
  const inherits = format === "inherited";
  const ownFormat = inherits || format === "own" ? Formats.general : Formats[format];

  return (context) => {
    const values = new Array<Value>(slots.length);
    const formats = inherits ? new Array<Format>(slots.length) : undefined;
    let intersected: Map<number, Range> | undefined;
    let isRepeated = false;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index] as Slot;
      context.format = Formats.general;
      const given = slot.evaluate ? slot.evaluate(context) : null;
      const value = typeof given === "object" && given !== null ? narrow(slot, given, context, isArray) : given;
      if (!isArray && value !== given && given instanceof Range && given.rowCount * given.columnCount > 1) {
        intersected ??= new Map();
        intersected.set(index, given);
      }
      values[index] = slot.parameter.acceptsErrors ? value : asShownInCell(value, context.format);
      if (formats) formats[index] = context.format;
      isRepeated ||= repeatsFor(slot, value);
    }
    // As in LibreOffice, a call that is repeated for an array is repeated for the cells of its ranges too.
    if (isRepeated && intersected)
      for (const [index, range] of intersected) values[index] = narrow(slots[index] as Slot, range, context, true);

    context.format = ownFormat;
    const result = isRepeated ? invokeForEach(call, values, context) : invoke(call, values, context);
    if (formats) context.format = inheritedFormat(values, formats);
    return result;
  };
}
