/** Finds the cell that a label means (part 4, sections 5.10.2 and 5.10.3). */
import { type Area, type Axis, overlap, type Position } from "../syntax/address.js";
import { foldCase } from "../values/compare.js";
import type { Cells } from "../values/range.js";
import { Unsure } from "../values/scalar.js";
import type { Book, Context } from "./context.js";

/** A cell whose text names a column or a row. */
export interface Heading extends Position {
  readonly cells: Cells;
  readonly axis: Axis;
  /** The data of its label range, or undefined if it was found automatically. */
  readonly data: Area | undefined;
}

/** By text, in any case, the cells that have it. */
type TextIndex = ReadonlyMap<string, readonly Area[]>;

const indexOfTexts = (): { index?: TextIndex } => ({});

/** It goes by what the document has stored, since to calculate a whole sheet for a search would close circles. */
function cellsWithText(text: string, cells: Cells, book: Book): readonly Area[] {
  const known = cells.cache(indexOfTexts, 0, 0);
  if (!known.index) {
    const index = new Map<string, Area[]>();
    book.host.sheets[cells.index]?.read(0, cells.rowCount, (area, { value }) => {
      if (typeof value !== "string") return;
      const areas = index.get(foldCase(value)) ?? [];
      areas.push({ ...area });
      index.set(foldCase(value), areas);
    });
    for (const areas of index.values()) areas.sort((a, b) => a.column - b.column || a.row - b.row);
    known.index = index;
  }
  return known.index.get(foldCase(text)) ?? [];
}

function declaredHeading(text: string, { book, sheet }: Context): Heading | undefined {
  const headings = book.host.labelRanges().flatMap(({ labels, data, axis }) => {
    const cells = book.sheetNamed(labels.sheet);
    if (!cells) return [];
    const [first] = cellsWithText(text, cells, book).flatMap((area) => overlap(area, labels.area) ?? []);
    return first ? { cells, row: first.row, column: first.column, axis, data } : [];
  });
  const rank = ({ cells, axis }: Heading): number => (cells === sheet ? 0 : 2) + (axis === "column" ? 0 : 1);
  return headings.sort((a, b) => rank(a) - rank(b))[0];
}

/** The standard's choice among matches, which come column by column: the nearest, but above all one to the upper left. */
function preferred(matches: readonly Position[], from: Position): Position | undefined {
  const distance = ({ row, column }: Position): number => (row - from.row) ** 2 + (column - from.column) ** 2;
  const isUpperLeft = ({ row, column }: Position): boolean => row <= from.row && column <= from.column;
  const nearest = (some: readonly Position[]): Position | undefined =>
    some.reduce((best, each) => (best && distance(best) <= distance(each) ? best : each), some[0]);

  const upperLeft = nearest(matches.filter(isUpperLeft));
  const [first] = matches;
  if (upperLeft || !first) return upperLeft;
  const other = nearest(matches) ?? first;
  return first.column > from.column && other.row > from.row ? first : other;
}

function automaticHeading(text: string, context: Context): Heading | undefined {
  const { sheet: cells, book } = context;
  const isOwn = ({ row, column }: Position): boolean => row === context.row && column === context.column;
  const matches = cellsWithText(text, cells, book).filter((area) => !isOwn(area));
  const found = preferred(matches, context);
  if (!found) return undefined;
  const { row, column } = found;
  const hasText = (at: number): boolean =>
    at >= 0 &&
    book.host.sheets[cells.index]?.formulaAt(at, column) === null &&
    typeof cells.value(at, column) === "string";
  return { cells, row, column, axis: hasText(row - 1) || hasText(row + 1) ? "row" : "column", data: undefined };
}

/** The heading that a formula means by a text. Declared label ranges come first. */
export function findHeading(text: string, context: Context): Heading | undefined {
  const heading =
    declaredHeading(text, context) ?? (context.settings.findLabels ? automaticHeading(text, context) : undefined);
  if (!heading) return undefined;
  const present = heading.cells.value(heading.row, heading.column);
  if (typeof present === "string" && foldCase(present) === foldCase(text)) return heading;
  throw new Unsure(`uses the label '${text}', whose cell now has another result`);
}
