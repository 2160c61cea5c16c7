/** Calculation. It is large, so only code that loads on first use may import this. */
export { Calculation } from "./evaluator/calculation.js";
export { type FormulaCell, State } from "./evaluator/formula-cell.js";
export type * from "./evaluator/host.js";
export { PAGE_ROWS } from "./evaluator/page.js";
export { customFunction } from "./functions/custom.js";
export { functionTable } from "./functions/table.js";
export { type Format, type FormatKind, Formats } from "./values/format.js";
export { withoutNoise } from "./values/numbers.js";
export { errorNamed, FormulaError, type Scalar } from "./values/scalar.js";
export type { Settings } from "./values/settings.js";
