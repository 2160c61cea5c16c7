/** What the result of a formula depends on. */
import { type Area, bounds, MAX_ROWS, type Position, SHEET_SIZE } from "./address.js";
import { translating } from "./adjust.js";
import { parseStored } from "./parser.js";
import { areaOf, type Reference } from "./reference.js";
import { type Expression, operandsOf } from "./tree.js";

/** All that a formula reads, with its names resolved. */
export interface Precedents {
  /** The sheet names are those at the two ends; most references name one or none. */
  readonly areas: { readonly from: string | undefined; readonly to: string | undefined; readonly area: Area }[];
  /** Upper-case names of the functions that it calls. */
  readonly functions: Set<string>;
  /** Upper-case names that it uses, directly or not. */
  readonly names: Set<string>;
  /** Whether any cell may matter, because its references cannot be known without calculating. */
  isOpenEnded: boolean;
}

/** Gives the definition of a name, as seen from the formula's sheet or the one named. */
export type NameLookup = (name: string, sheet: string | undefined) => { formula: string; base: Position } | undefined;

const OPEN_ENDED = new Set(["INDIRECT", "OFFSET"]);
/** They read from their third argument an area of the size of their first. */
const RESIZING = new Set(["SUMIF", "AVERAGEIF", "LOOKUP"]);
const WHOLE_SHEET: Area = { row: 0, column: 0, rowCount: MAX_ROWS, columnCount: SHEET_SIZE.column };

/** Reads a stored formula that stands in the cell `at`. In doubt, it gives too much and not too little. */
export function precedentsOf(formula: string, at: Position, lookUp: NameLookup): Precedents {
  const found: Precedents = { areas: [], functions: new Set(), names: new Set(), isOpenEnded: false };
  const visited = new Set<string>();
  let hasRangeOperator = false;

  const visit = (stored: string, base: Position): void => {
    const translate = translating({ row: at.row - base.row, column: at.column - base.column });
    const add = (reference: Reference, size?: Area): void => {
      const moved = translate(reference);
      const from = reference.from.sheet?.name;
      // A relative reference in a name wraps around the edge of the sheet.
      const area = moved ? areaOf(moved) : WHOLE_SHEET;
      const rowCount = Math.max(area.rowCount, size?.rowCount ?? 0);
      const columnCount = Math.max(area.columnCount, size?.columnCount ?? 0);
      found.areas.push({ from, to: reference.to?.sheet?.name ?? from, area: { ...area, rowCount, columnCount } });
    };
    const walk = (node: Expression, size?: Area): void => {
      if (node.kind === "reference") add(node.reference, size);
      if (node.kind === "name") visitName(node.name, node.sheet);
      if (node.kind === "label" || node.kind === "unparsed") found.isOpenEnded = true;
      if (node.kind === "infix" && node.operators.includes(":")) hasRangeOperator = true;
      if (node.kind === "call") found.functions.add(node.name);
      const [first] = operandsOf(node);
      const resizes = node.kind === "call" && RESIZING.has(node.name) && first?.kind === "reference";
      for (const operand of operandsOf(node)) walk(operand, resizes ? areaOf(first.reference) : undefined);
    };
    walk(parseStored(stored).root);
  };
  const visitName = (name: string, sheet: string | undefined): void => {
    found.names.add(name.toUpperCase());
    const definition = lookUp(name, sheet);
    // A name that is not defined may be a label, which is looked for among the cells.
    if (!definition) found.isOpenEnded = true;
    else if (visited.size < visited.add(definition.formula).size) visit(definition.formula, definition.base);
  };
  visit(formula, at);

  for (const name of found.functions) found.isOpenEnded ||= OPEN_ENDED.has(name);
  if (hasRangeOperator && found.areas.length > 0) {
    // "A1:INDEX(...)" reaches cells between its operands, but none outside all of them.
    const area = found.areas.map((each) => each.area).reduce(bounds);
    found.areas.push(...found.areas.map((each) => ({ ...each, area })));
  }
  return found;
}
