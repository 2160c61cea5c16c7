/** What users get, and the few helpers that the command shares with them. `ops` has inside.ts. */

export { columnName, parseArea, sameName, unquote } from "@odfsmith/formula";
export { Cell } from "./api/cell.js";
export { OdfDocument, type Template } from "./api/document.js";
export type { Metadata } from "./api/metadata.js";
export {
  createDrawing,
  createPresentation,
  createSpreadsheet,
  createText,
  type DocumentOptions,
  openDocument,
  openDrawing,
  openPresentation,
  openSpreadsheet,
  openText,
} from "./api/open.js";
export type { Page } from "./api/page.js";
export type { Paragraph } from "./api/paragraph.js";
export type { Placement } from "./api/placement.js";
export { DrawingDocument, Presentation, type SlideOptions } from "./api/presentation.js";
export { Range } from "./api/range.js";
export type { TextComment, TrackedChange, Tracking } from "./api/reviewing.js";
export type { Shape, ShapeOptions } from "./api/shape.js";
export { Sheet } from "./api/sheet.js";
export type { Slide } from "./api/slide.js";
export { Spreadsheet } from "./api/spreadsheet.js";
export type { Story, Table } from "./api/story.js";
export { TextDocument } from "./api/text-document.js";
export type { Bookmark, Field } from "./api/text-places.js";
export type { TextRange } from "./api/text-range.js";
export type { SaveOptions } from "./calculation/before-saving.js";
export type { CalculateOptions, CalculationReport } from "./calculation/options.js";
export type { AppendOptions } from "./combining/append-text.js";
export type { CellComment } from "./content/comment.js";
export type { RichText } from "./content/rich-text.js";
export type { CreateOptions } from "./core/blank.js";
export type { Length } from "./core/length.js";
export { type CellInput, type CellValue, parseDate } from "./core/value.js";
export type { AutoFilter } from "./features/auto-filter.js";
export type { Chart } from "./features/charts.js";
export type { ConditionalFormat } from "./features/conditional-formats.js";
export type { Drawing, DrawingOptions } from "./features/drawings.js";
export type { PageSetup } from "./features/page.js";
export type { PivotTable } from "./features/pivot-tables.js";
export type { RecordOptions } from "./features/records.js";
export type { SortKey } from "./features/sort-order.js";
export type { TableOptions } from "./features/table-reader.js";
export type { Validation } from "./features/validations.js";
export type { RdfMetadata } from "./rdf/rdf.js";
export type { CalculationSettings } from "./sheet/calculation-settings.js";
export type { ShapeFormat } from "./slides/shape-format.js";
export { readRowRuns } from "./stream/calculated-rows.js";
export { type ReadRecordsOptions, readRecords, recordsInRuns } from "./stream/read-records.js";
export { type ReadRowsOptions, readRows, recordMaker, type StreamedRow } from "./stream/read-rows.js";
export type { RowInput } from "./stream/row-encoder.js";
export { createSpreadsheetWriter, SpreadsheetWriter, type WriterOptions } from "./stream/writer.js";
export { defaultText } from "./styles/default-formats.js";
export type { CellFormat, TextFormat } from "./styles/formats.js";
export { Entered } from "./template/data.js";
export { fillText } from "./template/fill-text.js";
export type { FillOptions } from "./template/template.js";
export type { ParagraphFormat } from "./text/text-styles.js";
