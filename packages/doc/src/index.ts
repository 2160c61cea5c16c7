export * from "./address.js";
export type { CreateOptions } from "./blank.js";

export { bodyOf } from "./body.js";
export { OdfDocument } from "./document.js";
export type { Placement } from "./embedding/frame.js";
export type { AutoFilter } from "./features/auto-filter.js";
export { type CellComment, withComment } from "./features/cell-text.js";
export type { Chart } from "./features/charts.js";
export type { ConditionalFormat } from "./features/conditional-formats.js";
export type { Drawing, DrawingOptions } from "./features/drawings.js";
export type { PageSetup } from "./features/page.js";
export type { PivotTable } from "./features/pivot-tables.js";
export type { RecordOptions } from "./features/records.js";
export type { Validation } from "./features/validations.js";
export { displayFormula } from "./formula/display.js";
export { toStoredFormula } from "./formula/input.js";
export { quoteSheet, sameName, unquote } from "./formula/reference.js";
export { tokenizeStored } from "./formula/tokens.js";
export type { Length } from "./length.js";
export { millimetres } from "./length.js";
export type { Metadata } from "./metadata.js";
export {
  createSpreadsheet,
  createText,
  type DocumentOptions,
  emptyDocument,
  openDocument,
  openSpreadsheet,
  openText,
} from "./open.js";
export { ensurePart, STANDARD_PARTS, type StandardPart } from "./parts.js";
export type { RdfMetadata } from "./rdf/rdf.js";
export { Cell } from "./sheet/cell.js";
export { isCellText, VALUE_ATTRIBUTES, withContent, withoutResult } from "./sheet/cell-content.js";
export { CellReader, contentOf } from "./sheet/cell-reader.js";
export { COLUMN, COLUMN_WRAPPERS, PLAIN_COLUMN } from "./sheet/columns.js";
export type { Grid } from "./sheet/grid.js";
export { Range } from "./sheet/range.js";
export { Sheet } from "./sheet/sheet.js";
export { addGrid, moveGrid, removeGrid, renameGrid } from "./sheet/sheet-list.js";
export { isLinkCache } from "./sheet/sheet-names.js";
export { deleteBand, insertBand } from "./sheet/shift.js";
export { Spreadsheet } from "./sheet/spreadsheet.js";
export type { Workbook } from "./sheet/workbook.js";
export { type Entry, enter, prepareToWrite } from "./sheet/write.js";
export { type ReadRowsOptions, readRowRuns, readRows, recordMaker, type StreamedRow } from "./stream/read-rows.js";
export type { RowInput } from "./stream/row-encoder.js";
export { createSpreadsheetWriter, SpreadsheetWriter, type WriterOptions } from "./stream/writer.js";
export { AutomaticStyles } from "./styles/automatic.js";
export { defaultText } from "./styles/default-formats.js";
export type { CellFormat, TextFormat } from "./styles/formats.js";
export {
  holdsText,
  meaningOf,
  meaningOfAttribute,
  meaningOfChain,
  meaningOfTag,
  type StyleMeanings,
} from "./styles/meaning.js";
export { isParagraph } from "./text/inline.js";
export { Item } from "./text/model/item.js";
export { chainForNew, type ListPlace, listPlaceOf, setListPlace } from "./text/model/lists.js";
export {
  chainAt,
  deleteItems,
  mergeParagraphs,
  plainText,
  positionalText,
  rechain,
  splitParagraph,
  textItems,
} from "./text/model/runs.js";
export type { Sequence } from "./text/model/sequence.js";
export {
  deleteColumns,
  deleteRows,
  gridOf,
  insertCellsBeside,
  insertRows,
  newCell,
  relativeGridOf,
  setGrid,
} from "./text/model/tables.js";
export type { Paragraph } from "./text/paragraph.js";
export { paragraphsOf } from "./text/paragraphs.js";
export type { RichText } from "./text/rich-text.js";
export type { Story, Table } from "./text/story.js";
export { ensureMaster, HEADER_SUFFIXES, mainMaster, mastersOf, TextDocument } from "./text/text-document.js";
export type { TextRange } from "./text/text-range.js";
export type { ParagraphFormat } from "./text/text-styles.js";
export { type CellInput, type CellValue, parseDate, sameValue, toValue } from "./value.js";
