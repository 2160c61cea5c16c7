import { OdfError, shown } from "./error.js";

/** How much a file may ask of the process. `Infinity` lifts a limit. */
export interface Limits {
  /** Bytes of all files in a package, once inflated. */
  readonly inflatedSize: number;
  /** Inflated bytes for each stored one. Up to 32 MiB of a package may exceed it. */
  readonly inflationRatio: number;
  /** Files and folders in a package. */
  readonly entries: number;
  /** Elements open at once. */
  readonly xmlDepth: number;
  /** Documents inside one another. */
  readonly subDocumentDepth: number;
  /** Bytes in one tag, text or comment. */
  readonly tokenLength: number;
  /** Cells that repeat counts add to one listing of values or text. */
  readonly repeatedCells: number;
  /** Spaces that the `text:s` elements of a part stand for. Runs of up to 100 do not count. */
  readonly repeatedSpaces: number;
  /** PBKDF2 iterations for one file. A whole package may have 500 times as many. */
  readonly keyIterations: number;
  /** Bytes of Argon2 memory, times its passes. */
  readonly keyMemory: number;
}

/** What holds for each limit that a caller does not set. */
export const DEFAULT_LIMITS: Limits = Object.freeze({
  inflatedSize: 4 * 2 ** 30,
  inflationRatio: 500,
  entries: 100_000,
  xmlDepth: 1000,
  subDocumentDepth: 32,
  tokenLength: 256 * 2 ** 20,
  repeatedCells: 20_000_000,
  repeatedSpaces: 10_000_000,
  keyIterations: 2_000_000,
  keyMemory: 2 ** 30,
});

/** The defaults, with what a caller gives in their place. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const entries = Object.entries(Object(given)).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      throw new OdfError(
        "invalid-argument",
        `there is no limit ${shown(name)}; the limits are ${Object.keys(DEFAULT_LIMITS).join(", ")}`,
      );
    if (typeof value !== "number" || !(value >= 0))
      throw new OdfError("invalid-argument", `the limit ${name} must be a number from 0, not ${shown(value)}`);
  }
  return entries.length === 0 ? DEFAULT_LIMITS : { ...DEFAULT_LIMITS, ...Object.fromEntries(entries) };
}

/** For bytes that have been checked before. */
export const NO_LIMITS = resolveLimits(Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, Infinity])));

/** The message for an input that is too large: `what` is too much, and the limit that would allow it. */
export function pastLimit(limits: Limits, name: keyof Limits, what: string): string {
  return `${what}, which is past the limit ${name} of ${limits[name]}; raise it if you trust the file`;
}

/** Throws "limit-exceeded" if `amount` is above the limit. `what` then starts the message. */
export function checkLimit(limits: Limits, name: keyof Limits, amount: number, what: string): void {
  if (amount > limits[name]) throw new OdfError("limit-exceeded", pastLimit(limits, name, what));
}
