/** Finds the simplest change for one cell, by trying ever fuller ones on it. */
import { CellContent, type Workbook } from "@odfsmith/doc/inside";
import type { Markup } from "@odfsmith/xml";
import { toXml } from "../../basics/carried.js";
import { checksum } from "../../basics/checksum.js";
import type { CellPair } from "../../basics/stretches.js";
import { type CellState, sameContent, stateOf } from "../../operations/sheet/cell-state.js";
import { type CellChange, changedCell } from "../../operations/sheet/set-cells.js";

/** What `setCells` says of one cell. */
export interface CellEdit {
  readonly change: CellChange;
  /** The markup in its `xml`, whose automatic styles the operation must carry. */
  readonly carried?: Markup;
}

function isAlike(a: CellState, b: CellState): boolean {
  return a.look === b.look && sameContent(a, b);
}

function keepsFormula(from: CellState, to: CellState): boolean {
  return to.formula !== null && to.formula === from.formula;
}

function contentChange(from: CellState, to: CellState): CellChange {
  const { formula, value } = to;
  if (keepsFormula(from, to)) return { result: value };
  if (formula !== null) return value === null ? { formula } : { formula, value };

  const isUntyped = to.oddType === "none" && typeof value === "string";
  return isUntyped ? { value, untyped: true } : { value };
}

/** What the cell must hold for the change to be accepted. */
function contextOf({ value, formula }: CellState): CellChange {
  return formula === null ? { was: value } : { was: value, wasFormula: formula };
}

/**
 * Gives the content alone if that will do, else the content with the wanted cell's shell, and else that whole cell
 * as XML. It is undefined for cells that mean the same.
 */
export function editBetween(ours: Workbook, theirs: Workbook, pair: CellPair): CellEdit | undefined {
  const { old, wanted } = pair;
  const [ourStyle, theirStyle] = pair.inherited;
  const from = stateOf(ours, old, ourStyle);
  const to = stateOf(theirs, wanted, theirStyle);
  if (isAlike(from, to)) return undefined;

  const content = contentChange(from, to);
  const context = keepsFormula(from, to) ? { was: from.value } : contextOf(from);
  const outcomeOf = (change: CellChange, shell?: Markup): CellState =>
    stateOf(ours, changedCell(ours, old, ourStyle, change, shell), ourStyle);
  const withTextIfNeeded = (shell?: Markup): CellChange => {
    const outcome = outcomeOf(content, shell);
    return outcome.text === to.text && CellContent.sameValue(outcome.value, to.value)
      ? content
      : { ...content, text: to.text };
  };

  const plain = withTextIfNeeded();
  if (isAlike(outcomeOf(plain), to)) return { change: { ...plain, ...context } };

  // The shell's style has another name here, so the text is given whenever a format could matter.
  const isFormatted = typeof to.value !== "string" && to.value !== null;
  const shelled = isFormatted ? { ...content, text: to.text } : withTextIfNeeded(to.shell);
  const inShell = outcomeOf(shelled, to.shell);
  const wasXml = checksum(from.look);
  if (sameContent(inShell, to) && JSON.stringify(inShell.shell) === JSON.stringify(to.shell)) {
    return { change: { ...shelled, xml: toXml(to.shell), ...context, wasXml }, carried: to.shell };
  }

  return { change: { xml: toXml(wanted), ...contextOf(from), wasXml }, carried: wanted };
}
