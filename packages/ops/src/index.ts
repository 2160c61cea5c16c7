export { apply } from "./apply.js";
export type { Change, Changes } from "./change.js";
export { diff } from "./diff.js";
export type { CellChange } from "./sheet/changes.js";
