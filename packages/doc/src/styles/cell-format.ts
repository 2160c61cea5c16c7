/** Cell formats to and from cell styles. */
import { type Markup, OdfError, withAttributes } from "@odfsmith/xml";
import { checkOptions } from "../core/options.js";
import type { CellFormat } from "./formats.js";
import { CELL_PROPERTIES, formatter, readFormat, withProperties } from "./properties.js";
import { displayNameOf, type StyleSheet } from "./style-sheet.js";

const KEYS = [
  ...(Object.keys(CELL_PROPERTIES) as (keyof CellFormat)[]),
  "style",
  "border",
  "numberFormat",
  "locale",
] as const;

/**
 * Checks a format, changing nothing, and gives the function that puts it on a style. `addDataStyle`
 * stores a data style somewhere else than among the automatic styles.
 */
export function cellFormatter(
  styles: StyleSheet,
  format: CellFormat,
  addDataStyle?: (style: Markup) => string,
): (style: Markup) => Markup {
  const { style: named, border, numberFormat, locale, align } = checkOptions("a cell format", format, KEYS);
  if (locale && !numberFormat) throw new OdfError("invalid-argument", "locale goes with a numberFormat");
  const sides = { borderTop: border, borderBottom: border, borderLeft: border, borderRight: border };
  const given = Object.fromEntries(Object.entries(format).filter(([, value]) => value !== undefined));
  const setProperties = formatter(CELL_PROPERTIES, { ...sides, ...given });
  const parent = named === undefined || named === null ? named : styles.namedCellStyle(named);
  const storeNumberFormat =
    numberFormat === undefined || numberFormat === null
      ? undefined
      : styles.values.prepare(numberFormat, locale ?? undefined);
  return (base) => {
    let style = setProperties(base);
    // Without this, a spreadsheet aligns by the type of the value whatever the paragraph says.
    if (align !== undefined)
      style = withProperties(style, "table-cell", { "style:text-align-source": align === null ? undefined : "fix" });
    if (parent !== undefined) style = withAttributes(style, { "style:parent-style-name": parent ?? undefined });
    return numberFormat === undefined
      ? style
      : withAttributes(style, { "style:data-style-name": storeNumberFormat?.(addDataStyle) });
  };
}

/** Checks a format, and gives the function from a cell's style to the one with the format on top. */
export function cellRestyler(styles: StyleSheet, format: CellFormat): (base: string | undefined) => string {
  const change = cellFormatter(styles, format);
  const known = new Map<string | undefined, string>();
  return (base) => {
    const name = known.get(base) ?? styles.derive("table-cell", base, change);
    known.set(base, name);
    return name;
  };
}

/** All that a cell style comes to, with what it inherits. */
export function effectiveFormat(styles: StyleSheet, name: string | undefined): CellFormat {
  const own = styles.find("table-cell", name) ? name : "Default";
  const lineage = styles.lineage("table-cell", own);
  const sets = lineage.map((style) => styles.propertiesOf(style));
  const { align, ...format } = readFormat(CELL_PROPERTIES, sets);
  const source = sets.map((each) => each["table-cell"]?.["style:text-align-source"]).find(Boolean);
  const named = lineage.find((style) => style === styles.findNamed("table-cell", style.attributes["style:name"]));
  const number = styles.values.of(own);
  return {
    ...(named && { style: displayNameOf(named) }),
    ...format,
    ...(align && source !== "value-type" && { align }),
    ...(number && { numberFormat: number.code }),
    ...(number?.locale && { locale: number.locale }),
  };
}

/** A named style as `Spreadsheet.styles` gives it. */
export function formatOfNamed(styles: StyleSheet, { attributes }: Markup): CellFormat {
  const { style: _, ...format } = effectiveFormat(styles, attributes["style:name"]);
  const parent = styles.findNamed("table-cell", attributes["style:parent-style-name"]);
  return { ...(parent && { style: displayNameOf(parent) }), ...format };
}
