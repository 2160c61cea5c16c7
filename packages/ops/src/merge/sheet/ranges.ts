/** Lets a range that a side has drawn around its records take in the other side's new ones too. */
import type { Grid } from "@odfsmith/doc/inside";
import {
  mapAddresses,
  mapFormula,
  parseReference,
  type Reference,
  type ReferenceMap,
  sameName,
  spanOf,
  splitAddresses,
  withSpan,
} from "@odfsmith/formula";
import { type Editor, mapSides, otherThan, type Sides } from "../sides.js";
import { type Band, ownerOf } from "./bands.js";
import type { SheetPlan } from "./plan.js";
import { referencesIn } from "./readings.js";

/** What a cell holds, as far as being one more record goes. A total is none. */
function kindIn(grid: Grid, row: number, column: number): string {
  const cell = grid.read(row, column);
  if (!cell || cell.isEmpty) return "empty";
  if (cell.formula === null) return typeof cell.value === "string" ? "text" : "number";
  const isTotal = referencesIn(cell.formula).some(
    (each) => spanOf(each, "row")[0] < row - 1 && spanOf(each, "row")[1] < row && each.to,
  );
  return isTotal ? "total" : "number";
}

/** The new rows of the merged sheets. */
export class NewRows {
  readonly #sheets: { name: string; grids: SheetPlan["grids"]; owners: Map<number, Editor> }[];

  constructor(plans: readonly SheetPlan[]) {
    const isNew = (band: Band): boolean => band.base === undefined && band.count === 1;
    this.#sheets = plans.map(({ name = "", grids, bands }) => {
      const owned = (bands.row?.all ?? []).filter(isNew).flatMap((band) => {
        const owner = ownerOf(band);
        return owner ? [[band.at, owner] as const] : [];
      });
      return { name, grids, owners: new Map(owned) };
    });
  }

  /** A side's formula, in which each end of a range that the side has set goes on over the other side's new records. */
  grown(formula: string, base: string | null, side: Editor, home: { sheet: string; row: number }): string {
    if (this.#sheets.every(({ owners }) => owners.size === 0)) return formula;
    const old = referencesIn(base ?? "");
    const isAlike = old.length === referencesIn(formula).length;
    let index = 0;
    return mapFormula(formula, (reference) => {
      const before = isAlike ? old[index++] : undefined;
      const sheet = this.#sheetOf(reference, home.sheet);
      const span = spanOf(reference, "row");
      const grids = { own: sheet?.grids[side], other: sheet?.grids[otherThan(side)] };
      const isRunning = sheet?.name === home.sheet && span[0] <= home.row && home.row <= span[1];
      if (!sheet || !grids.own || !grids.other || span[0] === span[1] || isRunning) return reference;

      const [column] = spanOf(reference, "column");
      for (const [end, step] of [-1, 1].entries()) {
        const kind = kindIn(grids.own, span[end] as number, column);
        const isRecord = (row: number): boolean =>
          sheet.owners.get(row) === otherThan(side) && kindIn(grids.other as Grid, row, column) === kind;
        if (before && spanOf(before, "row")[end] === span[end]) continue;
        while (kind !== "empty" && isRecord((span[end] as number) + step)) span[end] = (span[end] as number) + step;
      }
      return withSpan(reference, "row", span);
    });
  }

  /** The formula with each end of each range from the side that moved it, if the formulas differ in nothing else. */
  uniteFormulas(formulas: Sides<string>, home: string): string | undefined {
    const map = this.#uniter(mapSides(formulas, referencesIn), home);
    const results = map && mapSides(formulas, (formula) => mapFormula(formula, map()));
    return results && results.base === results.ours && results.base === results.theirs ? results.ours : undefined;
  }

  /** `uniteFormulas` for lists of range addresses. */
  uniteRanges(lists: Sides<string>): string | undefined {
    const references = mapSides(lists, (list) => splitAddresses(list).flatMap((each) => parseReference(each) ?? []));
    const map = references.ours.length > 0 ? this.#uniter(references, "") : undefined;
    const results = map && mapSides(lists, (list) => mapAddresses(list, map()));
    return results && results.ours === results.theirs ? results.ours : undefined;
  }

  #sheetOf({ from }: Reference, home: string) {
    return this.#sheets.find(({ name }) => sameName(name, from.sheet?.name ?? home));
  }

  /** Gives maps that put the united rows into the references, one after another. */
  #uniter(references: Sides<readonly Reference[]>, home: string): (() => ReferenceMap) | undefined {
    if (references.ours.length !== references.base.length || references.theirs.length !== references.base.length)
      return undefined;
    const spans = references.base.map((base, index) => {
      const all = mapSides(references, (list) => spanOf(list[index] as Reference, "row"));
      const owners = this.#sheetOf(base, home)?.owners;
      const endOf = (end: 0 | 1, outer: (a: number, b: number) => number): number => {
        const { base: old, ours, theirs } = mapSides(all, (span) => span[end]);
        if (ours === old || theirs === old || ours === theirs) return ours === old ? theirs : ours;
        return base.to && owners?.has(ours) && owners.has(theirs) ? outer(ours, theirs) : Number.NaN;
      };
      return { first: endOf(0, Math.min), last: endOf(1, Math.max) };
    });
    if (!spans.every(({ first, last }) => first <= last)) return undefined;
    return () => {
      let index = 0;
      return (reference) => {
        const { first = 0, last = 0 } = spans[index++] ?? {};
        return withSpan(reference, "row", [first, last]);
      };
    };
  }
}
