export { fromChanges } from "./apply/apply.js";
export { type DiffOptions, diff, toChanges } from "./diff/diff.js";
export { apply } from "./diff/undo.js";
export { type Conflict, inWords } from "./merge/conflict.js";
export { type MergeOptions, merge, transform } from "./merge/merge.js";
export type { Change, Changes, ChangesInput } from "./operations/change.js";
export { outlineOf } from "./review/outline.js";
export { review } from "./review/review.js";
export type * from "./review/section.js";
