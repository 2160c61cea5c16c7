/**
 * Where our results differ from LibreOffice's on purpose. Each entry has one file and one cause. Sections are those of
 * ODF 1.4, part 4.
 */

/** Addresses without a sheet are on "Sheet2". */
function at(file, addresses, cause) {
  const places = addresses.split(" ").map((address) => (address.includes(".") ? address : `Sheet2.${address}`));
  return { file, places, cause };
}

/** So many formulas of a file get no result. */
const skipped = (file, count, cause) => ({ file, pattern: /: null, not /, count, cause });

const UNITS = 'LibreOffice has other sizes for "flb", "admkn" and "MTON" than section 6.16.18 defines';
const DAY_COUNT = "LibreOffice does not count the days by the basis of section 4.11.7, as it does for YEARFRAC";
const UNKNOWN = "an unknown function may be a macro (section 5.7), so we give no result where LibreOffice gives #NAME?";
const EMPTY_ARRAY = "the cells hold {||}, which section 5.13 does not allow; we take its values for 0";
const STOPS_EARLY = "LibreOffice stops its search for the root early; ours solves the equation of section";

/** In the data set "formulas". */
export const FUNCTION_DIFFERENCES = [
  at("accrintm.ods", "A9 A12", DAY_COUNT),
  at("chiinv.ods", "A8", `${STOPS_EARLY} 6.18.13`),
  at("convert.ods", "A31 A61 A85 A86 A113 A140", UNITS),
  at("convert_add.ods", "A31 A61 A85 A86 A113 A140", UNITS),
  at("countif.ods", "A11", EMPTY_ARRAY),
  at("countifs.ods", "A11", EMPTY_ARRAY),
  at("dsum.ods", "Q26 S26 Q27 S27", 'LibreOffice fails its own test of the criteria "=" and "<>" (section 4.11.8)'),
  at("eastersunday.ods", "A9", "the year is optional in section 6.10.8"),
  at("error.type.ods", "A7 F7", UNKNOWN),
  at("error.type.ods", "A28", "LibreOffice refuses an error in an inline array, which section 5.13 allows"),
  at("errortype.ods", "A8 F8", UNKNOWN),
  at("f.inv.ods", "A13", "section 6.18.24 allows a probability of 0"),
  at("fourier.ods", "H45 J45", "the angle is π or -π by the sign of LibreOffice's rounding error in a part that is 0"),
  at("intrate.ods", "A4 A5 A13 A16", DAY_COUNT),
  at("irr.ods", "A3", "LibreOffice finds a rate below -100%, and we the one above it (section 6.12.24)"),
  at("irr.ods", "A21 bug40460.G10 bug40460.H10", "LibreOffice gives up, though the rate of section 6.12.24 exists"),
  at("irr.ods", "A22", "LibreOffice refuses a union, which is a NumberSequence by section 6.3.7"),
  at(
    "linest.ods",
    "S34 X34 A46 A66 A184 A186 A189 M194 N194 M196",
    "the fit is exact, so these errors and F values are nothing but LibreOffice's rounding errors",
  ),
  at("median.ods", "A14 H48 J48 J50", 'the formula has "|" between arguments, against section 5.6, and gets no result'),
  at("pricedisc.ods", "A4 A8 A9", DAY_COUNT),
  at("rate.ods", "A23 A35", `${STOPS_EARLY} 6.12.42`),
  at("received.ods", "A2 A7 A12", DAY_COUNT),
  at("rot13.ods", "A4 A5", UNKNOWN),
  at("tbilleq.ods", "A4", "LibreOffice counts months of 30 days, and section 6.12.47 the actual days"),
  at(
    "textafter.ods",
    "A20 A22",
    "LibreOffice gives text after the end of the text; Excel, which defines it, gives none",
  ),
];

const onBothSheets = (addresses) => addresses.replace(/\w+/g, "Sheet1.$& Sheet2.$&");
const EXCEL_ONLY = "functions that only Excel has, such as THAIYEAR, get no result";
const BILL = "Excel has a formula of its own beyond half a year, and LibreOffice refuses; we follow section 6.12.47";

/** In the corpus, where we give neither the stored result nor LibreOffice's. */
export const CORPUS_DIFFERENCES = [
  skipped("34619.ods", 68, "functions whose names are in quotes or in German are not known, and get no result"),
  at("34619.ods", onBothSheets("C15 E15 C106 E106 K106"), "LibreOffice does not know its own names that end in _ADD"),
  at("34619.ods", "Sheet1.C34 Sheet1.E34 Sheet1.C35 Sheet1.E35 C34 C35", "LibreOffice lacks ODDFPRICE and ODDFYIELD"),
  at("34619.ods", onBothSheets("C95 E95"), "the text of a complex number differs in its fifteenth digit"),
  {
    file: "34619.ods",
    pattern: /#VALUE!"}, not null or OK$/,
    count: 31,
    cause:
      'the text "16.94" is no number in German, the language of the file; LibreOffice goes by its own (section 6.3.5)',
  },
  skipped("content_definedname_import_xml_MSO15.ods", 24, "macros, and names in other files, get no result"),
  skipped("external_link_import_xml_MSO15.ods", 123, "references to other files get no result"),
  skipped("content_formula_import_xml_MSO15.ods", 32, EXCEL_ONLY),
  at("content_formula_import_xml_MSO15.ods", "Functions.P97", BILL),
  skipped("formula_import_xml_12_MSO15.ods", 32, EXCEL_ONLY),
  at("formula_import_xml_12_MSO15.ods", "Functions.P97", BILL),
];
