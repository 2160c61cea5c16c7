/** The change format. docs/changes.md has an example of each operation. */

import type { FileChange } from "./files/files.js";
import type { PageChange } from "./pages/layout.js";
import type { SlideChange } from "./pages/slides.js";
import type { FeatureChange, NamedChange } from "./sheet/features.js";
import type { FormatChange } from "./sheet/formats.js";
import type { LayoutChange } from "./sheet/layout.js";
import type { MoveChange } from "./sheet/moves.js";
import type { SetRuns } from "./sheet/runs.js";
import type { SetCells } from "./sheet/set-cells.js";
import type { StructureChange } from "./sheet/structure.js";
import type { ContentChange } from "./text/content.js";
import type { DefinitionChange } from "./text/definitions.js";
import type { TableChange } from "./text/tables.js";
import type { XmlChange } from "./xml/elements.js";
import type { SpellingChange } from "./xml/spelling.js";

/** The operations on spreadsheets. Rows and sheets count from 1, as people do. */
export type SheetChange =
  StructureChange | MoveChange | FeatureChange | LayoutChange | FormatChange | SetCells | SetRuns;

/** The operations on text documents: the ODF Toolkit's 26, and some more. Positions count from 1. */
type TextChange = ContentChange | TableChange | DefinitionChange;

/** One operation, told by its `name`. Later releases may add others. */
export type Change =
  SheetChange | NamedChange | TextChange | SlideChange | PageChange | XmlChange | SpellingChange | FileChange;

/** Operations that turn one document into another. It is plain JSON. */
export interface Changes {
  /** It is 2 only if an operation occurs that version 1 lacks. */
  readonly version: 1 | 2;
  /** Of the document that they apply to. */
  readonly mediaType: string;
  readonly changes: readonly Change[];
  /** Renews what follows from the changes, such as the results of formulas. These are no edits, and come last. */
  readonly derived?: readonly Change[];
  /**
   * A checksum of the formulas, with their results, that the document has afterwards. Where it
   * holds, the stored results are right; where not, `apply` drops those that may be stale.
   */
  readonly results?: string;
  /** For a rewrite of a stored file: its formulas that have no result are to get none when it is saved. */
  readonly isSettled?: boolean;
}

/** What `apply` takes. The Toolkit's files, and lists written by hand, need only `changes`. */
export type ChangesInput = Partial<Changes> & Pick<Changes, "changes">;
