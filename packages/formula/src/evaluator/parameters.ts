/** The types of the arguments of functions. Conversion, errors, intersection and arrays are all dealt with here, once. */
import { toLogical, toNumber, toText } from "../values/convert.js";
import { Matrix } from "../values/matrix.js";
import { truncate } from "../values/numbers.js";
import { Range, RangeList } from "../values/range.js";
import { Errors, FormulaError, type Scalar } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";
import type { Table } from "../values/table.js";
import { isScalar, tablesIn, type Value } from "../values/value.js";
import type { Context } from "./context.js";

/**
 * How an argument is evaluated.
 * - "scalar": a range gives the cell that the formula intersects. For an array, or a range in array mode, the function
 *   is called once for each value.
 * - "cell": like "scalar", but a reference stays one, so that the function can ask about the cell.
 * - "value": a reference or an array comes whole.
 * - "references": like "value", but for an array of references the function is called once for each.
 * - "array": like "value", and the argument is evaluated in array mode (ForceArray, section 6.3.4).
 * - "nothing": it takes no argument, and gives the function something of its surroundings.
 */
export type Takes = "scalar" | "cell" | "value" | "references" | "array" | "nothing";

/** One parameter, which gives its function a `T`. */
export interface Parameter<T> {
  readonly takes: Takes;
  /** An error that this returns or throws is the result of the call, unless `acceptsErrors` is set. */
  convert(value: Value, context: Context, isArray: boolean): T | FormulaError;
  readonly acceptsErrors?: boolean;
  /** What the function gets if the call has no such argument. Without this, the argument is needed. */
  readonly absent?: { readonly value: T; readonly coversEmpty: boolean };
}

/** The last parameter of a function that takes any number of arguments. */
export interface Rest<T> {
  /** These take turns. */
  readonly each: readonly Parameter<unknown>[];
  /** The fewest turns. */
  readonly least: number;
  gather(converted: unknown[]): T;
}

/** Makes a parameter that takes one scalar. */
export function scalarParameter<T>(convert: (value: Scalar, settings: Settings) => T | FormulaError): Parameter<T> {
  return { takes: "scalar", convert: (value, { settings }) => convert(value as Scalar, settings) };
}

/** A parameter that converts further. `change` may return or throw an error value. */
export function refined<From, To>(
  parameter: Parameter<From>,
  change: (value: From, context: Context) => To | FormulaError,
): Parameter<To> {
  const convert: Parameter<To>["convert"] = (value, context, isArray) => {
    const converted = parameter.convert(value, context, isArray);
    return converted instanceof FormulaError ? converted : change(converted, context);
  };
  return { takes: parameter.takes, convert };
}

/** A number. Text converts, and an empty cell is 0. */
export const NUMBER: Parameter<number> = scalarParameter(toNumber);
/** A number, cut towards zero. */
export const INTEGER: Parameter<number> = refined(NUMBER, truncate);
/** True for any number but 0. */
export const LOGICAL: Parameter<boolean> = scalarParameter(toLogical);
/** A text. Numbers convert, and an empty cell is "". */
export const TEXT: Parameter<string> = scalarParameter(toText);
/** A number, a text, or null for an empty cell, as it is. */
export const SCALAR: Parameter<number | string | null> = scalarParameter<number | string | null>((value) => value);
/** Any scalar, an error too. */
export const ANY_SCALAR: Parameter<Scalar> = { ...SCALAR, acceptsErrors: true };
/** One cell as a `Range`, or any scalar, an error too. */
export const CELL: Parameter<Scalar | Range> = {
  takes: "cell",
  convert: (value) => value as Scalar | Range,
  acceptsErrors: true,
};

