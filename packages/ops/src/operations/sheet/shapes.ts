/** The pieces that the shapes of spreadsheet operations share. */

import * as v from "valibot";
import { ATTRS, type Attrs } from "../../attrs/attrs.js";
import type { Styled } from "../../basics/formats.js";
import { FORMATS } from "../../basics/things.js";
import { type Addressed, POSITIVE, STYLES } from "../shapes.js";

/** An operation on the sheet of that name. */
export interface OnSheet extends Addressed {
  readonly sheet: string;
}

/** An operation on `count` rows, of which `at` is the first, counted from 1. */
export interface OnRows extends OnSheet {
  readonly at: number;
  readonly count: number;
}

/** An operation on `count` columns, of which `at` is the first. `OnRows` fits it too. */
export interface OnColumns extends OnSheet {
  /** A column's letters or number. */
  readonly at: string | number;
  readonly count: number;
}

/** An operation that changes a format. */
export interface Formatted extends Styled {
  /** They go on top of the format that is there. */
  readonly attrs: Attrs;
  /** The name to give the automatic style that results, if that is free. Office suites keep such names. */
  readonly automaticName?: string;
}

/** The schema of a `CellValue`. */
export const VALUE = v.union([
  v.null(),
  v.string(),
  v.number(),
  v.boolean(),
  v.strictObject({ type: v.literal("percentage"), value: v.number() }),
  v.strictObject({ type: v.literal("currency"), value: v.number(), currency: v.optional(v.string()) }),
  v.strictObject({ type: v.picklist(["date", "time", "error"]), value: v.string() }),
]);

/** The fields of `OnRows`. */
export const ON_ROWS = { sheet: v.string(), at: POSITIVE, count: POSITIVE };

/** The fields of `OnColumns`. */
export const ON_COLUMNS = { ...ON_ROWS, at: v.union([v.pipe(v.string(), v.regex(/^[A-Za-z]+$/)), POSITIVE]) };

/** The fields of `Formatted`. */
export const FORMATTED = { attrs: ATTRS, styles: STYLES, ...FORMATS, automaticName: v.optional(v.string()) };
