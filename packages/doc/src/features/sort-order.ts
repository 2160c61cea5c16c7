/** The order of rows by their keys: numbers, then texts, then errors. Empty cells are last in either direction. */
import { OdfError, shown } from "@odfsmith/xml";
import { checkFlag, checkOptions } from "../core/options.js";
import type { OnArea } from "../sheet/place.js";
import { serialOf } from "../styles/number-format/display.js";
import { columnByHeading, headingsOf, knownValue } from "./source-data.js";

/** A heading in the range's first row, or the letters of a column. */
export type SortKey = string | { readonly column: string; readonly descending?: boolean };

interface SortColumn {
  /** Its index in the sheet. */
  readonly column: number;
  readonly descending: boolean;
}

enum Kind {
  Number,
  Text,
  Error,
  Empty,
}

/** What one column has in each row. A text's number is its rank, once all are known. */
interface Keys extends SortColumn {
  readonly kinds: Uint8Array;
  readonly numbers: Float64Array;
  readonly texts: Map<string, number>;
}

function checkKey(key: SortKey): { name: string; descending: boolean } {
  const given = typeof key === "string" ? { column: key } : key;
  const { column, descending = false } = checkOptions<Exclude<SortKey, string>>("a sort key", given, [
    "column",
    "descending",
  ]);
  if (typeof column !== "string")
    throw new OdfError("invalid-argument", `a sort key needs a heading or a column's letters, not ${shown(column)}`);
  return { name: column, descending: checkFlag("descending", descending) };
}

/** The columns that some keys name, and whether the area's first row has headings. */
export function sortColumnsOf(
  where: OnArea,
  keys: SortKey | readonly SortKey[],
  header: boolean | undefined,
): { columns: SortColumn[]; hasHeader: boolean } {
  const checked = [keys].flat().map(checkKey);
  if (checked.length === 0) throw new OdfError("invalid-argument", "sorting needs one key at least");
  const headings = header === false ? [] : headingsOf(where, where.area);
  const columns = checked.map(({ name, descending }) => {
    if (headings.indexOf(name) !== headings.lastIndexOf(name))
      throw new OdfError(
        "invalid-argument",
        `several columns have the heading ${shown(name)}; give the letters of one`,
      );
    return { descending, column: columnByHeading(where, where.area, name, { orLetters: true, headings }) };
  });
  return { columns, hasHeader: header ?? checked.some(({ name }) => headings.includes(name)) };
}

/** Replaces the number of each text with its rank. Texts that differ only in case have the same. */
function rankTexts({ kinds, numbers, texts }: Keys, collator: Intl.Collator): void {
  const sorted = [...texts.keys()].sort(collator.compare);
  const ranks = new Int32Array(sorted.length);
  let rank = 0;
  for (const [index, text] of sorted.entries()) {
    if (index > 0 && collator.compare(sorted[index - 1] as string, text) !== 0) rank++;
    ranks[texts.get(text) as number] = rank;
  }
  for (const [row, kind] of kinds.entries())
    if (kind === Kind.Text) numbers[row] = ranks[numbers[row] as number] as number;
}

/** Gathers the keys of an area's rows. */
export class SortOrder {
  readonly #where: OnArea;
  readonly #keys: readonly Keys[];
  readonly #nullDate: number;

  constructor(where: OnArea, columns: readonly SortColumn[]) {
    const { rowCount } = where.area;
    this.#where = where;
    this.#nullDate = where.book.styles.values.nullDate;
    this.#keys = columns.map((column) => ({
      ...column,
      kinds: new Uint8Array(rowCount),
      numbers: new Float64Array(rowCount),
      texts: new Map(),
    }));
  }

  /** Reads the keys of a row of the sheet. It refuses a formula without a result. */
  read(row: number): void {
    const index = row - this.#where.area.row;
    for (const { column, kinds, numbers, texts } of this.#keys) {
      const value = knownValue(this.#where, row, column);
      if (typeof value === "string") {
        if (!texts.has(value)) texts.set(value, texts.size);
        kinds[index] = Kind.Text;
        numbers[index] = texts.get(value) as number;
        continue;
      }
      const number = serialOf(value, this.#nullDate) ?? Number.NaN;
      if (Number.isNaN(number)) kinds[index] = value === null ? Kind.Empty : Kind.Error;
      else numbers[index] = number;
    }
  }

  /** For each place in the area, counted from its top, the row that belongs there. */
  finish(): Int32Array {
    const collator = new Intl.Collator(this.#where.book.styles.locale ?? "en-US", { sensitivity: "accent" });
    for (const keys of this.#keys) rankTexts(keys, collator);
    const compare = (a: number, b: number): number => {
      for (const { kinds, numbers, descending } of this.#keys) {
        const order = (kinds[a] as number) - (kinds[b] as number) || (numbers[a] as number) - (numbers[b] as number);
        if (order !== 0) return descending && kinds[a] !== Kind.Empty && kinds[b] !== Kind.Empty ? -order : order;
      }
      return a - b;
    };
    return Int32Array.from({ length: this.#where.area.rowCount }, (_, index) => index).sort(compare);
  }
}
