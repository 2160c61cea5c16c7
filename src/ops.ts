export {
  apply,
  type Change,
  type Changes,
  type ChangesInput,
  type Conflict,
  diff,
  fromChanges,
  type MergeOptions,
  merge,
  toChanges,
  transform,
} from "@odfsmith/ops";
