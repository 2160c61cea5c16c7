/** All that `ops` may use of the inside of this package, by what it is for. Users never get any of it. */

/** Reads and builds the markup of one cell. None of it touches a document. */
export * as CellContent from "./inside/cell-content.js";
/** Where paragraphs stand in lists. */
export * as Lists from "./inside/lists.js";
/** Keys that are equal where XML means the same, however its styles are named. */
export * as Meaning from "./inside/meaning.js";
/** Finds and makes the large pieces of a document. */
export * as Parts from "./inside/parts.js";
/** Reads and edits the items in a paragraph. */
export * as Runs from "./inside/runs.js";
/** Edits of a workbook, after which its references and results follow. */
export * as SheetEdit from "./inside/sheet-edit.js";
/** Reads and edits the tables of a text. */
export * as TextTable from "./inside/text-table.js";

// The things that those functions take and give.

export type { StandardPart } from "./core/parts.js";
export type { Grid } from "./sheet/grid.js";
export type { Workbook } from "./sheet/workbook.js";
export { AutomaticStyles } from "./styles/automatic.js";
export type { StyleMeanings } from "./styles/meaning.js";
export type { Items } from "./text/model/item.js";
export { Item } from "./text/model/item.js";
export type { ListPlace } from "./text/model/lists.js";
