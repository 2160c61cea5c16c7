export { apply, fromChanges } from "./apply.js";
export type { Change, Changes, ChangesInput } from "./change.js";
export { diff, toChanges } from "./diff.js";
export type { CellChange } from "./sheet/changes.js";
