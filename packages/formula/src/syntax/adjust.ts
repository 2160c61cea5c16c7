/** How references follow when rows, columns and sheets come and go, and when a formula is copied. */
import { type Axis, MAX_ROWS, type Position, SHEET_SIZE } from "./address.js";
import {
  afterGrowth,
  afterMove,
  afterPermutation,
  type Growth,
  type Move,
  onSheet,
  type Permutation,
  type Reorder,
  type Span,
  spanAfter,
  withSpan,
} from "./moves.js";
import { parseStored } from "./parser.js";
import {
  type Corner,
  formatReference,
  parseReference,
  type Reference,
  sameName,
  spanOf,
  splitAddresses,
} from "./reference.js";
import type { Syntax } from "./scanner.js";
import { spellName, spellReference } from "./spelling.js";
import { type NameNode, nodesIn, type ReferenceNode } from "./tree.js";

/** Rows or columns put in before `at`, or, with a negative count, taken out from `at` on. */
export interface Shift {
  readonly kind: "shift";
  readonly sheet: string;
  readonly axis: Axis;
  readonly at: number;
  readonly count: number;
}

/** A change to the rows, columns or sheets of a workbook that references must follow. */
export type StructureEdit =
  | Shift
  | Move
  | Reorder
  | Growth
  | Permutation
  /** Any other way in which the cells of a sheet move. `map` hears whether only absolute coordinates are to follow. */
  | {
      readonly kind: "remap";
      readonly sheet: string;
      map(reference: Reference, absoluteOnly: boolean): Reference | undefined;
    }
  | { readonly kind: "rename"; readonly sheet: string; readonly to: string }
  /** `order` has all sheets, this one included. */
  | { readonly kind: "delete"; readonly sheet: string; readonly order: readonly string[] };

/** Returns the same object if nothing changes, and undefined if the target is gone. */
export type ReferenceMap = (reference: Reference) => Reference | undefined;

const limitOf = (axis: Axis): number => (axis === "row" ? MAX_ROWS : SHEET_SIZE.column);

/** Where the indexes from `first` to `last` go, or undefined if none is left. */
export function shiftSpan(first: number, last: number, { axis, at, count }: Shift): Span | undefined {
  const edge = SHEET_SIZE[axis] - 1;
  // A range that reaches the edge of the sheet stays there, as in office suites.
  const isOpenEnded = last === edge && first < last;
  if (isOpenEnded && first === 0) return [first, last];
  const start = first < at ? first : Math.max(first + count, at);
  const end = last < at || isOpenEnded ? last : Math.min(Math.max(last + count, at - 1), limitOf(axis) - 1);
  return start <= end ? [start, end] : undefined;
}

/**
 * `own` is the sheet of references that name none. With `absoluteOnly`, relative coordinates stay:
 * in a named range they are offsets from the cell that uses it.
 */
export function following(edit: StructureEdit, own: string | undefined, absoluteOnly = false): ReferenceMap {
  const isEdited = (name: string | undefined): boolean => name !== undefined && sameName(name, edit.sheet);
  return (reference) => {
    const { from, to } = reference;
    const first = from.sheet?.name ?? own;
    const last = to?.sheet?.name ?? first;
    if (!isEdited(first) && !isEdited(last)) return reference;
    if (edit.kind === "remap") return isEdited(first) && isEdited(last) ? edit.map(reference, absoluteOnly) : reference;
    if (edit.kind !== "rename" && edit.kind !== "delete")
      return isEdited(first) && isEdited(last) ? withinSheet(reference, edit, absoluteOnly) : reference;
    if (!from.sheet) return reference;
    const withSheet = (end: Corner, name: string | undefined): Corner =>
      end.sheet && name !== undefined && isEdited(end.sheet.name) ? { ...end, sheet: { ...end.sheet, name } } : end;
    if (edit.kind === "rename") return { from: withSheet(from, edit.to), to: to && withSheet(to, edit.to) };
    if (isEdited(first) && isEdited(last)) return undefined;
    // A span of sheets loses one end, and so begins or ends at its neighbour.
    const other = edit.order.findIndex((name) => sameName(name, (isEdited(first) ? last : first) ?? ""));
    const gone = edit.order.findIndex(isEdited);
    const neighbour = edit.order[gone + Math.sign(other - gone)];
    return { from: withSheet(from, neighbour), to: to && withSheet(to, neighbour) };
  };
}

/** Where the rows or columns of a span go, or undefined if none is left. */
export function followSpan(span: Span, edit: Shift | Reorder): Span | undefined {
  return edit.kind === "shift" ? shiftSpan(...span, edit) : spanAfter(span, edit);
}

