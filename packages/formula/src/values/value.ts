/** Whatever an expression can give. */
import { Matrix } from "./matrix.js";
import { Range, RangeList } from "./range.js";
import { Errors, type Scalar } from "./scalar.js";
import type { Table } from "./table.js";

/** A scalar, an array, or a reference whose cells have not been read yet. */
export type Value = Scalar | Matrix | Range | RangeList;

/** Whether it is neither an array nor a reference. */
export function isScalar(value: Value): value is Scalar {
  return (
    typeof value !== "object" || !(value instanceof Range || value instanceof Matrix || value instanceof RangeList)
  );
}

/** The ranges and arrays in a value. A scalar counts as an array of one. */
export function tablesIn(value: Value): readonly Table[] {
  if (value instanceof RangeList) return value.ranges;
  return [isScalar(value) ? new Matrix(1, 1, [value]) : value];
}

/** The ranges of a reference. For anything else, it throws that value if it is an error, and another error if not. */
export function rangesIn(value: Value): readonly Range[] {
  if (value instanceof Range) return [value];
  if (value instanceof RangeList) return value.ranges;
  throw isScalar(value) && typeof value === "object" && value !== null ? value : Errors.parameterList;
}
