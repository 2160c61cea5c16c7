// The benchmark's table: a seeded order list of ten columns, shaped like make-big-sheet.py's.
const WORDS = "alpha beta gamma delta Zürich São Paulo north south widget gadget order refund 東京 invoice".split(" ");

/** Numbers from 0 to 1, the same for the same seed. */
export function random(seed) {
  let state = seed;
  return () => {
    // A linear congruential generator.
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A row of headings, and then `count` orders. */
export function* orders(count) {
  const next = random(1);
  const below = (limit) => Math.floor(next() * limit);
  const word = () => WORDS[below(WORDS.length)];
  yield Array.from({ length: 10 }, (_, column) => `c${column}`);
  for (let row = 1; row <= count; row++) {
    const day = new Date(Date.UTC(2020, 0, 1 + below(2001)));
    yield [
      row,
      `${word()} ${word()}`,
      below(1e6) / 100,
      below(1000),
      day,
      word(),
      below(1e4) / 1e4,
      `SKU-${below(1e6)}`,
      below(2e6) - 1e6,
      `${word()} & co`,
    ];
  }
}

/** The cells that the scattered edit sets, as [row, column, value]. */
export function* scattered(rows) {
  const next = random(2);
  for (let count = 0; count < 100_000; count++) yield [1 + Math.floor(next() * rows), Math.floor(next() * 10), count];
}

/** The cells that one side changes, in turn, from top to bottom. Every eleventh is in a row that is inserted first. */
export function* changedCells(rows) {
  const total = 110;
  const next = random(3);
  for (let count = 0; count < total; count++) {
    const row = Math.floor(((count + next() / 2) * rows) / total) + 1;
    yield { row, column: count % 10, value: `changed ${count}`, isInserted: count % 11 === 0 };
  }
}

/** The rows that the other side edits, and the one that it removes. */
export const rivalRows = (rows) => ({
  edited: [1, 2, 3, 4, 5].map((count) => Math.floor((count * rows) / 7)),
  removed: Math.floor(rows / 3) - 7,
});

/** Adds up rows in a way that any reader's values can be compared by. Dates count only as cells. */
export class Digest {
  cells = 0;
  sum = 0;
  letters = 0;

  /** This runs inside the timed jobs, so it makes no iterator. */
  add(values) {
    for (let column = 0; column < values.length; column++) {
      const value = values[column];
      if (value === null || value === undefined) continue;
      this.cells++;
      if (typeof value === "number") this.sum += value;
      else if (typeof value === "string") this.letters += value.length;
    }
    return this;
  }

  toString() {
    return `${this.cells} ${this.sum.toFixed(1)} ${this.letters}`;
  }
}

/** 100 edits as [row, column, value]. The first column of the big sheet has the number of each row. */
export function marks(rows) {
  return Array.from({ length: 100 }, (_, index) => {
    const row = 1 + Math.floor((index * rows) / 100);
    return [row, 5, `record ${row}`];
  });
}
