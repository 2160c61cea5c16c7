/** The results of a pivot table. As in LibreOffice, they are worked out from its source, and not read from its cells. */
import type { Context } from "../../evaluator/context.js";
import type { PivotField, PivotTable } from "../../evaluator/host.js";
import { referenceOfName } from "../../evaluator/references.js";
import { foldCase } from "../../values/compare.js";
import { toText } from "../../values/convert.js";
import { Range } from "../../values/range.js";
import { Errors, FormulaError, type Scalar, Unsure } from "../../values/scalar.js";
import type { Settings } from "../../values/settings.js";
import { textToNumber } from "../../values/text-to-number.js";

/** A value of a field. Texts that differ only in case are one member, and an empty cell is "". */
export type Member = number | string;

/** The member that each of some fields must have. */
export type Constraints = ReadonlyMap<PivotField, Member>;

/** The rows of the source that have each member of a field, and the member of each row. */
interface FieldIndex {
  readonly members: readonly Member[];
  readonly rows: ReadonlyMap<Member, readonly number[]>;
}

/** For a pivot table with something that we cannot work out. `cause` goes on from "a pivot table that". */
export function unsureOfPivot(cause: string): Unsure {
  return new Unsure(`calls GETPIVOTDATA on a pivot table that ${cause}`);
}

function memberOf(value: Scalar): Member {
  if (value instanceof FormulaError) return foldCase(value.name);
  return typeof value === "number" ? value : foldCase(value ?? "");
}

/** `values` begin with row 1. */
function indexOf(values: readonly Scalar[]): FieldIndex {
  const members = values.map(memberOf);
  const rows = new Map<Member, number[]>();
  for (const [index, member] of members.entries()) {
    const found = rows.get(member) ?? [];
    found.push(index + 1);
    rows.set(member, found);
  }
  return { members, rows };
}

/** The records of one pivot table. Rows count from 0, at the headings of its source. */
export class Summary {
  readonly #source: Range;
  readonly #settings: Settings;
  readonly #indexes = new Map<PivotField, FieldIndex>();
  /** The rows that no hidden member and no page field leaves out. */
  readonly #shown: ReadonlySet<number>;

  constructor(table: PivotTable, source: Range, settings: Settings) {
    this.#source = source;
    this.#settings = settings;
    const rows = Array.from({ length: source.usedRowCount - 1 }, (_, index) => index + 1);
    const shown = new Set(rows);
    for (const field of table.fields.filter(({ role }) => role !== "data")) {
      this.#indexes.set(field, indexOf(this.valuesOf(field, rows)));
      for (const row of this.#rowsLeftOutBy(field, rows)) shown.delete(row);
    }
    this.#shown = shown;
  }

  /** The member of a field that a value stands for, if the source has it. A number and its text are the same. */
  find(field: PivotField, value: Scalar): Member | undefined {
    const other = typeof value === "string" ? textToNumber(value, this.#settings) : toText(value, this.#settings);
    const candidates = other === undefined ? [value] : [value, other];
    return candidates.map(memberOf).find((member) => this.#indexes.get(field)?.rows.has(member));
  }

  /** The member that a row has. */
  memberAt(field: PivotField, row: number): Member | undefined {
    return this.#indexes.get(field)?.members[row - 1];
  }

  /** Whether some member of a field is a number, and so may be named by a format that we cannot read. */
  hasNumbers(field: PivotField): boolean {
    return this.#indexes.get(field)?.members.some((member) => typeof member === "number") ?? false;
  }

  /** The rows that count, and that meet the constraints. */
  rowsWith(constraints: Constraints): number[] {
    const wanted = [...constraints];
    const lists = wanted.map(([field, member]) => this.#indexes.get(field)?.rows.get(member) ?? []);
    const shortest = lists.sort((a, b) => a.length - b.length)[0] ?? [...this.#shown];
    return shortest.filter(
      (row) => this.#shown.has(row) && wanted.every(([field, member]) => this.memberAt(field, row) === member),
    );
  }

  /** The cells of a field in some rows. */
  valuesOf({ name }: PivotField, rows: readonly number[]): Scalar[] {
    const source = this.#source;
    const headings = Array.from({ length: source.usedColumnCount }, (_, column) =>
      memberOf(toText(source.at(0, column), this.#settings)),
    );
    const column = headings.indexOf(foldCase(name));
    if (column < 0) throw unsureOfPivot(`has the field "${name}", which is no heading of its source`);
    return rows.map((row) => source.at(row, column));
  }

  #rowsLeftOutBy(field: PivotField, rows: readonly number[]): readonly number[] {
    const stored = (name: string): Member | undefined => {
      const member = this.find(field, name);
      if (member === undefined && name !== "" && this.hasNumbers(field))
        throw unsureOfPivot(`filters by the member "${name}", which could not be found`);
      return member;
    };
    const hidden = new Set(field.hiddenMembers.map(stored));
    const selection = field.role === "page" ? field.selectedMember : undefined;
    const selected = selection === undefined ? undefined : stored(selection);
    return rows.filter((row) => {
      const member = this.memberAt(field, row);
      return hidden.has(member) || (selection !== undefined && member !== selected);
    });
  }
}

const summaries = (): Map<PivotTable, Summary> => new Map();

/** The summary of a table, which is made once in a calculation. */
export function summaryOf(table: PivotTable, context: Context): Summary {
  if (table.complication) throw unsureOfPivot(table.complication);
  const source = table.source && referenceOfName(table.source, context);
  if (source instanceof FormulaError) throw Errors.reference;
  if (!(source instanceof Range)) throw unsureOfPivot("takes its data from outside the document");
  const known = source.cells.cache(summaries, 0, 0);
  const summary = known.get(table) ?? new Summary(table, source, context.settings);
  known.set(table, summary);
  return summary;
}
