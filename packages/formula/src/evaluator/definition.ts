/** What an entry in the table of functions is. */
import type { Expression } from "../syntax/tree.js";
import type { Formats } from "../values/format.js";
import type { Value } from "../values/value.js";
import type { Evaluate } from "./context.js";
import type { Operand } from "./operands.js";
import type { Parameter, Rest } from "./parameters.js";
import type { Frame } from "./references.js";

/** What a function returns. A boolean becomes 1 or 0 with the logical format, and NaN or an infinity becomes #NUM!. */
export type Result = Value | boolean;

/** What is special about a function. */
export interface Traits {
  /**
   * The format of its result, which is "general" otherwise. "inherited" is that of its first argument that has one.
   * With "own", the function leaves the format in its context, as `pick` does.
   */
  readonly format?: keyof typeof Formats | "inherited" | "own";
  /** Further names under which files store it, besides the one that `storedFunctionName` gives. */
  readonly storedAs?: readonly string[];
}

/** Compiles the arguments of a form. */
export interface Compiler {
  readonly isArray: boolean;
  readonly frame: Frame;
  /** References stay references. */
  value(node: Expression): Evaluate;
  /** References are read. */
  operand(node: Expression): Evaluate<Operand>;
  /** The same compiler in array mode. */
  forced(): Compiler;
  /** The same compiler, for which `name` means the variable at `slot` in `context.variables`. */
  withVariable(name: string): { compiler: Compiler; slot: number };
}

/** A function whose arguments are all evaluated and converted first. */
export interface PlainFunction extends Traits {
  /** As people type it. */
  readonly name: string;
  readonly parameters: readonly (Parameter<unknown> | Rest<unknown>)[];
  calculate(...converted: unknown[]): Result;
}

/** A function that decides for itself which arguments to evaluate, as IF does. */
export interface Form extends Traits {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  compile(operands: readonly Expression[], compiler: Compiler): Evaluate;
}

/** An entry in the table of functions. */
export type FunctionDefinition = PlainFunction | Form;

type Converted<Parameters> = {
  -readonly [Index in keyof Parameters]: Parameters[Index] extends Parameter<infer T> | Rest<infer T> ? T : never;
};

/** Defines a function. `calculate` may return an error value or throw one. It must not change what it is given. */
export function define<const Parameters extends PlainFunction["parameters"]>(
  name: string,
  parameters: Parameters,
  calculate: (...converted: Converted<Parameters>) => Result,
  traits: Traits = {},
): FunctionDefinition {
  return { name, parameters, calculate: calculate as PlainFunction["calculate"], ...traits };
}

/** Defines a form, which takes from `least` to `most` arguments. */
export function defineForm(name: string, least: number, most: number, compile: Form["compile"]): FunctionDefinition {
  return { name, least, most, compile };
}
