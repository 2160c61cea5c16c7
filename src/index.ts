export {
  type Cell,
  type CellInput,
  type CellValue,
  type CreateOptions,
  createSpreadsheet,
  createText,
  type DocumentOptions,
  type Length,
  type Metadata,
  OdfDocument,
  openDocument,
  openSpreadsheet,
  openText,
  type Placement,
  type Range,
  type ReadRowsOptions,
  readRows,
  type Sheet,
  Spreadsheet,
  type StreamedRow,
  TextDocument,
} from "@odfsmith/doc";
export { apply, type Change, type Changes, diff } from "@odfsmith/ops";
export type { DocumentKind, Progress, SaveOptions, Source } from "@odfsmith/pkg";
export { OdfError, type OdfErrorCode } from "@odfsmith/xml";
