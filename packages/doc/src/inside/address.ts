export {
  addressOf,
  addressOfArea,
  bandArea,
  COUNT_OF,
  cellArea,
  checkIndex,
  columnName,
  MAX_ROWS,
  overlap,
  parseAddress,
  parseArea,
} from "../core/address.js";
export { quoteSheet, sameName } from "../formula/reference.js";
