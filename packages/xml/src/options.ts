import { OdfError, shown } from "./error.js";

/** Refuses anything but an object with known keys, so that a mistyped option is not passed over. */
export function checkOptions<T extends object>(what: string, options: T, known: readonly (keyof T & string)[]): T {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new OdfError("invalid-argument", `${what} must be an object, not ${shown(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !(known as readonly string[]).includes(key));
  if (unknown === undefined) return options;
  throw new OdfError(
    "invalid-argument",
    `${what} has no option ${shown(unknown)}; the options are ${known.join(", ")}`,
  );
}
