export {
  apply,
  type Change,
  type Changes,
  type ChangesInput,
  type Conflict,
  type DiffOptions,
  diff,
  fromChanges,
  type MergeOptions,
  merge,
  toChanges,
  transform,
} from "@odfsmith/ops";
