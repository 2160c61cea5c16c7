export { Cell } from "./api/cell.js";
export { OdfDocument } from "./api/document.js";
export { ensureMaster, HEADER_SUFFIXES, mainMaster, mastersOf } from "./api/master-pages.js";
export type { Metadata } from "./api/metadata.js";
export {
  createSpreadsheet,
  createText,
  type DocumentOptions,
  emptyDocument,
  openDocument,
  openSpreadsheet,
  openText,
} from "./api/open.js";
export type { Paragraph } from "./api/paragraph.js";
export type { Placement } from "./api/placement.js";
export { Range } from "./api/range.js";
export { Sheet } from "./api/sheet.js";
export { Spreadsheet } from "./api/spreadsheet.js";
export type { Story, Table } from "./api/story.js";
export { TextDocument } from "./api/text-document.js";
export type { TextRange } from "./api/text-range.js";
export { type CellComment } from "./content/comment.js";
export type { RichText } from "./content/rich-text.js";
export * from "./core/address.js";
export type { CreateOptions } from "./core/blank.js";
export { bodyOf } from "./core/body.js";
export { COLUMN, COLUMN_WRAPPERS, PLAIN_COLUMN } from "./core/column-tags.js";
export { isParagraph } from "./core/inline.js";
export type { Length } from "./core/length.js";
export { millimetres } from "./core/length.js";
export { paragraphsOf } from "./core/paragraphs.js";
export { ensurePart, STANDARD_PARTS, type StandardPart } from "./core/parts.js";
export { type CellInput, type CellValue, parseDate, sameValue, toValue } from "./core/value.js";
export type { AutoFilter } from "./features/auto-filter.js";
export type { Chart } from "./features/charts.js";
export { withComment } from "./features/comments.js";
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
export type { RdfMetadata } from "./rdf/rdf.js";
export { isCellText, VALUE_ATTRIBUTES, withContent, withoutResult } from "./sheet/cell-content.js";
export { CellReader, contentOf } from "./sheet/cell-reader.js";
export type { Grid } from "./sheet/grid.js";
export { addGrid, moveGrid, removeGrid, renameGrid } from "./sheet/sheet-list.js";
export { isLinkCache } from "./sheet/sheet-names.js";
export { deleteBand, insertBand } from "./sheet/shift.js";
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
export type { Items as Sequence } from "./text/model/item.js";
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
export type { ParagraphFormat } from "./text/text-styles.js";
