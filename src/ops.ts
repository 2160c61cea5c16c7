export { apply, type CellChange, type Change, type Changes, diff, fromChanges, toChanges } from "@odfsmith/ops";
