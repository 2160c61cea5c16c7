export {
  apply,
  type CellChange,
  type Change,
  type Changes,
  type Conflict,
  diff,
  fromChanges,
  type MergeOptions,
  merge,
  toChanges,
  transform,
} from "@odfsmith/ops";
