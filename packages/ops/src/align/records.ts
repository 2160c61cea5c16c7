/** Recognises the rows of a sheet: by equal contents, then by columns that act as keys, then by likeness. */
import type { Grid } from "@odfsmith/doc/inside";
import { contentsOf, keysByColumn } from "../basics/contents.js";
import { remembering } from "./likeness.js";
import { EMPTY, type Line, linesOfBoth } from "./lines.js";
import { type Keys, Matching, NONE, type Versions } from "./matching.js";

/** One row, as `keysByColumn` gives it. */
export type Cells = ReadonlyMap<number, string>;

/** So many rows tell what the columns are like. */
const SAMPLED_ROWS = 500;
/** A column acts as a key if so many of the records have a value in it, and so many of those differ. */
const KEY = { filled: 0.8, distinct: 0.9, leastRecords: 3 };
/** Rows that are less alike are not the same record. */
const LEAST_LIKENESS = 0.5;

const cellsOf = ({ row }: Line): Cells => keysByColumn(contentsOf(row, true));
const isFormula = (key: string): boolean => key.startsWith("=");
const isText = (key: string | undefined): boolean => key?.startsWith("'") ?? false;

/** What the columns of a sheet tell of its records. */
interface Profile {
  /** By column, how much an equal value there says: about 1 where all values differ, and about 0 where all are equal. */
  readonly weights: Map<number, number>;
  /** The leftmost column of distinct texts, or else of other distinct values. */
  readonly key: number | undefined;
  readonly isTextKey: boolean;
}

function profileOf(rows: readonly Cells[]): Profile {
  const columns = new Map<number, string[]>();
  for (const cells of rows) {
    for (const [column, key] of cells) {
      if (!columns.has(column)) columns.set(column, []);
      columns.get(column)?.push(key);
    }
  }
  const distinct = (keys: readonly string[]): number => new Set(keys).size / keys.length;
  const longest = Math.max(KEY.leastRecords, ...[...columns.values()].map(({ length }) => length));
  const candidates = [...columns]
    .filter(([, keys]) => keys.length >= KEY.filled * longest && distinct(keys) >= KEY.distinct)
    .filter(([, keys]) => keys.filter(isFormula).length < keys.length / 2)
    .sort(([a], [b]) => a - b);
  const texts = candidates.find(([, keys]) => keys.filter(isText).length > keys.length / 2 + 0.5);
  const key = (texts ?? candidates[0])?.[0];
  const weights = new Map([...columns].map(([column, keys]) => [column, distinct(keys) ** 2 + Number(column === key)]));
  return { weights, key, isTextKey: texts !== undefined };
}

/** The lines of two versions of a sheet whose columns line up, and which of them are the same. */
export class Records {
  readonly lines: Versions<readonly Line[]>;
  readonly matching: Matching;
  /** By the index of a line. Each is decoded once at most. */
  readonly cells: Versions<(index: number) => Cells>;
  readonly #givenKeys: readonly number[];
  #knownProfile: Profile | undefined;

  /** `keys` are the columns that the user has named as the key, if any. */
  constructor(grids: Versions<Grid>, keys: readonly number[] = []) {
    const lines = linesOfBoth(grids);
    this.lines = lines;
    this.#givenKeys = keys;
    this.matching = new Matching(lines.old.length, lines.now.length);
    this.cells = {
      old: remembering((index) => cellsOf(lines.old[index] as Line)),
      now: remembering((index) => cellsOf(lines.now[index] as Line)),
    };
    this.#match();
  }

