/** The values that one cell can hold while a book is calculated. */

/** An error value. It is no `Error`: functions return it, or throw it to leave early, and it needs no stack trace. */
export class FormulaError {
  /** What the cell shows, such as "#DIV/0!". */
  readonly name: string;
  /** LibreOffice's number for it. */
  readonly code: number;

  constructor(name: string, code: number) {
    this.name = name;
    this.code = code;
  }
}

/** The errors of part 4, section 5.12, and those of LibreOffice that have only a number. Compare them by identity. */
export const Errors = {
  divisionByZero: new FormulaError("#DIV/0!", 532),
  notAvailable: new FormulaError("#N/A", 32767),
  name: new FormulaError("#NAME?", 525),
  null: new FormulaError("#NULL!", 521),
  number: new FormulaError("#NUM!", 503),
  reference: new FormulaError("#REF!", 524),
  value: new FormulaError("#VALUE!", 519),
  /** An argument is outside what the function takes. */
  argument: new FormulaError("Err:502", 502),
  /** An argument is of the wrong kind, or there are too many. */
  parameterList: new FormulaError("Err:504", 504),
  missingArgument: new FormulaError("Err:511", 511),
  /** The limits on a formula's size and nesting, on texts and on arrays. */
  formulaTooLarge: new FormulaError("Err:512", 512),
  textTooLong: new FormulaError("Err:513", 513),
  arrayTooLarge: new FormulaError("Err:538", 538),
  circular: new FormulaError("Err:522", 522),
  noConvergence: new FormulaError("Err:523", 523),
} as const;

const ERRORS_BY_NAME = new Map(Object.values(Errors).map((error) => [error.name, error]));

/** The error that a cell or a constant spells. One that we do not know keeps its name. */
export function errorNamed(name: string): FormulaError {
  const known = ERRORS_BY_NAME.get(name) ?? ERRORS_BY_NAME.get(name.toUpperCase());
  return known ?? new FormulaError(name, Number(/\d{3}$/.exec(name)?.[0] ?? Errors.name.code));
}

/** `null` is an empty cell. As in LibreOffice, dates and logical values are numbers, and only their format differs. */
export type Scalar = number | string | FormulaError | null;

/** Thrown where the right result cannot be known. The formula then gets none, and is reported with the reason. */
export class Unsure {
  /** It goes on from the place of the formula, as in "calls FOO, which is not known". */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** The most UTF-16 units in a text that a formula makes. */
export const MAX_TEXT_LENGTH = 1_000_000;

/** Call before making a text that may be long. It throws the error value. */
export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) throw Errors.textTooLong;
}
