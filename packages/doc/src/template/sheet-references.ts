/** What the references of a workbook mean once the rows of its template are repeated. */
import {
  type Area,
  areaOf,
  type Reference,
  SHEET_SIZE,
  sameName,
  spreadFormula,
  translating,
  withSpan,
} from "@odfsmith/formula";
import { isMarkup } from "@odfsmith/xml";
import type { Grid } from "../sheet/grid.js";
import {
  type End,
  holds,
  type Layout,
  type PlacedRow,
  type Rows,
  rowsIn,
  rowsOfSection,
  sectionsIn,
  someIn,
} from "./layout.js";
import type { Part, Section } from "./plan.js";

/** A sheet whose rows have tags. */
export interface Expanding {
  readonly grid: Grid;
  readonly parts: readonly Part[];
  /** The sections without which some reference would have no cell. */
  readonly needed: Set<Section>;
  layout: Layout;
}

/** Where a formula stands: on a sheet, and perhaps in a row that has tags or is repeated. */
export interface Origin {
  readonly sheet: string;
  readonly row?: PlacedRow | undefined;
}

/** They take any number of cells, so that one repeated cell can stand for all its copies. */
const TOTALS = /^(SUM|SUMSQ|PRODUCT|AVERAGEA?|MEDIAN|MINA?|MAXA?|COUNTA?|STDEVP?|VARP?|SUBTOTAL)$/;
/** Office suites take 255 arguments. */
const MAX_STRETCHES = 250;

function endsOf({ from, to = from }: Reference): { top: End; bottom: End } | undefined {
  if (!from.row || !to.row) return undefined;
  return from.row.index <= to.row.index ? { top: from.row, bottom: to.row } : { top: to.row, bottom: from.row };
}

function withRows(reference: Reference, { first, last }: Rows, absoluteOnly = false): Reference {
  const { sheet: _, ...corner } = reference.from;
  const ranged = first === last || reference.to ? reference : { ...reference, to: corner };
  return withSpan(ranged, "row", [first, Math.min(last, SHEET_SIZE.row - 1)], absoluteOnly);
}

/** Whether a row of the template has what may count in a total, in some columns. Subtotals do not count in one another. */
function counts(row: Part, { column, columnCount }: Area, isSubtotal: boolean): boolean {
  const cells =
    row.kind === "fixed" && isMarkup(row.content)
      ? row.content.children.map((content) => ({ content }))
      : (row as Section).parts;
  let at = 0;
  return cells.some((cell) => {
    const element = "element" in cell ? cell.element : "content" in cell && cell.content;
    if (!element || !isMarkup(element)) return false;
    const {
      "table:formula": formula,
      "office:value": value,
      "table:number-columns-repeated": repeat = 1,
    } = element.attributes;
    at += Number(repeat);
    if (at <= column || at - Number(repeat) >= column + columnCount) return false;
    if (formula) return !(isSubtotal && formula.includes("SUBTOTAL("));
    return (
      value !== undefined || ("element" in cell && someIn([cell], (part) => part.kind === "slot" && part.tag.isAlone))
    );
  });
}

/** Follows references to any of the sheets. */
export class References {
  readonly #sheets: readonly Expanding[];

  constructor(sheets: readonly Expanding[]) {
    this.#sheets = sheets;
  }

