/** A difference between documents as people read it. Unlike changes, it cannot be applied. */

/** A change that is told in words. */
export interface Note {
  readonly place: string;
  readonly text: string;
}

/** Whether something is in both versions, only in the new, or only in the old. */
export type State = "same" | "added" | "removed";

/** A stretch of text, or the content of a cell, that has one state. */
export interface Piece {
  readonly state: State;
  readonly text: string;
}

/** A paragraph, with its old and new words. */
export interface Redline {
  readonly place: string;
  readonly pieces: readonly Piece[];
  /** For one that has moved, the place that it had. */
  readonly from?: string;
}

/** A row or column. One that was removed has the label that it had. */
export interface Line {
  readonly label: string;
  readonly state: State | "moved";
  /** For one that has moved, the label that it had. */
  readonly from?: string;
  /** Whether some are left out before it. */
  readonly followsGap: boolean;
}

/** The changed regions of a sheet, with their neighbours. */
export interface Excerpt {
  readonly columns: readonly Line[];
  readonly rows: readonly (Line & { readonly cells: readonly (readonly Piece[])[] })[];
  /** Whether there are more changed cells than it has. */
  readonly isCut: boolean;
}

/** What changed in a sheet, in the text, or in the rest of a document. */
export interface Section {
  readonly title: string;
  /** Such as "3 cells changed". */
  readonly counts: readonly string[];
  readonly notes: readonly Note[];
  /** The changed values and formulas. `excerpt` has them too. */
  readonly cells: readonly Note[];
  readonly redlines: readonly Redline[];
  readonly excerpt?: () => Excerpt;
}
