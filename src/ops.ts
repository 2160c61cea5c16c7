export { apply, type CellChange, type Change, type Changes, diff } from "@odfsmith/ops";
