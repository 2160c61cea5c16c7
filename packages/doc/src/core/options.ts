/** Checks of what users pass as options. Callers in plain JavaScript can pass anything. */
import { OdfError, shown } from "@odfsmith/xml";

export { checkOptions } from "@odfsmith/xml";

/** For results, which have only the keys that say something. */
export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Throws `invalid-value`. `wanted` completes the sentence "`key` must be …". */
export function refuseOption(key: string, wanted: string, value: unknown): never {
  throw new OdfError("invalid-value", `${key} must be ${wanted}, not ${shown(value)}`);
}

/** Returns a boolean, and refuses what is merely truthy or falsy. */
export function checkFlag(key: string, value: unknown): boolean {
  return typeof value === "boolean" ? value : refuseOption(key, "true or false", value);
}

/** Returns the value if it is one of `words`, and otherwise refuses it with a list of them. */
export function checkWord<Word extends string>(key: string, value: unknown, words: readonly Word[]): Word {
  return words.find((word) => word === value) ?? refuseOption(key, words.map(shown).join(" or "), value);
}
