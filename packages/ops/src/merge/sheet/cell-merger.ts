/** Merges the three versions of one cell: its content as a whole, and its format and objects property by property. */
import { CellContent, type Grid, SheetEdit, type Workbook } from "@odfsmith/doc/inside";
import { COVERED_CELL } from "@odfsmith/dom";
import { type Area, addressOfArea, overlap, quoteSheet } from "@odfsmith/formula";
import { childrenOf, type Markup, markup, withAttributes } from "@odfsmith/xml";
import { EDITORS, type Editor, mapSides, type Side, type Sides, winnerOf } from "../sides.js";
import type { Merger } from "../xml/merger.js";
import { valueIn } from "./history.js";
import type { NewRows } from "./ranges.js";

/** The attribute by which a cell names its style. */
export const STYLE = "table:style-name";
const FORMULA = "table:formula";
const SPANS = ["table:number-rows-spanned", "table:number-columns-spanned"];

const isContent = (attribute: string): boolean =>
  CellContent.VALUE_ATTRIBUTES.has(attribute) || attribute === FORMULA || attribute.startsWith("table:number-matrix");

/** A cell without its content, with the style that it has in effect. */
export function shellOf(cell: Markup, inherited: string | undefined): Markup {
  const style = cell.attributes[STYLE] || inherited;
  const kept = Object.entries(cell.attributes).filter(
    ([name, value]) => !isContent(name) && !(SPANS.includes(name) && value === "1"),
  );
  const attributes = { ...Object.fromEntries(kept), [STYLE]: style === "Default" ? undefined : style };
  return markup(
    cell.name,
    attributes,
    childrenOf(cell).filter((child) => !CellContent.isCellText(child)),
  );
}

function contentIn(cell: Markup): Markup {
  const attributes = Object.entries(cell.attributes).filter(([name]) => isContent(name));
  return markup(cell.name, Object.fromEntries(attributes), childrenOf(cell).filter(CellContent.isCellText));
}

/** One cell of a shell and a content. A covered cell spans nothing. */
export function joined(shell: Markup, content: Markup): Markup {
  const spans = shell.name === COVERED_CELL ? Object.fromEntries(SPANS.map((name) => [name, undefined])) : {};
  return markup(shell.name, { ...shell.attributes, ...spans, ...content.attributes }, [
    ...shell.children,
    ...content.children,
  ]);
}

/** The three versions of some equal cells. */
export interface Cells {
  readonly area: Area;
  readonly cells: Sides<Markup>;
  readonly inherited: Sides<string | undefined>;
  /** The side that alone has a say there, if one has. */
  readonly owner: Editor | undefined;
  /** Whether their merging of cells is refused there. */
  readonly keepsSpans: boolean;
}

/** What some equal cells come to. */
export interface Outcome {
  /** Undefined where ours stands as it is. It has the style that it is to have in effect. */
  readonly cell: Markup | undefined;
  /** The sides that changed the value or formula. */
  readonly editors: readonly Editor[];
  /** For a formula whose result may not hold: their version, if that has the same formula. */
  readonly doubtful: { readonly theirs: Markup | undefined } | undefined;
}

/** What the merges of all sheets of a workbook share. */
export interface BookContext {
  readonly merger: Merger;
  readonly books: Sides<Workbook>;
  readonly newRows: NewRows;
  /** Whether the merged workbook has something that they deleted. */
  readonly keepsDeleted: boolean;
}

/** Merges the cells of one sheet. */
export class CellMerger {
  readonly #merger: Merger;
  readonly #books: Sides<Workbook>;
  readonly #grids: Sides<Grid>;
  readonly #newRows: NewRows;
  readonly #keepsDeleted: boolean;

  constructor({ merger, books, newRows, keepsDeleted }: BookContext, grids: Sides<Grid>) {
    this.#keepsDeleted = keepsDeleted;
    this.#merger = merger;
    this.#books = books;
    this.#grids = grids;
    this.#newRows = newRows;
  }

  /** Merges shells or tags. Undefined where ours stands as it is. */
  shell(elements: Sides<Markup>, owner: Editor | undefined, place: string): Markup | undefined {
    const merger = this.#merger;
    const { ours, theirs } = elements;
    if (owner === "ours") return undefined;
    if (owner)
      return merger.views.ours.key(ours) === merger.views.theirs.key(theirs) ? undefined : merger.adopt(theirs);
    const merged = merger.element(elements, place);
    return merged === ours ? undefined : merged;
  }

