/** The names that formulas can use: named ranges and expressions, and database ranges. */
import type { OdfElement } from "@odfsmith/dom";
import { findPart } from "@odfsmith/dom";
import { areaOf, type Definition, parseReference, type Surroundings } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import type { Grid } from "./grid.js";

/** Finds every sheet name without a dollar sign, and some other things too. */
const RELATIVE_SHEET = /[[:][^$.=]/;

/** Excel writes the sheet in a name without its dollar sign, and yet means that very sheet from everywhere. */
function isFromExcel(files: OdfPackage): boolean {
  const generator = findPart(files, "meta.xml")?.root.child("office:meta")?.child("meta:generator");
  return generator?.text.startsWith("MicrosoftOffice") ?? false;
}

/** The definitions directly in a spreadsheet or sheet element, by upper-case name. */
export function definitionsIn(owner: OdfElement, files: OdfPackage): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const container of ["table:database-ranges", "table:named-expressions"]) {
    for (const element of owner.child(container)?.children() ?? []) {
      // A database range never moves with the formula that uses it, so its address gets dollar signs.
      const fixed = element.getRaw("table:target-range-address")?.replace(/\.([A-Z]+)(\d+)(?=:|$)/g, ".$$$1$$$2");
      const address = fixed ?? element.getRaw("table:cell-range-address");
      const base = parseReference(element.getRaw("table:base-cell-address") ?? "");
      const formula = address === undefined ? (element.getRaw("table:expression") ?? "") : `of:=[${address}]`;
      const isFixed = !RELATIVE_SHEET.test(formula) || isFromExcel(files);
      definitions.set(element.getRaw("table:name")?.toUpperCase() ?? "", {
        formula,
        base: base ? areaOf(base) : { row: 0, column: 0 },
        baseSheet: isFixed ? undefined : base?.from.sheet?.name,
      });
    }
  }
  return definitions;
}

/** What sheet names and names mean, while neither changes. */
export function surroundingsOf(files: OdfPackage, body: OdfElement, grids: readonly Grid[]): Surroundings {
  const ofBook = definitionsIn(body, files);
  const ofSheets = grids.map((grid) => definitionsIn(grid.element, files));
  const indexes = new Map(grids.map((grid, index) => [grid.name.toUpperCase(), index]));
  return {
    indexOf: (sheet) => indexes.get(sheet.toUpperCase()),
    definition: (name, sheet) => ofSheets[sheet]?.get(name) ?? ofBook.get(name),
  };
}
