/** The syntax of formulas and addresses. Calculation has an entry of its own, engine.ts, so that it loads on first use. */
export * from "./syntax/address.js";
export * from "./syntax/adjust.js";
export { displayFormula } from "./syntax/display.js";
export { toStoredFormula } from "./syntax/input.js";
export {
  type Growth,
  indexAfter,
  type Move,
  onSheet,
  type Permutation,
  type Reorder,
  spanOfReorder,
  withSpan,
} from "./syntax/moves.js";
export { parseStored } from "./syntax/parser.js";
export { type Definition, type Precedents, precedentsOf, type Surroundings } from "./syntax/precedents.js";
export { type Reading, rowsReading, spanRead } from "./syntax/reading.js";
export * from "./syntax/reference.js";
export { scan } from "./syntax/scanner.js";
export { type SharedFormula, SharedFormulas } from "./syntax/shared.js";
export { nodesIn } from "./syntax/tree.js";
