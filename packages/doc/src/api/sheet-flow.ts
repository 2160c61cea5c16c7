/** The sheets of a book as a flow, from which its HTML is written. */
import type { Area } from "@odfsmith/formula";
import { markup } from "@odfsmith/xml";
import { isSafeLink } from "../content/safe-link.js";
import { RepeatBudget } from "../core/repeats.js";
import { type Block, type FlowCell, type Inline, plainParagraph } from "../export/flow.js";
import { FlowReader } from "../export/read-flow.js";
import type { TextStyles } from "../text/text-styles.js";
import type { Cell } from "./cell.js";
import type { Sheet } from "./sheet.js";

/** A formula that has no result shows itself, so that it is not taken for an empty cell. */
function inlinesOf(cell: Cell): Inline[] {
  if (typeof cell.value !== "string" || cell.formula) {
    const text = cell.value === null ? (cell.formula?.replace(/^\w+:/, "") ?? cell.text) : cell.text;
    return [{ kind: "text", text, look: {} }];
  }
  return cell.richText.map((run) => {
    const { text = "", link, ...look } = typeof run === "string" ? { text: run, link: undefined } : run;
    return { kind: "text", text, look: { ...look, link: link && isSafeLink(link) ? link : undefined } };
  });
}

function cellOf(cell: Cell, rowCount: number, columnCount: number): FlowCell {
  const format = cell.effectiveFormat;
  const isNumber = cell.value !== null && typeof cell.value !== "string";
  const align = format.align ?? (isNumber ? "right" : undefined);
  return {
    blocks: [{ kind: "paragraph", inlines: inlinesOf(cell) }],
    rowCount,
    columnCount,
    format: { ...format, align },
  };
}

function tableOf(sheet: Sheet, used: Area, budget: RepeatBudget): Block {
  const indexes = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const rows = indexes(used.rowCount).filter((row) => !sheet.rows(row).hidden);
  const columns = indexes(used.columnCount).filter((column) => !sheet.columns(column).hidden);
  let written = 0;
  for (const _ of sheet.cells()) written++;
  budget.spend(rows.length * columns.length, written);

  // By place: the merged cell that is shown there, or null where it only covers the place.
  const merged = new Map<string, FlowCell | null>();
  for (const { row, column, rowCount, columnCount } of sheet.merges) {
    const down = rows.filter((each) => each >= row && each < row + rowCount);
    const across = columns.filter((each) => each >= column && each < column + columnCount);
    for (const y of down) for (const x of across) merged.set(`${y} ${x}`, null);
    merged.set(`${down[0]} ${across[0]}`, cellOf(sheet.cell(row, column), down.length, across.length));
  }
  const at = (row: number, column: number): FlowCell | null => {
    const known = merged.get(`${row} ${column}`);
    return known === undefined ? cellOf(sheet.cell(row, column), 1, 1) : known;
  };
  return { kind: "table", headerRows: 0, rows: rows.map((row) => columns.map((column) => at(row, column))) };
}

/** Each sheet that is not hidden: its name, the cells that are not hidden, and then its pictures, charts and shapes. */
export function blocksOfSheets(sheets: readonly Sheet[], styles: TextStyles): Block[] {
  const budget = new RepeatBudget(styles.files.limits);
  const reader = new FlowReader(styles);
  return sheets
    .filter(({ hidden }) => !hidden)
    .map((sheet) => {
      const used = sheet.usedRange;
      const drawings = reader.read(
        markup(
          "draw:g",
          {},
          sheet.drawings.map(({ element }) => element.toMarkup()),
        ),
      );
      const blocks = [plainParagraph(sheet.name, 2), ...(used ? [tableOf(sheet, used, budget)] : []), ...drawings];
      return { kind: "section", name: sheet.name, blocks };
    });
}
