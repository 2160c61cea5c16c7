/** What the engine needs of a document. It knows no XML, and changes nothing. */
import type { Area, Position } from "../syntax/address.js";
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

/** One sheet of a document. */
export interface HostSheet {
  readonly name: string;
  /** All cells beyond these counts are empty. */
  readonly rowCount: number;
  readonly columnCount: number;
  readonly matrices: readonly StoredMatrix[];
  /** Gives the cells that are not empty in some rows, in the order of the rows. */
  read(first: number, count: number, sink: CellSink): void;
  /** As it is stored. */
  formulaAt(row: number, column: number): string | null;
}

/** What a name stands for. */
export interface Definition {
  /** A stored formula. */
  readonly formula: string;
  /** The cell that its relative references count from. */
  readonly base: Position;
  /** The sheet that its relative sheet names count from. Without one, they mean the sheet that they name. */
  readonly baseSheet?: string | undefined;
}

/** A document. */
export interface Host {
  readonly settings: Settings;
  readonly sheets: readonly HostSheet[];
  /** A name of the sheet with this index, or else of the book. `name` is in upper case. */
  definition(name: string, sheet: number): Definition | undefined;
}
