/** The rows of two sheets as lines with keys. Most get theirs from their bytes, and are never decoded. */

import type { Grid } from "@odfsmith/doc/inside";
import type { Row } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";
import { utf8 } from "@odfsmith/xml";
import { contentsOf, keyOf } from "../basics/contents.js";
import type { Versions } from "./matching.js";

/** Neighbouring rows with equal contents. */
export interface Line {
  readonly row: Row;
  /** Equal for equal contents. It has 52 bits, so that no two of a million rows are likely to clash. */
  readonly key: number;
  count: number;
}

/** The key of rows without contents. */
export const EMPTY = 0;

/** Runs up to this long are taken row by row, so that changing one of their rows is no insertion. */
const SHORT_RUN = 64;

/** Never `EMPTY`. It joins the checksum of the first half of the data with that of the whole. */
function hashOf(data: Uint8Array): number {
  const middle = data.length >>> 1;
  const half = crc32(data.subarray(0, middle));
  return (half >>> 12) * 2 ** 32 + crc32(data.subarray(middle), half) + 1;
}

function byteHashesOf(grid: Grid): number[] {
  return grid.rows.runs.map((row) => (row.summary.width > 0 ? hashOf(row.bytes()) : EMPTY));
}

function countsOf(hashes: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const hash of hashes) counts.set(hash, (counts.get(hash) ?? 0) + 1);
  return counts;
}

/** Gives the key for a row of either sheet, from the hash of its bytes. */
type Keyer = (row: Row, hash: number) => number;

/** Keys by bytes are positive and keys by contents negative, so the two kinds never clash. */
function keyerFor(ourHashes: readonly number[], theirHashes: readonly number[]): Keyer {
  const ourCounts = countsOf(ourHashes);
  const theirCounts = countsOf(theirHashes);
  const known = new Map([[EMPTY, EMPTY]]);
  return (row, hash) => {
    // Bytes that each sheet has once are surely the same row, which then need not be decoded.
    if (ourCounts.get(hash) === 1 && theirCounts.get(hash) === 1) return hash;

    let key = known.get(hash);
    if (key === undefined) {
      const contents = keyOf(contentsOf(row, true));
      key = contents ? -hashOf(utf8(contents)) : EMPTY;
      known.set(hash, key);
    }
    return key;
  };
}

/** The lines of a sheet, without the empty rows at its end. */
function linesOf(grid: Grid, hashes: readonly number[], keyFor: Keyer): Line[] {
  const lines: Line[] = [];
  for (const [index, row] of grid.rows.runs.entries()) {
    const key = keyFor(row, hashes[index] ?? EMPTY);
    const last = lines[lines.length - 1];
    if (last?.key === key) last.count += row.repeat;
    else lines.push({ row, key, count: row.repeat });
  }
  if (lines.at(-1)?.key === EMPTY) lines.pop();

  const isShort = ({ count }: Line): boolean => count > 1 && count <= SHORT_RUN;
  if (!lines.some(isShort)) return lines;
  return lines.flatMap((line) => (isShort(line) ? new Array<Line>(line.count).fill({ ...line, count: 1 }) : line));
}

/** The lines of both versions of a sheet. */
export function linesOfBoth({ old, now }: Versions<Grid>): Versions<Line[]> {
  const oldHashes = byteHashesOf(old);
  const newHashes = byteHashesOf(now);
  const keyFor = keyerFor(oldHashes, newHashes);
  return { old: linesOf(old, oldHashes, keyFor), now: linesOf(now, newHashes, keyFor) };
}
