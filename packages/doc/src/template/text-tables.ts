/** What must follow repeated rows in a table of a text or slide: merged cells, and formulas. */
import { CELL, COVERED_CELL, ROW, ROW_WRAPPERS } from "@odfsmith/dom";
import { childOf, childrenOf, isMarkup, type Markup, withAttributes } from "@odfsmith/xml";
import { SPANNED } from "../sheet/cell-content.js";
import type { Layout, PlacedRow } from "./layout.js";

const FORMULA = "table:formula";

/** A merged cell that reaches over a section covers all its copies. */
export function withSpanFollowed(cell: Markup, row: PlacedRow, layout: Layout): Markup {
  const span = Number(cell.attributes[SPANNED.row] ?? 1);
  if (!(span > 1)) return cell;
  const last = layout.follow(
    { index: row.source, isAbsolute: false },
    { index: row.source + span - 1, isAbsolute: false },
    row,
  )?.last;
  const end = Math.min((last ?? row.place) + 1, row.copy?.end ?? Number.POSITIVE_INFINITY);
  return withAttributes(cell, { [SPANNED.row]: end - row.place });
}

/** Writer spells addresses as "<A1>" and "<A1:B2>". */
function withFormulaFollowed(cell: Markup, row: PlacedRow, layout: Layout): Markup {
  const formula = cell.attributes[FORMULA];
  const follow = (
    whole: string,
    left: string,
    top: string,
    right: string | undefined,
    bottom: string | undefined,
    at: number,
  ): string => {
    const end = (digits: string) => ({ index: Number(digits) - 1, isAbsolute: false });
    const rows = layout.follow(end(top), end(bottom ?? top), row);
    if (!rows) return "0";
    const isSummed = /(sum|mean|min|max)[ (]*$/i.test(formula?.slice(0, at) ?? "");
    if (right === undefined && !isSummed) return `<${left}${rows.first + 1}>`;
    return rows.first === rows.last && !right
      ? whole.replace(top, String(rows.first + 1))
      : `<${left}${rows.first + 1}:${right ?? left}${rows.last + 1}>`;
  };
  return formula
    ? withAttributes(cell, { [FORMULA]: formula.replace(/<([A-Za-z]+)(\d+)(?::([A-Za-z]+)(\d+))?>/g, follow) })
    : cell;
}

/** An office suite calculates a table when it opens the text. Until then, a formula shows nothing rather than its old result. */
function withoutResult(cell: Markup): Markup {
  const paragraph = childOf(cell, "text:p");
  if (!cell.attributes[FORMULA] || !paragraph) return cell;
  return { ...withAttributes(cell, { "office:value": 0 }), children: [{ ...paragraph, children: [] }] };
}

/** Makes plain cells of those that no merged cell covers any longer. `covers` has the rows left to cover, by column. */
function uncovered(row: Markup, covers: number[]): Markup {
  let column = 0;
  const children = childrenOf(row).map((cell) => {
    const isLost = cell.name === COVERED_CELL && !((covers[column] ?? 0) > 0);
    const columns = Number(cell.attributes[SPANNED.column] ?? 1);
    if (cell.name === CELL)
      for (let offset = 0; offset < columns; offset++)
        covers[column + offset] = Number(cell.attributes[SPANNED.row] ?? 1);
    column += Number(cell.attributes["table:number-columns-repeated"] ?? 1);
    return isLost ? { ...cell, name: CELL } : cell;
  });
  for (const [index, left] of covers.entries()) covers[index] = (left ?? 0) - 1;
  return { ...row, children };
}

/** `table` has the rows of the layout, in order. */
export function followRows(table: Markup, layout: Layout): Markup {
  const covers: number[] = [];
  let count = 0;
  const follow = (element: Markup): Markup => {
    if (element.name === ROW) {
      const row = layout.rows[count++] as PlacedRow;
      const cells = childrenOf(element).map((cell) =>
        withoutResult(withFormulaFollowed(withSpanFollowed(cell, row, layout), row, layout)),
      );
      return uncovered({ ...element, children: cells }, covers);
    }
    if (element !== table && !ROW_WRAPPERS.has(element.name)) return element;
    return { ...element, children: element.children.map((child) => (isMarkup(child) ? follow(child) : child)) };
  };
  return follow(table);
}
