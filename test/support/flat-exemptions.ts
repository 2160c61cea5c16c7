/** The problems that files of the corpus have as flat XML, and that they lack as packages. */

/** Each cause, with the problems that it accounts for. */
const FILL_IMAGE = {
  cause: "before ODF 1.3, a fill image can only be a link, and a flat file has to hold it",
  problems: /^schema: .*<draw:fill-image>/,
};
const SUB_DOCUMENT = {
  cause: "a sub-document of another version, or of none, falls under the schema of the flat file around it",
  problems: new RegExp(
    [
      "<office:document> lacks the attribute office:version",
      "office:version cannot be",
      // What the schema of ODF 1.1 allows, or passes over.
      "<chart:error-indicator> lacks the attribute chart:dimension",
      "<chart:data-point> is not allowed here in <chart:series>",
      'chart:style-name is "DL\\d+", which is not defined',
      "fo:hyphenation-(remain|push)-char-count is not allowed on <style:paragraph-properties>",
      "<text:outline-style> lacks the attribute style:name",
      'style:page-number cannot be "0"',
      'fo:clip cannot be "rect\\(0cm 0cm 0cm 0cm\\)"',
    ].join("|"),
  ),
};
const MIXED_PARTS = {
  cause: "its styles.xml is of ODF 1.2 and its content.xml of 1.1, but a flat file has one version",
  problems: /^schema: the attribute style:name is not allowed on <text:outline-style>/,
};

const EXEMPTIONS = [
  ["Presentation1.odp", FILL_IMAGE, 8],
  ["SlideTest1.odp", FILL_IMAGE, 2],
  ["SlideTest3.odp", FILL_IMAGE, 2],
  ["XPathTest-duplicate-prefix.odt", FILL_IMAGE, 28],
  ["chart_bitmaps_import_xml_MSO15.ods", FILL_IMAGE, 104],
  ["chart_positioning_import_xml_MSO15.ods", FILL_IMAGE, 162],
  ["compdocfileformat.odt", FILL_IMAGE, 2],
  ["compdocfileformat_shortened.odt", FILL_IMAGE, 2],
  ["drawing_import_xml_MSO15.ods", FILL_IMAGE, 282],
  ["excelfileformat.odt", FILL_IMAGE, 4],
  ["presentation.odp", FILL_IMAGE, 2],
  ["text-extract.odt", FILL_IMAGE, 2],

  ["Presentation2.odp", SUB_DOCUMENT, 1],
  ["SlideTest3.odp", SUB_DOCUMENT, 13],
  ["any_sheets.ods", SUB_DOCUMENT, 1],
  ["chart_3dsettings_import_xml_MSO15.ods", SUB_DOCUMENT, 53],
  ["chart_axis_scaling_import_xml_MSO15.ods", SUB_DOCUMENT, 140],
  ["chart_bitmaps_import_xml_MSO15.ods", SUB_DOCUMENT, 25],
  ["chart_charttype_pie_import_xml_MSO15.ods", SUB_DOCUMENT, 89],
  ["chart_charttype_surface_import_xml_MSO15.ods", SUB_DOCUMENT, 4],
  ["chart_formatting_import_xml_MSO15.ods", SUB_DOCUMENT, 548],
  ["chart_positioning_import_xml_MSO15.ods", SUB_DOCUMENT, 180],
  ["chart_series_import_xml_MSO15.ods", SUB_DOCUMENT, 224],
  ["content_sheettypes_import_xml_MSO15.ods", SUB_DOCUMENT, 1],
  ["drawing_import_xml_MSO15.ods", SUB_DOCUMENT, 5],

  ["not-only-odf.odt", MIXED_PARTS, 1],
];

/** Each names one file and one cause, and has the number of problems that the cause adds to the file. */
export const FLAT_EXEMPTIONS = EXEMPTIONS.map(([file, cause, count]) => ({ file, ...cause, count }));
