import { Mark, type OdfElement } from "@odfsmith/dom";
import { type Area, addressOfArea, contains, overlap } from "@odfsmith/formula";
import { OdfError } from "@odfsmith/xml";
import { MATRIX_COLUMNS, MATRIX_ROWS } from "./cell-content.js";
import type { Grid } from "./grid.js";

/** The area that a cell with these attributes fills, if it is the origin of a matrix. */
function matrixOf({ row, column }: Area, attributes: Readonly<Record<string, string>>): Area | undefined {
  const rows = attributes[MATRIX_ROWS];
  const columns = attributes[MATRIX_COLUMNS];
  if (!rows && !columns) return undefined;
  return { row, column, rowCount: Number(rows) || 1, columnCount: Number(columns) || 1 };
}

/** Where the matrix formulas are. An office suite would ignore, or refuse, a change to a part of one. */
export class Matrices {
  readonly #body: OdfElement;
  #known = new WeakMap<Grid, Area[]>();
  #revision = -1;

  constructor(body: OdfElement) {
    this.#body = body;
  }

  /** Call when cells have moved, or a matrix was added or removed. */
  forget(): void {
    this.#revision = -1;
  }

  /** The areas that the matrix formulas of a sheet fill. */
  in(grid: Grid): readonly Area[] {
    if (this.#revision !== this.#body.revision) this.#known = new WeakMap();
    this.#revision = this.#body.revision;
    let areas = this.#known.get(grid);
    if (!areas) {
      const origins = grid.blocks(Mark.Span, "matrix").filter(({ cell }) => cell.attributes["table:formula"]);
      areas = origins.flatMap((block) => matrixOf(block, block.cell.attributes) ?? []);
      this.#known.set(grid, areas);
    }
    return areas;
  }

  /** The matrices whose origin is in `area`. Refuses an area that holds any other part of one. */
  replacedBy(grid: Grid, area: Area, except: readonly Area[] = []): Area[] {
    const touched = this.in(grid).filter((matrix) => overlap(matrix, area) && !except.includes(matrix));
    const cut = touched.find((matrix) => !contains(area, { ...matrix, rowCount: 1, columnCount: 1 }));
    if (cut) throw partOfMatrix(grid, cut);
    return touched;
  }
}

/** The error for an edit that would cut into a matrix formula. */
export function partOfMatrix(grid: Grid, matrix: Area): OdfError {
  return new OdfError(
    "invalid-argument",
    `that would change a part of the matrix formula in ${addressOfArea(matrix)}; clear ${grid.place(matrix)} first`,
  );
}
