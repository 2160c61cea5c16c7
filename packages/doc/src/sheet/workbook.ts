import type { OdfElement, XmlPart } from "@odfsmith/dom";
import { sameName } from "@odfsmith/formula";
import type { OdfPackage } from "@odfsmith/pkg";
import { OdfError, shown } from "@odfsmith/xml";
import { bodyOf } from "../core/body.js";
import type { TextOptions } from "../core/value.js";
import { StyleSheet } from "../styles/style-sheet.js";
import { Grid } from "./grid.js";
import { Matrices } from "./matrices.js";
import { Results } from "./results.js";
import { isLinkCache, SheetNames, unknownSheet } from "./sheet-names.js";

/** The state that the sheets of one spreadsheet share. Users hold `Spreadsheet`, `Sheet` and `Cell`. */
export class Workbook {
  readonly files: OdfPackage;
  readonly content: XmlPart;
  /** The `office:spreadsheet` element. */
  readonly body: OdfElement;
  readonly styles: StyleSheet;
  readonly results: Results;
  readonly matrices: Matrices;
  readonly options: TextOptions;
  readonly #gridsOfTables = new WeakMap<OdfElement, Grid>();
  #grids: Grid[] = [];
  #revision = -1;

  constructor(files: OdfPackage, content: XmlPart, options: TextOptions) {
    this.files = files;
    this.content = content;
    this.options = options;
    this.body = bodyOf(content, "spreadsheet");
    this.styles = new StyleSheet(files, content);
    this.results = new Results(files, this.body, () => this.grids);
    this.matrices = new Matrices(this.body);
  }

  /** The sheets in order, without the caches of links to other files. */
  get grids(): readonly Grid[] {
    if (this.#revision === this.body.revision) return this.#grids;
    this.#revision = this.body.revision;
    const names = new SheetNames();
    this.#grids = this.body.children("table:table").flatMap((table) => {
      const stored = table.getRaw("table:name");
      if (isLinkCache(stored)) return [];
      const grid = this.#gridsOfTables.get(table) ?? new Grid(table);
      this.#gridsOfTables.set(table, grid);
      grid.name = names.next(stored);
      return [grid];
    });
    return this.#grids;
  }

  /** The sheet of exactly this name, or else one whose name differs only in case. */
  find(name: string): Grid | undefined {
    return this.grids.find((grid) => grid.name === name) ?? this.grids.find((grid) => sameName(grid.name, name));
  }

  /** A sheet by its name, or by its index from 0. Throws `not-found` if there is none. */
  grid(nameOrIndex: string | number): Grid {
    const grid = typeof nameOrIndex === "string" ? this.find(nameOrIndex) : this.grids[nameOrIndex];
    if (grid instanceof Grid) return grid;
    throw unknownSheet(
      nameOrIndex,
      this.grids.map(({ name }) => name),
    );
  }

  /** Refuses a name that another sheet has. */
  checkFree(name: string, except?: Grid): void {
    const other = this.find(name);
    if (other && other !== except)
      throw new OdfError("already-exists", `there is already a sheet ${shown(other.name)}`);
  }

  /** Call when cells have moved, or were written as raw markup. */
  forget(): void {
    this.results.forget();
    this.matrices.forget();
  }
}
