/** Copying cells, within a document or into another. */
import { type Area, mapFormula, overlap, type Position, SHEET_SIZE, translating } from "@odfsmith/formula";
import { childrenOf, type Markup, withAttributes } from "@odfsmith/xml";
import { withoutResult } from "../sheet/cell-content.js";
import { withObjectsMoved } from "../sheet/follow.js";
import type { OnArea } from "../sheet/place.js";
import type { Workbook } from "../sheet/workbook.js";
import { prepareToWrite } from "../sheet/write.js";
import {
  type Block,
  type Clipboard,
  checkTarget,
  checkWholeMerges,
  isShape,
  paste,
  readClipboard,
} from "./clipboard.js";
import { hasLists } from "./condition-list.js";
import { listConditionsOfStyles } from "./conditional-formats.js";
import { Crossing, type CrossingOptions } from "./crossing.js";

/** A target that is larger is filled. Whole rows and columns are filled as far as the sheet has content. */
function targetFor({ area: source }: OnArea, { grid, area }: OnArea): Area {
  const { extent } = grid;
  const rowCount = area.rowCount >= SHEET_SIZE.row ? extent.rowCount : area.rowCount;
  const columnCount = area.columnCount >= SHEET_SIZE.column ? extent.columnCount : area.columnCount;
  return {
    ...area,
    rowCount: Math.max(rowCount, source.rowCount),
    columnCount: Math.max(columnCount, source.columnCount),
  };
}

/** How far each of the copies that fill a target lies from the source. */
function offsetsFor(source: Area, target: Area): Position[] {
  const offsets: Position[] = [];
  for (let down = 0; down < target.rowCount; down += source.rowCount) {
    for (let across = 0; across < target.columnCount; across += source.columnCount)
      offsets.push({ row: target.row + down - source.row, column: target.column + across - source.column });
  }
  return offsets;
}

/** A cell as it is pasted some way off: its relative references move along, and it has no id or shapes. */
function pasted(cell: Markup, by: Position): Markup {
  const stored = cell.attributes["table:formula"];
  const moved = withAttributes(cell, {
    "table:formula": stored && mapFormula(stored, translating(by)),
    "xml:id": undefined,
  });
  return { ...moved, children: moved.children.filter((child) => !isShape(child)) };
}

/** Whether a book can take entries for LibreOffice's list, which would switch off any conditions in its styles. */
export function canHaveLists(book: Workbook): boolean {
  const { automatic } = book.styles;
  const isConditional = (style: Markup): boolean =>
    style.name === "style:style" && childrenOf(style, "style:map").length > 0;
  return hasLists(book) || ![...automatic.names].some((name) => automatic.named(name).some(isConditional));
}

/** For the warning about rules that need LibreOffice's list. */
export const LOST_RULES = "the copy lacks the conditional formats that only LibreOffice has, such as colour scales";

/** Whether any of some rules is more than a condition, which a style can hold too. */
export const needsList = (rules: readonly Markup[]): boolean => rules.some(({ name }) => name !== "calcext:condition");

function pasteInOtherBook(from: OnArea, to: OnArea, clipboard: Clipboard, options: CrossingOptions): void {
  const crossing = new Crossing(from, "area", options);
  const offsets = offsetsFor(from.area, to.area);
  const [first = to.area] = offsets;
  const takesList = canHaveLists(to.book);
  prepareToWrite(to.book, to.grid, to.area);

  const { styles, finish } = crossing.arrive(to, first);
  const fit = ({ area, cell, isResult }: Block): Markup => {
    const keepsResult = crossing.takesValues && crossing.outsiders.some((each) => overlap(each, area));
    const styled = withAttributes(cell, { "table:style-name": cell.attributes["table:style-name"] ?? "Default" });
    return withObjectsMoved(
      styles.adopt(isResult && !keepsResult ? withoutResult(styled) : styled),
      first,
      to.grid.name,
    );
  };
  const blocks = clipboard.blocks.map((block) => ({ ...block, cell: fit(block) }));
  const listed = clipboard.listed.map(({ rules, areas }) => ({
    areas,
    rules: rules.map((rule) => styles.adopt(rule)),
  }));
  if (!takesList && listed.some(({ rules }) => needsList(rules))) crossing.warn(LOST_RULES);

  paste({ ...clipboard, blocks, listed: takesList ? listed : [] }, to, offsets, ({ cell }, by) =>
    by === first ? cell : pasted(cell, { row: by.row - first.row, column: by.column - first.column }),
  );
  if (hasLists(to.book) && !hasLists(from.book)) listConditionsOfStyles(to);
  finish();
}

/**
 * Copies contents, formats, comments, validations and merges, as pasting does. The two areas may overlap. Shapes come
 * along only into another book.
 */
export function copyArea(from: OnArea, to: OnArea, options: CrossingOptions): void {
  const target = { ...to, area: targetFor(from, to) };
  to.grid.checkPresent();
  checkTarget(from.area, target.area);
  checkWholeMerges(target, "write over");
  const clipboard = readClipboard(from);
  if (to.book !== from.book) {
    pasteInOtherBook(from, target, clipboard, options);
    return;
  }
  prepareToWrite(to.book, to.grid, target.area);
  paste(clipboard, target, offsetsFor(from.area, target.area), ({ cell, isResult }, by) =>
    withObjectsMoved(pasted(isResult ? withoutResult(cell) : cell, by), by, to.grid.name),
  );
}
