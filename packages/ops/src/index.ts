export { apply, fromChanges } from "./apply.js";
export type { Change, Changes, ChangesInput } from "./change.js";
export { diff, toChanges } from "./diff.js";
export type { Conflict, ConflictValue } from "./merge/conflict.js";
export { type MergeOptions, merge, transform } from "./merge/merge.js";
export type { CellChange } from "./sheet/changes.js";
