/** What the engine needs of a document. It knows no XML, and changes nothing. */
import type { Area, Axis } from "../syntax/address.js";
import type { Definition } from "../syntax/precedents.js";
import type { Format } from "../values/format.js";
import type { Scalar } from "../values/scalar.js";
import type { Settings } from "../values/settings.js";

/** A cell as the document has it. */
export interface StoredCell {
  /** For a formula, its stored result, or null if it has none. */
  readonly value: Scalar;
  /** The format that its style gives it. */
  readonly format: Format;
  /** The kind of thing that the stored value says it is, which counts where the style says nothing. */
  readonly valueFormat: Format;
  readonly formula: string | null;
  /** If it is given, `formula` is the text of the formula's copy in this row of the same column. */
  readonly formulaRow?: number | undefined;
  /** Any number that helps the host to find the cell again. It comes back with the result. */
  readonly handle: number;
}

/** Gets a block of equal cells. It keeps neither object, so the host may use them again. */
export type CellSink = (area: Area, cell: StoredCell) => void;

/** A matrix formula, and the cells that it fills. */
export interface StoredMatrix {
  readonly area: Area;
  readonly formula: string;
  readonly hasResult: boolean;
}

/** Adjacent rows that are out of sight. */
export interface HiddenRows {
  readonly first: number;
  readonly end: number;
  /** Whether a filter hides them, and not the user. */
  readonly isFiltered: boolean;
}

/** What CELL tells of the style of a cell. */
export interface CellStyle {
  readonly alignment: "left" | "center" | "right" | "justify" | "fill" | undefined;
  readonly isProtected: boolean;
  /** The code of its number format, or undefined for the general one. */
  readonly formatCode: string | undefined;
}

/** An area, and the name of its sheet. */
export interface Place {
  readonly sheet: string;
  readonly area: Area;
}

/** Cells whose texts are declared to name columns or rows (part 4, section 5.10.2). */
export interface LabelRange {
  readonly labels: Place;
  readonly data: Area;
  /** What each label names. */
  readonly axis: Axis;
}

/** A column of the source of a pivot table, and what the table does with it. */
export interface PivotField {
  /** The heading of the column. */
  readonly name: string;
  /** What the table calls it, if that is something else. */
  readonly caption: string | undefined;
  readonly role: "row" | "column" | "page" | "data";
  /** Of a data field, as part 3 names it in section 19.647. */
  readonly function: string;
  /** The functions of the subtotals of its members. "auto" is that of each data field. */
  readonly subtotals: readonly string[];
  /** Members as their cells show them. */
  readonly hiddenMembers: readonly string[];
  readonly selectedMember: string | undefined;
}

/** The definition of a pivot table. */
export interface PivotTable {
  readonly target: Place;
  /** Undefined if its data come from outside the document. */
  readonly source: Definition | undefined;
  /** Outer fields come before inner ones. */
  readonly fields: readonly PivotField[];
  /** The axes whose fields have a grand total. */
  readonly grandTotals: readonly Axis[];
  /** Something that affects its results and that this does not describe, such as "groups its members". */
  readonly complication: string | undefined;
}

/** One sheet of a document. */
export interface HostSheet {
  readonly name: string;
  /** All cells beyond these counts are empty. */
  readonly rowCount: number;
  readonly columnCount: number;
  readonly matrices: readonly StoredMatrix[];
  /** Gives the cells that are not empty in some rows, in the order of the rows. */
  read(first: number, count: number, sink: CellSink): void;
  /** Like `read`, but it may leave out the rows that have no formula. */
  readFormulas(first: number, count: number, sink: CellSink): void;
  /** As it is stored. */
  formulaAt(row: number, column: number): string | null;
  /** Those among some rows, in order, and cut to those rows. */
  hiddenRows(first: number, count: number): readonly HiddenRows[];
  styleAt(row: number, column: number): CellStyle;
}

/** A document. */
export interface Host {
  readonly settings: Settings;
  readonly sheets: readonly HostSheet[];
  /** A name of the sheet with this index, or else of the book. `name` is in upper case. */
  definition(name: string, sheet: number): Definition | undefined;
  labelRanges(): readonly LabelRange[];
  /** In the order of the file. Each call gives the same objects. */
  pivotTables(): readonly PivotTable[];
  /** Whether the document asks for "Sheet1!A1", and not "Sheet1.A1", in the addresses that functions give. */
  hasExcelAddresses(): boolean;
}
