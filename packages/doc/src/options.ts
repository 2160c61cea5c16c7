export { checkOptions } from "@odfsmith/xml";

/** For results, which have only the keys that say something. */
export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
