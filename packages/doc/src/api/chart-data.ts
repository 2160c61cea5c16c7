import { cellArea } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import type { ChartSource } from "../content/chart-content.js";
import { type CellInput, type TextOptions, toValue } from "../core/value.js";
import { withinUsedRows } from "../features/source-data.js";
import { ownChartSource } from "../slides/new-shapes.js";
import { defaultText } from "../styles/default-formats.js";
import { checkList } from "./new-blocks.js";
import { Range } from "./range.js";

/** The data of a chart on a slide. A formula without a result is refused, since the chart could never get it. */
export function chartSourceOf(data: Range | readonly (readonly CellInput[])[], options: TextOptions): ChartSource {
  if (!(data instanceof Range)) {
    const values = checkList("the data", data).map((row) =>
      checkList("a row", row).map((input) => toValue(input ?? null, options)),
    );
    return ownChartSource(values.map((row) => row.map((value) => ({ value, text: defaultText(value) }))));
  }
  const { grid } = data.where;
  const { row, column, rowCount, columnCount } = withinUsedRows(grid, data.where.area);
  const read = (down: number, across: number) => {
    const { value = null, text = "", formula } = grid.read(row + down, column + across, true) ?? {};
    if (formula && value === null) {
      throw new OdfError(
        "unsupported",
        `${grid.place(cellArea(row + down, column + across))} has a formula without a result; calculate the book first`,
      );
    }
    return { value, text };
  };
  const rows = Array.from({ length: rowCount }, (_, down) =>
    Array.from({ length: columnCount }, (_, across) => read(down, across)),
  );
  return ownChartSource(rows);
}