/** Whatever the argument gives, but for an error. */
export const VALUE: Parameter<Exclude<Value, FormulaError>> = { takes: "value", convert: (value) => value };
/** Whatever the argument gives, an error too. */
export const ANY_VALUE: Parameter<Value> = { ...VALUE, acceptsErrors: true };
/** One range on one sheet. */
export const RANGE: Parameter<Range> = refined(VALUE, (value) =>
  value instanceof Range ? value : Errors.parameterList,
);
/** A range or an array. A scalar counts as an array of one. */
export const TABLE: Parameter<Table> = refined(VALUE, (value): Table | FormulaError => {
  if (value instanceof RangeList) return Errors.parameterList;
  return isScalar(value) ? new Matrix(1, 1, [value]) : value;
});

/** The same parameter, with its argument evaluated in array mode. */
export function forced<T>(parameter: Parameter<T>): Parameter<T> {
  return { ...parameter, takes: "array" };
}

/** The same parameter, for a function that is called once for each of an array of references. */
export function eachReference<T>(parameter: Parameter<T>): Parameter<T> {
  return { ...parameter, takes: "references" };
}

/** A range or an array, evaluated in array mode. */
export const ARRAY: Parameter<Table> = forced(TABLE);

/**
 * The numbers in a value (NumberSequence, section 6.3.7). Texts in ranges and arrays are passed over, but one that is
 * given directly is an error, as in LibreOffice. It throws the first error value.
 */
export function numbersIn(value: Value, numbers: number[] = []): number[] {
  if (typeof value === "string") throw Errors.value;
  for (const table of tablesIn(value ?? 0)) {
    table.forEach((each) => {
      if (typeof each === "number") numbers.push(each);
      else if (typeof each !== "string") throw each;
    });
  }
  return numbers;
}

/** The numbers in one argument. */
export const NUMBERS: Parameter<readonly number[]> = refined(VALUE, (value) => numbersIn(value));

/** The place, the book and the settings. */
export const CONTEXT: Parameter<Context> = { takes: "nothing", convert: (_, context) => context };
/** The document's calculation settings. */
export const SETTINGS: Parameter<Settings> = { takes: "nothing", convert: (_, context) => context.settings };
/** Whether the call is evaluated in array mode. */
export const IS_ARRAY: Parameter<boolean> = { takes: "nothing", convert: (_, _context, isArray) => isArray };

/** An argument that may be absent. One that is there but empty, as in "LEFT(A1;)", converts like an empty cell. */
export function optional<T>(parameter: Parameter<T>): Parameter<T | undefined>;
export function optional<T>(parameter: Parameter<T>, fallback: T): Parameter<T>;
export function optional<T>(parameter: Parameter<T>, fallback?: T): Parameter<T | undefined> {
  return { ...parameter, absent: { value: fallback, coversEmpty: false } };
}

/** An argument that may be absent or empty, to the same effect. */
export function omissible<T>(parameter: Parameter<T>): Parameter<T | undefined>;
export function omissible<T>(parameter: Parameter<T>, fallback: T): Parameter<T>;
export function omissible<T>(parameter: Parameter<T>, fallback?: T): Parameter<T | undefined> {
  return { ...parameter, absent: { value: fallback, coversEmpty: true } };
}

/** All further arguments, as a list. */
export function rest<T>(parameter: Parameter<T>, least = 1): Rest<T[]> {
  return { each: [parameter], least, gather: (converted) => converted as T[] };
}

/** All further arguments, two at a time. */
export function pairs<A, B>(first: Parameter<A>, second: Parameter<B>, least = 1): Rest<[A, B][]> {
  const gather = (converted: unknown[]): [A, B][] =>
    Array.from({ length: converted.length / 2 }, (_, index) => [
      converted[2 * index] as A,
      converted[2 * index + 1] as B,
    ]);
  return { each: [first, second], least, gather };
}

/** The numbers in all further arguments (NumberSequenceList), in a new list that the function may sort. */
export const ALL_NUMBERS: Rest<number[]> = {
  each: [VALUE],
  least: 1,
  gather: (values) => (values as Value[]).reduce<number[]>((numbers, value) => numbersIn(value, numbers), []),
};