  /** The columns that tell the records apart, if they are sure to: those that were named, or one of distinct texts. */
  get keyColumns(): readonly number[] {
    if (this.#givenKeys.length > 0) return this.#givenKeys;
    const { key, isTextKey } = this.#profile;
    return key !== undefined && isTextKey ? [key] : [];
  }

  /** Whether no row has come or gone, so that putting them in order leaves nothing to line up. */
  get areAllPaired(): boolean {
    const { old, now } = this.lines;
    const { free } = this.matching;
    return free.old.length + free.now.length === 0 && old.every(({ count }, index) => count === now[index]?.count);
  }

  /** The share of their cells that two rows have in common, each by how much it says. */
  readonly likeness = (from: number, to: number): number => {
    const old = this.cells.old(from);
    const now = this.cells.now(to);
    let common = 0;
    let all = 0;
    for (const column of new Set([...old.keys(), ...now.keys()])) {
      // A cell that only one of them has says little against their being the same.
      const weight = (this.#profile.weights.get(column) ?? 0.1) * (old.has(column) && now.has(column) ? 1 : 0.25);
      if (old.get(column) === now.get(column)) common += weight;
      all += weight;
    }
    return all > 0 ? common / all : 0;
  };

  /** Gives up the rows that are still out of order, and pairs those that were written over. Call it last. */
  settle(): void {
    const { matching } = this;
    for (const [from] of matching.moved()) matching.release(from);
    for (const [from, to] of matching.matchInPlace(this.likeness))
      if (this.#mayBeAnother(from, to)) matching.unsure.add(from);
  }

  get #profile(): Profile {
    if (this.#knownProfile) return this.#knownProfile;
    const rows: Cells[] = [];
    for (const [index, { key }] of this.lines.old.entries()) {
      if (rows.length === SAMPLED_ROWS) break;
      if (key !== EMPTY) rows.push(this.cells.old(index));
    }
    this.#knownProfile = profileOf(rows);
    return this.#knownProfile;
  }

  #keysIn(columns: readonly number[]): Keys {
    const keyOf = (cells: Cells): string | undefined =>
      columns.some((column) => cells.has(column)) ? columns.map((column) => cells.get(column)).join("\0") : undefined;
    return { old: (index) => keyOf(this.cells.old(index)), now: (index) => keyOf(this.cells.now(index)) };
  }

  #match(): void {
    const { matching, lines } = this;
    const equal: Keys = { old: (index) => lines.old[index]?.key, now: (index) => lines.now[index]?.key };
    const filled: Keys = {
      old: (index) => equal.old(index) || undefined,
      now: (index) => equal.now(index) || undefined,
    };
    matching.matchUnique(filled);
    if (this.#givenKeys.length > 0) matching.matchUnique(this.#keysIn(this.#givenKeys));
    matching.matchInOrder(equal);
    matching.matchEqual(filled);
    const { old, now } = matching.free;
    if (old.some(filled.old) && now.some(filled.now)) this.#matchEdited();

    const moved = matching.moved();
    // An empty row has no identity to take along, and a lone number may be in two places by chance.
    const isPermutation = old.length + now.length === 0;
    for (const [from] of moved) {
      const line = lines.old[from] as Line;
      const isSlight = (): boolean =>
        this.cells.old(from).size === 1 && ![...this.cells.old(from).values()].some(isText);
      if (line.key === EMPTY || line.count > 1 || (!isPermutation && moved.length < 3 && isSlight()))
        matching.release(from);
    }
  }

  #matchEdited(): void {
    const { matching } = this;
    const { key, isTextKey } = this.#profile;
    const keys = key === undefined || this.#givenKeys.length > 0 ? undefined : this.#keysIn([key]);
    if (keys) matching.matchUnique(keys, (from, to) => this.likeness(from, to) >= LEAST_LIKENESS);

    const cluesIn = (cells: Cells): string[] =>
      [...cells].filter(([, own]) => !isFormula(own)).map(([column, own]) => `${column} ${own}`);
    const clues = {
      old: (index: number) => cluesIn(this.cells.old(index)),
      now: (index: number) => cluesIn(this.cells.now(index)),
    };
    const likeness = (from: number, to: number): number => (this.#hasOtherKey(from, to) ? -1 : this.likeness(from, to));
    matching.matchAlike(clues, likeness, LEAST_LIKENESS);
    if (keys && isTextKey) matching.matchUnique(keys);
  }

  #hasOtherKey(from: number, to: number): boolean {
    return this.#givenKeys.some((column) => this.cells.old(from).get(column) !== this.cells.now(to).get(column));
  }

  /** Whether a row that was written over may hold another record now, and not the old one with an edit. */
  #mayBeAnother(from: number, to: number): boolean {
    const old = [...this.cells.old(from)].filter(([, key]) => !isFormula(key));
    const changed = old.filter(([column, key]) => this.cells.now(to).get(column) !== key);
    if (old.length > 0 && this.#hasOtherKey(from, to)) return true;
    if (this.likeness(from, to) >= LEAST_LIKENESS) return false;
    return changed.length >= 2 || (old.length === 1 && this.keyColumns.includes(changed[0]?.[0] ?? NONE));
  }
}
