/** The names that formulas can use: named ranges and expressions, and database ranges. */
import type { OdfElement } from "@odfsmith/dom";
import { areaOf, type Definition, parseReference, type Surroundings } from "@odfsmith/formula";
import type { Grid } from "./grid.js";

/** The definitions directly in a spreadsheet or sheet element, by upper-case name. */
export function definitionsIn(owner: OdfElement): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const container of ["table:database-ranges", "table:named-expressions"]) {
    for (const element of owner.child(container)?.children() ?? []) {
      // A database range never moves with the formula that uses it, so its address gets dollar signs.
      const fixed = element.getRaw("table:target-range-address")?.replace(/\.([A-Z]+)(\d+)(?=:|$)/g, ".$$$1$$$2");
      const address = fixed ?? element.getRaw("table:cell-range-address");
      const base = parseReference(element.getRaw("table:base-cell-address") ?? "");
      definitions.set(element.getRaw("table:name")?.toUpperCase() ?? "", {
        formula: address === undefined ? (element.getRaw("table:expression") ?? "") : `of:=[${address}]`,
        base: base ? areaOf(base) : { row: 0, column: 0 },
        baseSheet: base?.from.sheet?.name,
      });
    }
  }
  return definitions;
}

/** What sheet names and names mean, while neither changes. */
export function surroundingsOf(body: OdfElement, grids: readonly Grid[]): Surroundings {
  const ofBook = definitionsIn(body);
  const ofSheets = grids.map((grid) => definitionsIn(grid.element));
  const indexes = new Map(grids.map((grid, index) => [grid.name.toUpperCase(), index]));
  return {
    indexOf: (sheet) => indexes.get(sheet.toUpperCase()),
    definition: (name, sheet) => ofSheets[sheet]?.get(name) ?? ofBook.get(name),
  };
}
