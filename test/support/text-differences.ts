/** By file of the corpus: why the words that we export are not those that LibreOffice exports as plain text. */
const TODAY = "LibreOffice puts today's date into a date field, and we give the date that the file shows";
const REPEATED_ROW = "LibreOffice gives a repeated row of a text table only once";
const SUB_TABLE = "LibreOffice reads the rows of a sub-table in between those of the table around it";

/** The causes, by the names of the files. */
export const TEXT_DIFFERENCES = {
  "ContinueListTest.odt": "LibreOffice gives the number 12 twice in a list that counts all its levels in one series",
  "ListStyleResolution.odt": "LibreOffice shows a bullet where a list item overrides the style of an inner list",
  "ListTest_AO_MSO15-where_is-blue.odt": "LibreOffice ignores a start value as large as 327,601,520",
  "NestedParagraphs.odt": "LibreOffice drops paragraphs that lie directly in paragraphs, which is invalid",
  "OOStyledTable.odt": REPEATED_ROW,
  "OpenDocument-v1.2-os-part1.odt": SUB_TABLE,
  "crazyTable.odt": "LibreOffice shows the stored number of a cell in place of its text",
  "excelfileformat.odt": SUB_TABLE,
  "feature_attributes_tables-backgroundTableOnly-AO341.odt": REPEATED_ROW,
  "feature_fields.odt": TODAY,
  "feature_fields_update.odt": TODAY,
  "odf-fields.odt": TODAY,
  "table-column-delete-with-merge-2-times.odt": "LibreOffice gives a merged cell's number again for the cell it covers",
  "table-within-textBox-within-frame.odt": TODAY,
  "test1.odt": "LibreOffice exports a hidden section",
  "text-extract.odt": "LibreOffice exports text that a tracked change has deleted",
};
