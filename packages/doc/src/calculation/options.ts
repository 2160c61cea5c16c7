/** What users give to a calculation and get from it. Nothing here loads the engine. */
import { checkFlag, checkOptions, refuseOption } from "../core/options.js";
import { dateTimeText } from "../core/value.js";

/** A value that a function of the caller's own is given. Dates and logical values come as their numbers. */
type FunctionArgument = number | string | null;
/** A value that it may return. */
type FunctionResult = FunctionArgument | boolean | { readonly type: "error"; readonly value: string };

/** How to calculate. */
export interface CalculateOptions {
  /** Calculates every formula, and not only those that have no result. */
  readonly all?: boolean;
  /** The time for NOW and TODAY: a `Date`, by its UTC fields, or ISO text. By default, what the local clock shows. */
  readonly now?: Date | string;
  /** A whole number. With the same seed, RAND and its kin give the same numbers in the same cells. */
  readonly seed?: number;
  /** Further functions, by name. A range or array comes as a list of rows, and a list of rows fills a matrix formula. */
  readonly functions?: {
    readonly [name: string]: {
      call(...values: (FunctionArgument | FunctionArgument[][])[]): FunctionResult | FunctionResult[][];
    }["call"];
  };
  /** Stops the work, which then rejects with the signal's reason and has changed nothing. */
  readonly signal?: { throwIfAborted(): void };
  /** Hears now and then how many formulas are done. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

/** What a calculation did. */
export interface CalculationReport {
  /** How many formulas got a result. A matrix formula counts once. */
  readonly calculated: number;
  /** The formulas that could not be calculated. `place` is such as "Prices!B2". */
  readonly skipped: readonly { readonly place: string; readonly reason: string }[];
}

const FUNCTION_NAME = /^[\p{L}_][\p{L}\p{N}_.]*$/u;

/** Refuses options that a calculation could not use. */
export function checkCalculateOptions(options: CalculateOptions): CalculateOptions {
  const keys = ["all", "now", "seed", "functions", "signal", "onProgress"] as const;
  const { all, now, seed, functions = {}, signal, onProgress } = checkOptions("calculating", options, keys);
  if (all !== undefined) checkFlag("all", all);
  if (now !== undefined) dateTimeText(now);
  if (seed !== undefined && !Number.isSafeInteger(seed)) refuseOption("seed", "a whole number", seed);
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    refuseOption("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function")
    refuseOption("onProgress", "a function", onProgress);
  if (typeof functions !== "object" || functions === null || Array.isArray(functions))
    refuseOption("functions", "an object of functions by name", functions);
  for (const [name, given] of Object.entries(functions)) {
    if (!FUNCTION_NAME.test(name)) refuseOption("the name of a function", 'letters, digits, "_" and "."', name);
    if (typeof given !== "function") refuseOption(`functions.${name}`, "a function", given);
  }
  return options;
}
