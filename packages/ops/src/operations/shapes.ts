/** The pieces that the shapes of all operations share. */
import { MAX_COUNT } from "@odfsmith/dom";
import * as v from "valibot";

/** What every operation may have. */
export interface Addressed {
  /** The path of the sub-document that it is for. */
  readonly document?: string;
}

/** No larger than a count in a file, so that sums stay exact. */
export const integerFrom = (least: number) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(MAX_COUNT));

/** A count, or a position that counts from 1. */
export const POSITIVE = integerFrom(1);

/** The field of `Styled`. */
export const STYLES = v.optional(v.array(v.string()));

/** The schema of an operation with these fields besides `name` and `document`. It refuses any other field. */
export function schemaOf<const Name extends string, const Entries extends v.ObjectEntries>(
  name: Name,
  entries: Entries,
) {
  return v.strictObject({ name: v.literal(name), document: v.optional(v.string()), ...entries });
}
