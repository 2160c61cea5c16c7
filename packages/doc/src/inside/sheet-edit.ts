export { moveArea } from "../features/move-area.js";
export { moveBand } from "../features/move-bands.js";
export { permuteRows, sortInOrder } from "../features/sort.js";
export { addGrid, moveGrid, removeGrid, renameGrid } from "../sheet/sheet-list.js";
export { deleteBand, insertBand } from "../sheet/shift.js";
export { enter, prepareToWrite } from "../sheet/write.js";
