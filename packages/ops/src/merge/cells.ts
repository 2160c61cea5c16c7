/** Merges the cells, rows and columns of sheets that have the same rows and columns. */
import { CellContent, type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import { COVERED_CELL, EMPTY_CELL, EMPTY_ROW, PLAIN_COLUMN, type Row, type Run } from "@odfsmith/dom";
import { type Area, type Axis, addressOfArea, bandArea, columnName, overlap, quoteSheet } from "@odfsmith/formula";
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { cellsOf, stretches } from "../basics/stretches.js";
import { rowTest } from "../diff/sheet/row-test.js";
import { toGroups } from "../operations/sheet/layout.js";
import { withCommentAdded } from "./comments.js";
import { type ConflictValue, mapSides, type Side, type Sides, winnerOf } from "./conflict.js";
import type { Merger } from "./merger.js";

const STYLE = "table:style-name";
const isContent = (attribute: string): boolean =>
  CellContent.VALUE_ATTRIBUTES.has(attribute) ||
  attribute === "table:formula" ||
  attribute.startsWith("table:number-matrix");
const SPANS = ["table:number-rows-spanned", "table:number-columns-spanned"];

/** Rows or columns that one side alone has a say in. */
export interface Claim {
  readonly area: Area;
  readonly owner: "ours" | "theirs";
}

/** The stretches in which no side's runs, nor any of `cuts`, has a boundary. */
function* across<T extends Run>(
  runs: Sides<readonly T[]>,
  cuts: readonly number[],
): Generator<Run & Sides<T | undefined>> {
  const pairs = [...stretches(runs.ours, runs.theirs)];
  const marks = [...new Set(cuts)]
    .sort((a, b) => a - b)
    .map((end, index, all) => ({ first: all[index - 1] ?? 0, repeat: end - (all[index - 1] ?? 0) }));
  for (const { first, repeat, ours: pair, theirs: base } of stretches(
    pairs,
    runs.base,
    marks.filter((mark) => mark.repeat > 0),
  ))
    yield { first, repeat, base, ours: pair?.ours, theirs: pair?.theirs };
}

/** A cell's formula, or else its value, as a conflict lists it. */
export function valueIn(cell: Markup): ConflictValue {
  const { value, formula } = CellContent.contentOf(cell);
  return formula === null ? value : { formula };
}

/** A cell without its content, with the style that it has in effect. */
function shellOf(cell: Markup, inherited: string | undefined): Markup {
  const style = cell.attributes[STYLE] || inherited;
  const attributes = Object.entries(cell.attributes).filter(
    ([name, value]) => !isContent(name) && !(SPANS.includes(name) && value === "1"),
  );
  return markup(
    cell.name,
    { ...Object.fromEntries(attributes), [STYLE]: style === "Default" ? undefined : style },
    childrenOf(cell).filter((child) => !CellContent.isCellText(child)),
  );
}

function contentIn(cell: Markup): Markup {
  return markup(
    cell.name,
    Object.fromEntries(Object.entries(cell.attributes).filter(([name]) => isContent(name))),
    childrenOf(cell).filter(CellContent.isCellText),
  );
}

interface Write {
  readonly area: Area;
  /** With the style that it is to have in effect. */
  readonly cell: Markup;
}

/** Merges the three versions of one sheet, cell by cell. */
export class SheetMerge {
  /** Where each side has changed a value or formula. */
  readonly edits: Record<"ours" | "theirs", Area[]> = { ours: [], theirs: [] };
  readonly #writes: Write[] = [];
  /** Formula cells whose results differ between the sides, with their version. */
  readonly #results: { area: Area; theirs: Markup | undefined }[] = [];
  readonly #bands: (() => void)[] = [];
  readonly #comments: (() => void)[] = [];
  readonly #merger: Merger;
  readonly #books: Sides<Workbook>;
  readonly #grids: Sides<Grid>;
  readonly #claims: readonly Claim[];
  /** Their merged cells that overlap ours, and so are not made. */
  #refused: Area[] = [];

  constructor(merger: Merger, books: Sides<Workbook>, grids: Sides<Grid>, claims: readonly Claim[]) {
    this.#merger = merger;
    this.#books = books;
    this.#grids = grids;
    this.#claims = claims;
  }

  /** Works out all that is to change, and changes nothing yet. */
  compare(): void {
    const grids = this.#grids;
    const cuts = (axis: Axis): number[] =>
      [...this.#claims.map(({ area }) => area), ...this.#refused].flatMap((area) => [
        area[axis],
        area[axis] + (axis === "row" ? area.rowCount : area.columnCount),
      ]);
    this.#compareMerges();
    const columns = [
      ...across(
        mapSides(grids, (grid) => grid.columns.runs),
        cuts("column"),
      ),
    ];
    for (const run of columns)
      this.#compareBand(
        "column",
        run,
        mapSides(run, (own) => own?.tag ?? PLAIN_COLUMN),
      );
    const [asOurs, asTheirs] = [
      rowTest(this.#books.base, this.#books.ours),
      rowTest(this.#books.base, this.#books.theirs),
    ];
    const columnCuts = columns.map(({ first, repeat }) => first + repeat).concat(cuts("column"));
    for (const rows of across<Row>(
      mapSides(grids, (grid) => grid.rows.runs),
      cuts("row"),
    )) {
      const { base, ours, theirs } = rows;
      if (base && ours && theirs && asOurs(base, ours) && asTheirs(base, theirs)) continue;
      this.#compareBand(
        "row",
        rows,
        mapSides(rows, (row) => row?.tag ?? { ...EMPTY_ROW, children: [] }),
      );
      const defaults = mapSides(rows, (row) => row?.defaultCellStyle);
      for (const cells of across(mapSides(rows, cellsOf), columnCuts)) {
        const area = { row: rows.first, rowCount: rows.repeat, column: cells.first, columnCount: cells.repeat };
        this.#compareCell(
          area,
          mapSides(cells, (run) => run?.cell ?? EMPTY_CELL),
          mapSides(grids, (grid, side) => defaults[side] ?? grid.inheritedStyle(undefined, cells.first)),
        );
      }
    }
    for (const axis of ["row", "column"] as const) {
      const bands = mapSides(grids, (grid) => (axis === "row" ? grid.rows : grid.columns));
      const groups = mapSides(bands, ({ outline }) => JSON.stringify(toGroups(outline)));
      const winner = winnerOf(groups);
      if (winner === "theirs") this.#bands.push(() => Object.assign(bands.ours, { outline: bands.theirs.outline }));
      else if (!winner)
        this.#merger.conflicts.add(
          "properties",
          quoteSheet(grids.ours.name),
          mapSides(groups, (text) => ({ [`${axis} groups`]: text })),
        );
    }
  }

  /** `editor` is the side whose results hold, since the other has edited nothing. */
  write(editor: "ours" | "theirs" | undefined): void {
    const [book, grid] = [this.#books.ours, this.#grids.ours];
    for (const edit of this.#bands) edit();
    for (const { area, cell } of this.#writes) {
      const style = cell.attributes[STYLE];
      grid.edit(area, (_old, _area, inherited) =>
        withAttributes(cell, {
          [STYLE]: (style ?? "Default") === (inherited ?? "Default") ? undefined : (style ?? "Default"),
        }),
      );
    }
    for (const { area, theirs } of this.#results) {
      if (!editor) grid.edit(area, CellContent.withoutResult);
      else if (theirs && editor === "theirs")
        grid.edit(area, (cell) => joined(shellOf(cell, undefined), theirs, cell.attributes[STYLE]));
    }
    for (const add of this.#comments) add();
    book.forget();
  }

  /** Where one side alone has a say, the other is taken to have changed nothing. */
  #claimed<T>(area: Area, values: Sides<T>, isBand = false): Sides<T> & { readonly baseIs: Side } {
    const isIn = (claim: Claim): boolean =>
      overlap(claim.area, area) !== undefined &&
      (!isBand || (claim.area.rowCount >= area.rowCount && claim.area.columnCount >= area.columnCount));
    const owners = new Set(this.#claims.filter(isIn).map(({ owner }) => owner));
    return { ...values, baseIs: owners.size !== 1 ? "base" : owners.has("ours") ? "theirs" : "ours" };
  }

  #place(area: Area): string {
    return `${quoteSheet(this.#grids.ours.name)}!${addressOfArea(area)}`;
  }

  /** Merges shells or tags. Undefined where ours stands as it is. */
  #merged(elements: Sides<Markup> & { readonly baseIs: Side }, place: string): Markup | undefined {
    const merger = this.#merger;
    const { ours, theirs, baseIs } = elements;
    if (baseIs === "theirs") return undefined;
    const merged =
      baseIs === "base"
        ? merger.element(elements, place)
        : merger.views.ours.key(ours) === merger.views.theirs.key(theirs)
          ? ours
          : merger.adopt(theirs);
    return merged === ours ? undefined : merged;
  }

  #compareBand(axis: Axis, { first, repeat }: Run, tags: Sides<Markup>): void {
    const grid = this.#grids.ours;
    const ends = [first, first + repeat - 1].map((index) => (axis === "row" ? index + 1 : columnName(index)));
    const count = this.#merger.conflicts.count;
    const tag = this.#merged(
      this.#claimed(bandArea(axis, first, repeat), tags, true),
      `${quoteSheet(grid.name)}!${ends.join(":")}`,
    );
    this.#show({ ...bandArea(axis, first, 1), rowCount: 1, columnCount: 1 }, count);
    if (tag && axis === "column") this.#bands.push(() => grid.columns.edit(first, repeat, () => tag));
    else if (tag)
      this.#bands.push(() => {
        for (const row of grid.rows.isolate(first, repeat)) row.setTag(tag);
      });
  }

  #compareMerges(): void {
    const merges = mapSides(this.#grids, (grid) => new Map(grid.merges.map((area) => [addressOfArea(area), area])));
    const added = (side: "ours" | "theirs", other: "ours" | "theirs") =>
      [...merges[side]].filter(([address]) => !merges.base.has(address) && !merges[other].has(address));
    const own = added("ours", "theirs");
    for (const [address, area] of added("theirs", "ours")) {
      const clash = own.find(([, other]) => overlap(area, other));
      if (!clash) continue;
      const count = this.#merger.conflicts.count;
      this.#merger.conflicts.add("properties", this.#place(clash[1]), {
        base: null,
        ours: { merged: clash[0] },
        theirs: { merged: address },
      });
      this.#show(clash[1], count);
      this.#refused.push(area);
    }
  }

  #contentKey(cell: Markup, side: Side, isInMatrix: boolean): string {
    const { value, formula } = CellContent.contentOf(cell);
    if (formula !== null || isInMatrix)
      return `=${formula} ${Object.entries(cell.attributes)
        .filter(([name]) => name.includes("matrix"))
        .sort()}`;
    const isRich =
      typeof value === "string" &&
      childrenOf(cell)
        .filter(CellContent.isCellText)
        .some((paragraph) => childrenOf(paragraph).some(({ name }) => name !== "text:s" && name !== "text:tab"));
    return (
      JSON.stringify(value) +
      (isRich ? this.#merger.views[side].key(markup("text:section", {}, contentIn(cell).children)) : "")
    );
  }

  #compareCell(area: Area, cells: Sides<Markup>, inherited: Sides<string | undefined>): void {
    const merger = this.#merger;
    const count = merger.conflicts.count;
    const isInMatrix = mapSides(this.#grids, (grid, side) =>
      this.#books[side].matrices.in(grid).some((matrix) => overlap(matrix, area)),
    );
    const keys = mapSides(cells, (cell, side) => this.#contentKey(cell, side, isInMatrix[side]));
    // Their reference to what they deleted is no edit, where that has been kept after all.
    const isBrokenByThem =
      this.#claims.length > 0 &&
      keys.theirs.includes("#REF!") &&
      !keys.base.includes("#REF!") &&
      keys.base.startsWith("=");
    const claimed = this.#claimed(area, keys);
    const winner = isBrokenByThem ? "ours" : winnerOf({ ...keys, base: claimed[claimed.baseIs] });
    if (!winner) merger.conflicts.add("cell", this.#place(area), mapSides(cells, valueIn));
    for (const side of ["ours", "theirs"] as const) if (keys[side] !== keys.base) this.edits[side].push(area);

    let shells = mapSides(cells, (cell, side) => shellOf(cell, inherited[side]));
    if (this.#refused.some((other) => overlap(other, area))) {
      const spans = Object.fromEntries(SPANS.map((name) => [name, shells.base.attributes[name]]));
      shells = { ...shells, theirs: withAttributes({ ...shells.theirs, name: shells.base.name }, spans) };
    }
    const shell = this.#merged(this.#claimed(area, shells), this.#place(area));
    const side = winner ?? "ours";
    const content = side === "ours" ? contentIn(cells.ours) : merger.adopt(contentIn(cells.theirs));
    if (shell || side === "theirs") {
      const own = shell ?? shells.ours;
      let cell = joined(
        own.name === COVERED_CELL
          ? withAttributes(own, Object.fromEntries(SPANS.map((name) => [name, undefined])))
          : own,
        content,
        own.attributes[STYLE],
      );
      // What a cell shows follows from the value of one side and the format of the other.
      const { value, formula } = CellContent.contentOf(cell);
      const isMixed =
        merger.views.ours.meaning(own.attributes[STYLE] ?? "") !==
        merger.views[side].meaning(shells[side].attributes[STYLE] ?? "");
      if (isMixed && keys.ours !== keys.theirs && formula === null && value !== null && typeof value !== "string")
        cell = SheetEdit.enter(this.#books.ours, cell, { value }, undefined, { keepsStyle: true });
      else if (
        keys.ours === keys.theirs &&
        shell &&
        typeof value !== "string" &&
        formula === null &&
        merger.views.ours.key(shell) === merger.views.theirs.key(shells.theirs)
      )
        cell = joined(own, merger.adopt(contentIn(cells.theirs)), own.attributes[STYLE]);
      this.#writes.push({ area, cell });
    }
    const results = mapSides(cells, (cell) => JSON.stringify(CellContent.contentOf(cell).value));
    if (
      keys[side].startsWith("=") &&
      (keys.ours !== keys.theirs ||
        keys.ours !== keys.base ||
        results.ours !== results.base ||
        results.theirs !== results.base)
    )
      this.#results.push({
        area,
        theirs: keys.theirs === keys[side] ? merger.adopt(contentIn(cells.theirs)) : undefined,
      });
    this.#show(area, count);
  }

  /** Shows the conflicts since `count` on the first cell of an area. */
  #show(area: Area, count: number): void {
    const comment = this.#merger.conflicts.count > count && this.#merger.conflicts.comment(count);
    if (comment)
      this.#comments.push(() =>
        this.#grids.ours.edit({ ...area, rowCount: 1, columnCount: 1 }, (cell) => withCommentAdded(cell, comment)),
      );
  }
}

function joined(shell: Markup, content: Markup, style: string | undefined): Markup {
  return markup(shell.name, { ...shell.attributes, [STYLE]: style, ...content.attributes }, [
    ...shell.children,
    ...content.children,
  ]);
}