function withinSheet(
  reference: Reference,
  edit: Shift | Move | Reorder | Growth | Permutation,
  absoluteOnly: boolean,
): Reference | undefined {
  if (edit.kind === "move") return afterMove(reference, edit, absoluteOnly);
  if (edit.kind === "grow") return afterGrowth(reference, edit, absoluteOnly);
  if (edit.kind === "permute") return afterPermutation(reference, edit, absoluteOnly);
  const { axis } = edit;
  const a = reference.from[axis];
  const b = (reference.to ?? reference.from)[axis];
  if (!a || !b || (absoluteOnly && !a.isAbsolute && !b.isAbsolute)) return reference;
  const span = followSpan(spanOf(reference, axis), edit);
  return span && withSpan(reference, axis, span, absoluteOnly);
}

/** For the formulas in the cells that move. They mean the same cells as before, on whatever sheet they land. */
export function carrying(edit: Move): ReferenceMap {
  const follow = following(edit, edit.sheet);
  if (sameName(edit.sheet, edit.to)) return follow;
  return (reference) => {
    const followed = follow(reference);
    if (!followed || reference.from.sheet) return followed;
    return onSheet(followed, followed === reference ? edit.sheet : undefined);
  };
}

/** Moves the relative coordinates, as copying a formula does. */
export function translating(by: Position): ReferenceMap {
  const move = (end: Corner): Corner | undefined => {
    const result = { ...end };
    for (const axis of ["row", "column"] as const) {
      const coordinate = end[axis];
      if (!coordinate || coordinate.isAbsolute) continue;
      const index = coordinate.index + by[axis];
      if (index < 0 || index >= limitOf(axis)) return undefined;
      result[axis] = { index, isAbsolute: false };
    }
    return result;
  };
  return (reference) => {
    if (by.row === 0 && by.column === 0) return reference;
    const from = move(reference.from);
    const to = reference.to && move(reference.to);
    return from && (to || !reference.to) ? { from, to } : undefined;
  };
}

/** The new text of a reference, or undefined if it stays. */
function respelledReference({ reference, notation }: ReferenceNode, map: ReferenceMap): string | undefined {
  const mapped = map(reference);
  return mapped === reference ? undefined : spellReference(mapped, notation);
}

/** The new text of a name that belongs to a sheet, or undefined if it stays. */
function respelledName({ name, sheet }: NameNode, syntax: Syntax, edit: StructureEdit | undefined): string | undefined {
  if (!sheet || !edit || !sameName(sheet, edit.sheet)) return undefined;
  if (edit.kind === "rename") return spellName(name, edit.to, syntax);
  return edit.kind === "delete" ? "#REF!" : undefined;
}

/** Maps the references in a stored formula or condition. All else keeps its spelling. */
export function mapFormula(stored: string, map: ReferenceMap, edit?: StructureEdit): string {
  const { root, syntax } = parseStored(stored);
  let result = "";
  let copied = 0;
  for (const node of nodesIn(root)) {
    if (node.kind !== "reference" && node.kind !== "name") continue;
    const text = node.kind === "reference" ? respelledReference(node, map) : respelledName(node, syntax, edit);
    if (text === undefined) continue;
    result += stored.slice(copied, node.start) + text;
    copied = node.end;
  }
  return result + stored.slice(copied);
}

/**
 * Like `mapFormula`, but a reference may become several arguments. `caller` is the function whose argument it is,
 * if it is one all by itself.
 */
export function spreadFormula(
  stored: string,
  spread: (reference: Reference, caller: string | undefined) => readonly (Reference | undefined)[],
): string {
  const callers = new Map<unknown, string>();
  let result = "";
  let copied = 0;
  for (const node of nodesIn(parseStored(stored).root)) {
    if (node.kind === "call") for (const operand of node.operands) callers.set(operand, node.name);
    if (node.kind !== "reference") continue;
    const references = spread(node.reference, callers.get(node));
    if (references.length === 1 && references[0] === node.reference) continue;
    result +=
      stored.slice(copied, node.start) + references.map((each) => spellReference(each, node.notation)).join(";");
    copied = node.end;
  }
  return result + stored.slice(copied);
}

/** Maps the names that a stored formula uses without a sheet. All else keeps its spelling. */
export function mapNames(stored: string, rename: (name: string) => string): string {
  let result = "";
  let copied = 0;
  for (const node of nodesIn(parseStored(stored).root)) {
    const renamed = node.kind === "name" && node.sheet === undefined && rename(node.name);
    if (!renamed || node.kind !== "name" || renamed === node.name) continue;
    result += stored.slice(copied, node.start) + renamed;
    copied = node.end;
  }
  return result + stored.slice(copied);
}

/** Maps a list of range addresses. Those whose target is gone are left out. */
export function mapAddresses(list: string, map: ReferenceMap): string {
  const items = splitAddresses(list);
  const mapped = items.map((item) => {
    const reference = parseReference(item);
    const result = reference && map(reference);
    return result === reference ? item : result && formatReference(result);
  });
  return mapped.every((item, index) => item === items[index]) ? list : mapped.filter(Boolean).join(" ");
}
