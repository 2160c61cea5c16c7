/** The pieces that the shapes of text operations share. */

import * as v from "valibot";
import { ATTRS, type Attrs } from "../../attrs/attrs.js";
import type { Styled } from "../../basics/formats.js";
import { FORMATS, THING, type Thing } from "../../basics/things.js";
import { type Addressed, integerFrom, POSITIVE, STYLES } from "../shapes.js";

/** The elements around a component that positions do not count, such as sections and lists. */
export interface Wrap {
  /** How many of those around the previous component it is in too. */
  readonly keep?: number;
  /** The XML of the further ones, empty, outermost first. */
  readonly open?: readonly (string | Thing)[];
}

/** An operation at a position in a body, header, footer or comment. */
export interface InStory extends Addressed, Styled {
  /** A block, then a place in it, and so on down. */
  readonly start: readonly number[];
  /** The id of a header, footer or comment. Without it, positions are in the body. */
  readonly context?: string;
  /** Another name for `context`. */
  readonly target?: string;
}

/** An operation that gives a format to what it adds or finds. */
export interface Formatted extends InStory {
  readonly attrs?: Attrs | null;
  readonly wrap?: Wrap;
  /** Which of several equal automatic styles the component gets. */
  readonly automaticName?: string;
}

/** An operation with these fields, under one name or several. */
export type Named<Name extends string, Fields> = { readonly name: Name } & Fields;

/** A path of positions, each counted from 1. */
export const POSITION = v.pipe(v.array(POSITIVE), v.minLength(1));

/** A number that counts from 0. */
export const INDEX = integerFrom(0);

/** A string that may be left out. */
export const TEXT = v.optional(v.string());

/** The schema of a `Wrap` that may be left out. */
export const WRAP = v.optional(
  v.strictObject({ keep: v.optional(INDEX), open: v.optional(v.array(v.union([v.string(), THING]))) }),
);

/** The fields of `InStory`. */
export const IN_STORY = { start: POSITION, context: TEXT, target: TEXT, styles: STYLES, ...FORMATS };

/** The fields of `Formatted`. */
export const FORMATTED = { ...IN_STORY, attrs: v.optional(v.nullable(ATTRS)), wrap: WRAP, automaticName: TEXT };

/** The Toolkit's files have further fields, such as sequence numbers, so unknown ones are passed over. */
export function textSchema<const Name extends string, const Entries extends v.ObjectEntries>(
  name: Name,
  entries: Entries,
) {
  return v.object({ name: v.literal(name), document: TEXT, ...entries });
}