  merge({ area, cells: given, inherited, owner, keepsSpans }: Cells): Outcome {
    const place = `${quoteSheet(this.#grids.ours.name)}!${addressOfArea(area)}`;
    const cells = this.#withRangesUnited(given, area);
    const keys = mapSides(cells, (cell, side) => this.#contentKey(cell, side, area));
    const winner = owner ?? this.#winnerOf(keys);
    if (!winner) this.#merger.conflicts.add("cell", place, mapSides(cells, valueIn));
    const side = keys.ours === keys.theirs ? "ours" : (winner ?? "ours");

    const shells = { ...mapSides(cells, (cell, each) => shellOf(cell, inherited[each])) };
    if (keepsSpans) {
      const spans = Object.fromEntries(SPANS.map((name) => [name, shells.base.attributes[name]]));
      shells.theirs = withAttributes({ ...shells.theirs, name: shells.base.name }, spans);
    }
    const shell = this.shell(shells, owner, place);
    const isNew = shell || side === "theirs" || cells.ours !== given.ours;

    const results = mapSides(cells, (cell) => JSON.stringify(CellContent.contentOf(cell).value));
    const isUntouched = EDITORS.every((each) => keys[each] === keys.base && results[each] === results.base);
    const theirs = (): Markup | undefined =>
      keys.theirs === keys[side] ? this.#merger.adopt(contentIn(cells.theirs)) : undefined;
    return {
      cell: isNew ? this.#cellOf(cells, shells, shell ?? shells.ours, side, keys.ours === keys.theirs) : undefined,
      editors: EDITORS.filter((each) => keys[each] !== keys.base),
      doubtful: keys[side].startsWith("=") && !isUntouched ? { theirs: theirs() } : undefined,
    };
  }

  /** Their reference to what they deleted is no edit, where we have kept that. */
  #winnerOf(keys: Sides<string>): Editor | undefined {
    const isBroken = (key: string): boolean => key.startsWith("=") && key.includes("#REF!");
    const shapeOf = (key: string): string => key.replace(/\[[^\]]*\]|#REF!/g, "@");
    const isOnlyBroken = isBroken(keys.theirs) && !isBroken(keys.base) && shapeOf(keys.theirs) === shapeOf(keys.base);
    return isOnlyBroken && this.#keepsDeleted ? "ours" : winnerOf(keys);
  }

  /** What a cell shows follows from the value of one side and the format of the other. */
  #cellOf(cells: Sides<Markup>, shells: Sides<Markup>, shell: Markup, side: Editor, isSameContent: boolean): Markup {
    const { views } = this.#merger;
    const contentOf = (from: Editor): Markup =>
      from === "ours" ? contentIn(cells.ours) : this.#merger.adopt(contentIn(cells.theirs));
    const cell = joined(shell, contentOf(side));
    const { value, formula } = CellContent.contentOf(cell);
    const hasStyleOf = (from: Editor): boolean =>
      views.ours.meaning(shell.attributes[STYLE] ?? "") === views[from].meaning(shells[from].attributes[STYLE] ?? "");
    if (formula !== null || value === null || typeof value === "string" || hasStyleOf(side)) return cell;
    if (isSameContent && hasStyleOf("theirs")) return joined(shell, contentOf("theirs"));
    return SheetEdit.enter(this.#books.ours, cell, { value }, undefined, { keepsStyle: true });
  }

  #withRangesUnited(cells: Sides<Markup>, { row }: Area): Sides<Markup> {
    const given = mapSides(cells, ({ attributes }) => attributes[FORMULA] ?? null);
    const sheet = this.#grids.ours.name;
    const { base, ours, theirs } = mapSides(given, (formula, side) =>
      side === "base" || formula === null || formula === given.base
        ? formula
        : this.#newRows.grown(formula, given.base, side, { sheet, row }),
    );
    const isDisputed = base !== null && ours !== null && theirs !== null && !winnerOf({ base, ours, theirs });
    const united = isDisputed ? this.#newRows.uniteFormulas({ base, ours, theirs }, sheet) : undefined;
    const formulas = { base, ours: united ?? ours, theirs: united ?? theirs };
    return mapSides(cells, (cell, side) =>
      formulas[side] === given[side]
        ? cell
        : CellContent.withoutResult(withAttributes(cell, { [FORMULA]: formulas[side] ?? undefined })),
    );
  }

  #contentKey(cell: Markup, side: Side, area: Area): string {
    const { value, formula } = CellContent.contentOf(cell);
    const isInMatrix = this.#books[side].matrices.in(this.#grids[side]).some((matrix) => overlap(matrix, area));
    const spans = Object.entries(cell.attributes).filter(([name]) => name.includes("matrix"));
    if (formula !== null || isInMatrix) return `=${formula} ${spans.sort()}`;

    const paragraphs = childrenOf(cell).filter(CellContent.isCellText);
    const isPlain = ({ name }: Markup): boolean => name === "text:s" || name === "text:tab";
    const isRich = typeof value === "string" && !paragraphs.every((paragraph) => childrenOf(paragraph).every(isPlain));
    return JSON.stringify(value) + (isRich ? this.#merger.views[side].key(markup("text:section", {}, paragraphs)) : "");
  }
}
