export { displayFormula } from "../formula/display.js";
export { toStoredFormula } from "../formula/input.js";
export { tokenizeStored } from "../formula/tokens.js";
