export { apply, fromChanges } from "./apply.js";
export type { Change, Changes, ChangesInput } from "./change.js";
export { diff, toChanges } from "./diff.js";
export { type Conflict, inWords } from "./merge/conflict.js";
export { type MergeOptions, merge, transform } from "./merge/merge.js";
export { outlineOf } from "./review/outline.js";
export { review } from "./review/review.js";
export type * from "./review/section.js";
