/** An office suite numbers the validations of a workbook anew with each save. */
import { Meaning, type Workbook } from "@odfsmith/doc/inside";
import { areaOf, mapFormula, parseReference, translating } from "@odfsmith/formula";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import { rowsWithValidations, VALIDATION } from "../basics/validations.js";

const NAME = "table:name";
const BASE = "table:base-cell-address";
/** The element that holds the validations. */
export const VALIDATIONS = "table:content-validations";

/** Where relative references are counted from, to compare them. It is far from every edge of the sheet. */
const MIDDLE = { row: 500_000, column: 8000 };

/** By their names. */
export function validationsOf(book: Workbook): Map<string, Markup> {
  const rules = childrenOf(book.body.child(VALIDATIONS)?.toMarkup());
  return new Map(rules.map((rule) => [rule.attributes[NAME] ?? "", rule]));
}

/** Equal for validations that allow the same, from whichever cell they count their references. */
export function keyOfValidation(rule: Markup): string {
  const base = parseReference(rule.attributes[BASE] ?? "");
  const { row, column } = base ? areaOf(base) : MIDDLE;
  const stored = rule.attributes["table:condition"];
  const condition =
    stored && mapFormula(stored, translating({ row: MIDDLE.row - row, column: MIDDLE.column - column }));
  const bare = withAttributes(rule, { [NAME]: undefined, [BASE]: undefined, "table:condition": condition });
  return Meaning.meaningOf(bare, () => undefined);
}

/** Makes the workbook's validations just these. */
export function setValidations(book: Workbook, rules: readonly Markup[]): void {
  book.content.unobserved(() => {
    if (rules.length > 0) book.body.ensure(VALIDATIONS).replaceChildren(rules);
    else book.body.child(VALIDATIONS)?.remove();
  });
}

function renameInCells(book: Workbook, names: ReadonlyMap<string, string>): void {
  for (const row of book.grids.flatMap(rowsWithValidations)) {
    row.edit((cells) => {
      for (const run of cells.runs) {
        const cell = cells.markup(run);
        const name = names.get(cell.attributes[VALIDATION] ?? "");
        if (name !== undefined && name !== cell.attributes[VALIDATION])
          cells.replace(run, withAttributes(cell, { [VALIDATION]: name }));
      }
    });
  }
}

/** Gives each validation of a workbook the name and spelling of an equal one among `known`, or else a name that is not there. */
export function nameValidationsAlike(book: Workbook, known: ReadonlyMap<string, Markup>): void {
  const own = validationsOf(book);
  const byKey = new Map([...known].map(([name, rule]) => [keyOfValidation(rule), name]));
  const names = new Map<string, string>();
  const rules = new Map<string, Markup>();
  for (const [name, rule] of own) {
    const key = keyOfValidation(rule);
    const namesake = known.get(name);
    let wanted = namesake && keyOfValidation(namesake) === key ? name : byKey.get(key);
    for (let count = 1; wanted === undefined; count++) {
      const candidate = count === 1 ? name : `${name}_${count}`;
      if (!known.has(candidate) && !rules.has(candidate)) wanted = candidate;
    }
    names.set(name, wanted);
    rules.set(wanted, known.get(wanted) ?? withAttributes(rule, { [NAME]: wanted }));
  }
  if ([...names].some(([name, wanted]) => name !== wanted)) renameInCells(book, names);
  const inKnownOrder = [...new Set([...known.keys(), ...rules.keys()])].flatMap((name) => rules.get(name) ?? []);
  if (JSON.stringify(inKnownOrder) !== JSON.stringify([...own.values()])) setValidations(book, inKnownOrder);
}
