/** The operations on spreadsheets. Rows and sheets count from 1, as people do. */
import type { CellValue } from "@odfsmith/doc";
import type { Attrs } from "../../attrs/attrs.js";
import type { Styled } from "../../basics/carried.js";
import type { Addressed } from "../operation.js";

interface OnSheet extends Addressed {
  readonly sheet: string;
}

/** What deleted cells held: rows of values and formulas without their empty ends, or a checksum where they are many. */
export type Deleted = string | readonly (readonly (CellValue | { readonly formula: string })[])[];

export interface AddSheet extends OnSheet {
  readonly name: "addSheet";
  /** Its place among the sheets. The last by default. */
  readonly at?: number;
}

export interface DeleteSheet extends OnSheet {
  readonly name: "deleteSheet";
  readonly was?: Deleted;
}

export interface MoveSheet extends OnSheet {
  readonly name: "moveSheet";
  readonly to: number;
}

export interface RenameSheet extends OnSheet {
  readonly name: "renameSheet";
  readonly to: string;
}

export interface OnRows extends OnSheet {
  readonly at: number;
  readonly count: number;
}

export interface OnColumns extends OnSheet {
  /** A column's letters or number. */
  readonly at: string | number;
  readonly count: number;
}

export interface InsertRows extends OnRows {
  readonly name: "insertRows";
}

export interface RemoveRows extends OnRows {
  readonly name: "removeRows";
  readonly was?: Deleted;
}

export interface InsertColumns extends OnColumns {
  readonly name: "insertColumns";
}

export interface RemoveColumns extends OnColumns {
  readonly name: "removeColumns";
  readonly was?: Deleted;
}

export interface CellChange {
  /** The new value, or with `formula`, its result. */
  readonly value?: CellValue;
  readonly formula?: string;
  /** A new result for the formula that the cell has. */
  readonly result?: CellValue;
  /** What the cell shows, where that does not follow from the value. */
  readonly text?: string;
  /** Stores the text in `value` without a value type, as some writers do. */
  readonly untyped?: boolean;
  /** The cell's element, where more than its content changes. Value and formula are entered into it. */
  readonly xml?: string;
  /** For how many cells side by side this stands. */
  readonly repeat?: number;
  /** The value, or result, that the cell has before. */
  readonly was?: CellValue;
  readonly wasFormula?: string;
  /** A checksum of what `xml` replaces. */
  readonly wasXml?: string;
}

export interface SetCells extends OnSheet, Styled {
  readonly name: "setCells";
  readonly start: string;
  /** Rows of cells. `null` leaves a cell as it is. */
  readonly cells: readonly (readonly (CellChange | null)[])[];
  /** For how many rows each row of `cells` stands. */
  readonly repeat?: number;
}

interface Formatted extends Styled {
  /** They go on top of the format that is there. */
  readonly attrs: Attrs;
  /** The name to give the automatic style that results, if that is free. Office suites keep such names. */
  readonly automaticName?: string;
}

export interface FormatRows extends OnRows, Formatted {
  readonly name: "formatRows";
}

export interface FormatColumns extends OnColumns, Formatted {
  readonly name: "formatColumns";
}

interface OnRange extends OnSheet {
  /** Such as "A1:C3". */
  readonly range: string;
}

export interface FormatCells extends OnRange, Formatted {
  readonly name: "formatCells";
  /** A checksum of the format that all the cells have before. */
  readonly was?: string;
}

export type FormatChange = FormatCells | (OnRange & { readonly name: "mergeCells" | "unmergeCells" });

/** An element that wraps rows or columns: a group, or the headers. */
export interface Group {
  readonly at: number;
  readonly count: number;
  readonly xml: string;
  readonly groups?: readonly Group[];
}

/** Replaces all the groups of a sheet's rows or columns. */
export interface SetGroups extends OnSheet {
  readonly name: "setGroups";
  readonly axis: "row" | "column";
  readonly groups: readonly Group[];
}

/** `count` row elements, each repeated `repeat` times. */
export interface RowRuns {
  /** The lengths of the runs of cells. That of cells which name their own style is negative. */
  readonly cells: readonly number[];
  readonly repeat?: number;
  readonly count?: number;
}

/** Cuts a sheet into these runs, as far as that leaves its meaning as it is. */
export interface SetRuns extends OnSheet {
  readonly name: "setRuns";
  readonly columns: readonly number[];
  readonly rows: readonly RowRuns[];
}

export type StructureChange =
  AddSheet | DeleteSheet | MoveSheet | RenameSheet | InsertRows | RemoveRows | InsertColumns | RemoveColumns;
export type LayoutChange = FormatRows | FormatColumns | SetGroups;
export type SheetChange = StructureChange | LayoutChange | FormatChange | SetCells | SetRuns;
