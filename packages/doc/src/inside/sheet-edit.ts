export { addGrid, moveGrid, removeGrid, renameGrid } from "../sheet/sheet-list.js";
export { deleteBand, insertBand } from "../sheet/shift.js";
export { enter, prepareToWrite } from "../sheet/write.js";
