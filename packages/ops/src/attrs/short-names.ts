/** The one table of short names, which serves both to write operations and to apply them. */
import { BOOLEAN, INTEGER, LENGTH, string, TEXT } from "./codecs.js";
import { CHARACTER } from "./names/character.js";
import { DRAWING, FILL, IMAGE, LINE, SHAPE } from "./names/drawing.js";
import { PARAGRAPH } from "./names/paragraph.js";
import {
  boxed,
  element,
  fillColor,
  lengthsBySide,
  margins,
  pageBreaks,
  type ShortName,
  type ShortNames,
  several,
  simple,
} from "./names/short-name.js";

/** By family, and then by name. */
export const SHORT_NAMES: Readonly<Record<string, ShortNames>> = {
  character: CHARACTER,
  paragraph: PARAGRAPH,
  table: {
    width: simple("table/style:width", LENGTH),
    fillColor: fillColor("table"),
    ...margins("table"),
    ...pageBreaks("table"),
  },
  column: { width: simple("column/style:column-width", LENGTH) },
  row: {
    height: several(
      "row",
      ["style:min-row-height", "style:row-height"],
      (least, fixed) => LENGTH.read(fixed ?? least ?? ""),
      (value) => [LENGTH.write(value)],
    ),
    fillColor: fillColor("row"),
  },
  cell: {
    ...boxed("cell"),
    fillColor: fillColor("cell"),
    alignVert: simple("cell/style:vertical-align", {
      read: TEXT.read,
      write: (value) => string(value).replace("center", "middle") || undefined,
    }),
    gridSpan: element("table:number-columns-spanned", INTEGER),
    rowSpan: element("table:number-rows-spanned", INTEGER),
  },
  drawing: DRAWING,
  image: IMAGE,
  fill: FILL,
  line: LINE,
  shape: SHAPE,
  page: {
    width: simple("page/fo:page-width", LENGTH),
    height: simple("page/fo:page-height", LENGTH),
    printOrientation: simple("page/style:print-orientation", TEXT),
    ...lengthsBySide("page", "margin"),
  },
  field: {
    name: element("text:name"),
    fixed: element("text:fixed", { read: BOOLEAN.read, write: (value) => String(String(value) === "true") }),
    display: element("text:display"),
    description: element("text:description"),
    condition: element("text:condition"),
    formula: element("text:formula"),
    refName: element("text:ref-name"),
    refFormat: element("text:reference-format"),
    dateValue: element("text:date-value"),
    pageNumFormat: element("style:num-format"),
    placeHolderType: element("text:placeholder-type"),
    valueType: element("office:value-type"),
    stringValue: element("office:string-value"),
  },
};

/** Other spellings that are read, and never written. */
const SYNONYMS: Readonly<Record<string, string>> = {
  "cell.columnSpan": "gridSpan",
  "character.fontNameEastAsia": "fontNameAsian",
  "page.orientation": "printOrientation",
};

/** The short name that an operation means, or undefined if ODF has nothing for it. */
export function shortNameOf(family: string, given: string): ShortName | undefined {
  const names = SHORT_NAMES[family] ?? {};
  const name = SYNONYMS[`${family}.${given}`] ?? given;
  return Object.hasOwn(names, name) ? names[name] : undefined;
}

/** A short name with its place in the table. There is one such object for each. */
interface Reader {
  readonly family: string;
  readonly name: string;
  readonly short: ShortName;
}

function readersByKey(): Map<string, Reader[]> {
  const byKey = new Map<string, Reader[]>();
  for (const [family, names] of Object.entries(SHORT_NAMES)) {
    for (const [name, short] of Object.entries(names)) {
      const reader = { family, name, short };
      for (const key of short.keys) byKey.set(key, [...(byKey.get(key) ?? []), reader]);
    }
  }
  return byKey;
}

/** Built on first use, since only a diff needs it. */
let readers: Map<string, Reader[]> | undefined;

/** The short names that read a key of a bag, in the order of the table. */
export function readersOf(key: string): readonly Reader[] {
  readers ??= readersByKey();
  return readers.get(key) ?? [];
}
