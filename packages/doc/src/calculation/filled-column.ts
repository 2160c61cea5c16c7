/**
 * Recognises the copies of a formula that is filled down, by their bytes. Such a cell differs from the one above only in
 * its row numbers, so it needs neither tokenizing nor decoding, which would take most of a calculation's time.
 */
import { SharedFormulas } from "@odfsmith/formula";
import { Byte, type Bytes, type Scope } from "@odfsmith/xml";

/** A cell that has nothing but a formula and perhaps a style, and the bytes of its tag. */
export interface BareCell {
  readonly row: number;
  readonly formula: string;
  readonly style: string | undefined;
  readonly scope: Scope;
  readonly source: Bytes;
  readonly start: number;
  readonly end: number;
}

/** A row number in the bytes of a cell, and how far it lies from the index of the cell's own row. */
interface Gap {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
}

const isDigit = (byte: number | undefined): byte is number =>
  byte !== undefined && byte >= Byte.Zero && byte <= Byte.Zero + 9;

function endOfDigits(source: Bytes, start: number): number {
  let end = start;
  while (isDigit(source[end])) end++;
  return end;
}

function numberAt(source: Bytes, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) number = number * 10 + (source[at] as number) - Byte.Zero;
  return number;
}

/** Where two cells have numbers that differ as their rows do. Undefined if they differ in any other way. */
function gapsBetween(other: BareCell, cell: BareCell): Gap[] | undefined {
  const gaps: Gap[] = [];
  let there = other.start;
  for (let start = cell.start; start < cell.end; ) {
    const end = endOfDigits(cell.source, start);
    if (end === start) {
      if (cell.source[start++] !== other.source[there++]) return undefined;
      continue;
    }
    const otherEnd = endOfDigits(other.source, there);
    const number = numberAt(cell.source, start, end);
    const difference = number - numberAt(other.source, there, otherEnd);
    if (difference === cell.row - other.row) gaps.push({ start, end, offset: number - cell.row });
    else if (difference !== 0) return undefined;
    start = end;
    there = otherEnd;
  }
  return gaps;
}

/** One column of a sheet. */
export class FilledColumn {
  /** The last cell that was read in full. */
  model: BareCell;
  /** Undefined until two cells have shown which numbers follow the row. */
  #gaps: readonly Gap[] | undefined;

  constructor(first: BareCell) {
    this.model = first;
  }

  /** Takes a cell that was read in full as the new model. The parser decides whether it is a copy of the old one. */
  learn(cell: BareCell): void {
    const old = this.model;
    this.model = cell;
    this.#gaps = undefined;
    const gaps = old.row !== cell.row && old.style === cell.style ? gapsBetween(old, cell) : undefined;
    if (!gaps) return;
    const shared = new SharedFormulas();
    if (shared.of(old.formula, old.row, 0) === shared.of(cell.formula, cell.row, 0)) this.#gaps = gaps;
  }

  /** If the model's copy for `row` starts at an offset, the offset after it, and otherwise -1. */
  endOfCopy(source: Bytes, start: number, row: number): number {
    const gaps = this.#gaps;
    if (!gaps) return -1;
    const model = this.model.source;
    let own = this.model.start;
    let at = start;
    for (let index = 0; ; index++) {
      const gap = gaps[index];
      for (const stop = gap ? gap.start : this.model.end; own < stop; ) if (model[own++] !== source[at++]) return -1;
      if (!gap) return at;
      const end = endOfDigits(source, at);
      if (row + gap.offset < 1 || numberAt(source, at, end) !== row + gap.offset) return -1;
      at = end;
      own = gap.end;
    }
  }
}
