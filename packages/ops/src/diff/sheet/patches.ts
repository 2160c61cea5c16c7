/** Gathers cells that change in the same way into rectangles. */
import type { Area } from "@odfsmith/formula";

/** Cells that go from one style, or validation, to another. */
export interface Patch {
  area: Area;
  /** Equal for the same two styles. */
  readonly key: string;
  readonly from: string | undefined;
  readonly to: string | undefined;
}

/** Adds a patch to those of its row, or widens the one to its left. */
export function addToRow(inRow: Patch[], patch: Patch): void {
  const left = inRow.at(-1);
  if (left?.key === patch.key && left.area.column + left.area.columnCount === patch.area.column) {
    left.area = { ...left.area, columnCount: left.area.columnCount + patch.area.columnCount };
  } else {
    inRow.push(patch);
  }
}

/** Takes patches row by row, and lets one grow downwards as long as the next row has its like in the same columns. */
export class Patches {
  readonly all: Patch[] = [];
  #above = new Map<string, Patch>();

  addRow(inRow: readonly Patch[]): void {
    const placed = new Map<string, Patch>();
    for (const patch of inRow) {
      const { area, key } = patch;
      const id = `${area.column} ${area.columnCount} ${key}`;
      const upper = this.#above.get(id);
      if (upper && upper.area.row + upper.area.rowCount === area.row) {
        upper.area = { ...upper.area, rowCount: upper.area.rowCount + area.rowCount };
        placed.set(id, upper);
      } else {
        this.all.push(patch);
        placed.set(id, patch);
      }
    }
    this.#above = placed;
  }
}
