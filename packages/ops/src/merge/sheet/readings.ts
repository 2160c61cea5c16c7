/** What the formulas that a side has entered read. */
import { type Area, areaOf, mapFormula, type Reference, sameName } from "@odfsmith/formula";
import type { Edit, SheetHistory } from "./history.js";

/** One reference in a formula that a side has entered. */
export interface Reading {
  readonly edit: Edit;
  /** The sheet of the formula, and the one that it reads, by the side's names. */
  readonly home: string;
  readonly sheet: string;
  readonly area: Area;
}

/** The references of a stored formula, in the order of its text. */
export function referencesIn(formula: string): Reference[] {
  const found: Reference[] = [];
  mapFormula(formula, (reference) => {
    found.push(reference);
    return reference;
  });
  return found;
}

/** Gives the readings of one of a side's sheets. */
export function readingsOf(histories: readonly SheetHistory[]): (sheet: string) => Reading[] {
  const all = histories.flatMap(({ grid: { name: home }, edits }) =>
    edits.flatMap((edit) =>
      referencesIn(edit.formula ?? "").map((reference) => ({
        edit,
        home,
        sheet: reference.from.sheet?.name ?? home,
        area: areaOf(reference),
      })),
    ),
  );
  return (sheet) => all.filter((reading) => sameName(reading.sheet, sheet));
}
