export {
  deleteColumns,
  deleteRows,
  gridOf,
  insertCellsBeside,
  insertRows,
  newCell,
  relativeGridOf,
  setGrid,
} from "../text/model/tables.js";