  #targetOf({ from, to }: Reference, own: string | undefined): Expanding | undefined {
    const name = from.sheet?.name ?? own ?? "";
    const isOnOneSheet = sameName(to?.sheet?.name ?? name, name);
    return isOnOneSheet ? this.#sheets.find(({ grid }) => sameName(grid.name, name)) : undefined;
  }

  /** Notes the sections that a reference cannot do without. `source` is the template's row that it stands in. */
  note(reference: Reference, own: string | undefined, source?: number): void {
    const target = this.#targetOf(reference, own);
    const ends = endsOf(reference);
    if (!target || !ends) return;
    const { top, bottom } = ends;
    const isBeside = source !== undefined && sameName(target.grid.name, own ?? "");
    const sections = sectionsIn(target.parts).filter((section) => !(isBeside && holds(section, source)));
    const meets = ({ first, last }: Rows): boolean => first <= bottom.index && last >= top.index;
    const staysAnyway = rowsIn(target.parts).some(
      (part) =>
        meets({ first: part.row, last: part.row + (("gap" in part && part.gap) || 1) - 1 }) &&
        !sections.some((each) => holds(each, part.row)),
    );
    if (!staysAnyway) for (const section of sections) if (meets(rowsOfSection(section))) target.needed.add(section);
  }

  /** A row of the template that a reference leaves out, and that would count once it lies between the reference's rows. */
  intruder(reference: Reference, { sheet, row }: Origin, isSubtotal = false): number | undefined {
    const target = this.#targetOf(reference, sheet);
    const ends = endsOf(reference);
    if (!target || !ends) return undefined;
    const from = sameName(target.grid.name, sheet) ? row : undefined;
    const scope = target.layout.scopeOf(ends.top, from);
    const rows = target.layout.follow(ends.top, ends.bottom, from);
    if (!rows || rows.first === rows.last) return undefined;

    const isCut = (section: Section): boolean => holds(section, ends.top.index) || holds(section, ends.bottom.index);
    const others = rowsIn(target.layout.sections.filter(isCut)).filter(
      (part) => part.row < ends.top.index || part.row > ends.bottom.index,
    );
    const liesBetween = (source: number): boolean =>
      target.layout.placesOf(source, scope).some((place) => place > rows.first && place < rows.last);
    return others.find((part) => counts(part, areaOf(reference), isSubtotal) && liesBetween(part.row))?.row;
  }

  /** For an address outside the rows, such as a name's or a chart's. */
  followAddress(target: Expanding, reference: Reference, absoluteOnly: boolean): Reference | undefined {
    const ends = endsOf(reference);
    if (!ends || (absoluteOnly && !ends.top.isAbsolute && !ends.bottom.isAbsolute)) return reference;
    const rows = target.layout.follow(ends.top, ends.bottom);
    return rows && withRows(reference, reference.to ? rows : { ...rows, last: rows.first }, absoluteOnly);
  }

  /** `onIntruder` hears of a range that cannot be followed rightly, with the row that it would take in. */
  followFormula(formula: string, origin: Origin, onIntruder?: (row: number) => void): string {
    return spreadFormula(formula, (reference, caller) => {
      const target = this.#targetOf(reference, origin.sheet);
      const ends = endsOf(reference);
      const from = target && sameName(target.grid.name, origin.sheet) ? origin.row : undefined;
      const isTotal = TOTALS.test(caller ?? "");
      const isElsewhere = !sameName(reference.from.sheet?.name ?? origin.sheet, origin.sheet);
      const fillDown = translating({ row: isElsewhere ? distanceOf(origin.row) : 0, column: 0 });
      if (!target || !ends) return [fillDown(reference)];
      const rows = target.layout.follow(ends.top, ends.bottom, from);
      if (!rows) return [undefined];
      if (!reference.to && !isTotal) return [fillDown(withRows(reference, { ...rows, last: rows.first }))];

      const intruder = this.intruder(reference, origin, caller === "SUBTOTAL");
      if (intruder === undefined) return [withRows(reference, rows)];
      const stretches = target.layout.stretchesOf(
        { first: ends.top.index, last: ends.bottom.index },
        target.layout.scopeOf(ends.top, from),
      );
      const within = stretches.filter(({ first, last }) => last >= rows.first && first <= rows.last);
      if (isTotal && within.length <= MAX_STRETCHES) return within.map((each) => withRows(reference, each));
      onIntruder?.(intruder);
      return [withRows(reference, rows)];
    });
  }
}

/** How far a row lies below the first copy of it. */
function distanceOf(row: PlacedRow | undefined): number {
  let distance = 0;
  for (let copy = row?.copy; copy; copy = copy.outer) distance += copy.distance;
  return distance;
}
