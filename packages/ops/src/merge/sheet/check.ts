/** Checks a merged workbook against what each side had, by other means than those that made it. */
import type { Grid, Workbook } from "@odfsmith/doc/inside";
import { Mark } from "@odfsmith/dom";
import { addressOf } from "@odfsmith/formula";
import { elementsIn } from "@odfsmith/xml";
import { visibleMarkup } from "../../operations/xml/outline.js";
import type { ConflictValue } from "../conflict.js";
import { EDITORS, type Editor, otherThan } from "../sides.js";
import { type Edit, valueIn } from "./history.js";
import { mergedArea } from "./pastes.js";
import type { SheetPlan } from "./plan.js";

const BROKEN = "#REF!";

/** The places of the formulas and names that have lost a reference. */
export function brokenReferences(book: Workbook): string[] {
  const inCells = book.grids.flatMap((grid) => {
    const rows = grid.rows.runs.filter((row) => row.summary.marks & Mark.Formula && row.bytes().includes(BROKEN));
    return rows.flatMap(({ first: row, cells }) =>
      cells.runs
        .filter((run) => grid.readRun(cells, run).formula?.includes(BROKEN))
        .map(({ first: column }) => grid.place({ row, column })),
    );
  });
  const isBroken = (value: string): boolean => value.includes(BROKEN);
  const others = [...elementsIn(visibleMarkup(book.body))].filter(({ attributes }) =>
    Object.values(attributes).some(isBroken),
  );
  return [...inCells, ...others.map(({ name, attributes }) => attributes["table:name"] ?? name)];
}

/** A value that a side entered, with the key of the record that it entered it in. */
export interface Entry {
  readonly side: Editor;
  readonly edit: Edit;
  readonly key: readonly ConflictValue[];
  readonly keyColumns: readonly number[];
}

/** Call before the sheet is reshaped. Formulas are left out, since their references change. */
export function entriesOf({ histories }: SheetPlan): Entry[] {
  return EDITORS.flatMap((side) => {
    const history = histories[side];
    if (!history) return [];
    const { keyColumns } = history.alignment;
    // What stands beside a sorted table has not gone with its rows.
    const { first = 0, last = Number.POSITIVE_INFINITY } =
      histories[otherThan(side)]?.alignment.sortedColumns ?? history.alignment.sortedColumns ?? {};
    return history.edits
      .filter(({ formula, area }) => formula === null && area.column >= first && area.column <= last)
      .map((edit) => ({
        side,
        edit,
        keyColumns,
        key: keyColumns.map((column) => valueIn(history.grid.cell(edit.area.row, column))),
      }));
  });
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Adds a conflict for each entry that is not in the merged sheet beside its key, and for a key that both sides added. */
export function checkEntries(plan: SheetPlan, grid: Grid, entries: readonly Entry[]): void {
  const placed = entries.flatMap((entry) => {
    const at = mergedArea(plan, entry.side, { ...entry.edit.area, rowCount: 1, columnCount: 1 });
    const columns = entry.keyColumns.map((column) => plan.bands.column?.merged(entry.side, column) ?? column);
    return { ...entry, at, columns };
  });
  const rekeyed = { ours: new Map<number, string>(), theirs: new Map<number, string>() };
  for (const { side, at, columns, key } of placed)
    if (at && columns.includes(at.column) && !key.includes(null)) rekeyed[side].set(at.row, JSON.stringify(key));
  const edited = new Set(
    EDITORS.flatMap((side) =>
      (plan.histories[side]?.edits ?? []).map(({ area }) => {
        const at = mergedArea(plan, side, { ...area, rowCount: 1, columnCount: 1 });
        return `${side} ${at?.row} ${at?.column}`;
      }),
    ),
  );
  const ourNewKeys = new Map([...rekeyed.ours].map(([row, key]) => [key, row]));

  for (const { side, edit, key, at, columns } of placed) {
    const place = at ?? { row: 0, column: 0 };
    const found = at && valueIn(grid.cell(at.row, at.column));
    const keyThere = columns.map((column) => valueIn(grid.cell(place.row, column)));
    const isKeyEdited = columns.some((column) => edited.has(`${otherThan(side)} ${place.row} ${column}`));
    const twin = side === "theirs" && columns[0] === place.column ? ourNewKeys.get(JSON.stringify(key)) : undefined;
    const values = { base: null, ours: null, theirs: null, [side]: edit.value };
    if (!isSame(found, edit.value) || !(isKeyEdited || isSame(keyThere, key)))
      plan.conflict("cell", addressOf(place), place, values, "the merge could not keep this edit on its record");
    else if (twin !== undefined && twin !== place.row)
      plan.conflict(
        "cell",
        addressOf(place),
        place,
        { ...values, ours: edit.value },
        `both sides added a record with this key; ours is in row ${twin + 1}`,
      );
  }
}
