/** Recognises the rows that were inserted into and removed from a sheet. */
import type { Grid } from "@odfsmith/doc";
import type { Row } from "@odfsmith/dom";
import { crc32 } from "@odfsmith/pkg";
import { type ContentRun, contentsOf, keyOf } from "../basics/contents.js";
import { type Gap, gapsBetween, matchesOutside, pairByLikeness } from "./sequence.js";

/** An insertion or removal, in the form of the operation that makes it. */
export interface RowMove {
  readonly name: "insertRows" | "removeRows";
  readonly sheet: string;
  readonly at: number;
  readonly count: number;
}

/** Neighbouring rows with equal contents. Empty ones have the key 0. */
interface Line {
  readonly row: Row;
  readonly key: number;
  count: number;
}

/** Runs up to this long are taken row by row, so that changing one of their rows is no insertion. */
const SHORT_RUN = 64;

/** The lines of both sheets, without the empty rows at the end. Keys only guide the search, so a clash costs nothing but size. */
function linesOf(grids: readonly Grid[]): Line[][] {
  const hashes = grids.map(({ rows }) =>
    rows.runs.map((row) => (row.summary.width > 0 ? (crc32(row.bytes()) >>> 2) + 1 : 0)),
  );
  // Bytes that each sheet has once are surely the same row, which then need not be decoded.
  const [ourCounts, theirCounts] = hashes.map((own) =>
    own.reduce((counts, hash) => counts.set(hash, (counts.get(hash) ?? 0) + 1), new Map<number, number>()),
  );
  const keys = new Map([[0, 0]]);
  return grids.map(({ rows }, side) => {
    const lines: Line[] = [];
    for (const [index, row] of rows.runs.entries()) {
      const hash = hashes[side]?.[index] ?? 0;
      let key = ourCounts?.get(hash) === 1 && theirCounts?.get(hash) === 1 ? hash : keys.get(hash);
      if (key === undefined) {
        const contents = keyOf(contentsOf(row, true));
        key = contents ? -(crc32(contents) >>> 2) - 1 : 0;
        keys.set(hash, key);
      }
      const last = lines[lines.length - 1];
      if (last?.key === key) last.count += row.repeat;
      else lines.push({ row, key, count: row.repeat });
    }
    if (lines.at(-1)?.key === 0) lines.pop();
    const isShort = ({ count }: Line): boolean => count > 1 && count <= SHORT_RUN;
    return lines.some(isShort)
      ? lines.flatMap((line) => (isShort(line) ? new Array<Line>(line.count).fill({ ...line, count: 1 }) : line))
      : lines;
  });
}

/** The share of the cells that two rows have in common. */
function likeness(a: readonly ContentRun[], b: readonly ContentRun[]): number {
  let [common, at] = [0, 0];
  for (const run of a) {
    while ((b[at]?.first ?? run.first) < run.first) at++;
    if (b[at]?.first === run.first && b[at]?.key === run.key) common++;
  }
  return common / Math.max(a.length, b.length, 1);
}

/** The operations, top down, after which equal and similar rows have the same numbers. */
export function alignRows(ours: Grid, theirs: Grid): RowMove[] {
  const [a = [], b = []] = linesOf([ours, theirs]);
  const contents = new Map<Line | undefined, ContentRun[]>();
  const contentsFor = (line: Line | undefined): ContentRun[] => {
    const runs = contents.get(line) ?? (line ? contentsOf(line.row, true) : []);
    contents.set(line, runs);
    return runs;
  };
  const whole = { from: 0, fromEnd: a.length, to: 0, toEnd: b.length };
  const gaps = gapsBetween(
    a.map(({ key }) => key),
    b.map(({ key }) => key),
  );
  const remaining = gaps.flatMap((gap): Gap[] =>
    pairByLikeness(gap, (from, to) => likeness(contentsFor(a[from]), contentsFor(b[to]))),
  );

  // Rows that tell where they are: paired ones that have something in common. Between two of them only the counts matter.
  const startsOf = (lines: readonly Line[]): number[] => {
    let next = 0;
    return [0, ...lines.map(({ count }) => (next += count))];
  };
  const [oldStarts, newStarts] = [startsOf(a), startsOf(b)];
  const changes: RowMove[] = [];
  let [oldEnd, newEnd, oldNext, newNext] = [0, 0, 0, 0];
  const settle = (from: number, to: number): void => {
    const [oldCount, newCount] = [(oldStarts[from] ?? 0) - oldEnd, (newStarts[to] ?? 0) - newEnd];
    if (oldCount === newCount) return;
    const gap = remaining.find(
      (each) => each.from >= oldNext && each.to >= newNext && each.fromEnd <= from && each.toEnd <= to,
    );
    const offset = Math.min(gap ? (newStarts[gap.to] ?? 0) - newEnd : Number.POSITIVE_INFINITY, oldCount, newCount);
    const name = newCount > oldCount ? "insertRows" : "removeRows";
    changes.push({ name, sheet: ours.name, at: newEnd + offset + 1, count: Math.abs(newCount - oldCount) });
  };
  for (const [from, to] of matchesOutside(remaining, whole)) {
    const [old, wanted] = [a[from], b[to]];
    if (!old?.key || !wanted || (old.key !== wanted.key && likeness(contentsFor(old), contentsFor(wanted)) === 0))
      continue;
    settle(from, to);
    const common = Math.min(old.count, wanted.count);
    [oldEnd, newEnd, oldNext, newNext] = [
      (oldStarts[from] ?? 0) + common,
      (newStarts[to] ?? 0) + common,
      from + 1,
      to + 1,
    ];
  }
  // Rows added at the end need no room made for them, but rows gone from there were removed.
  if ((oldStarts.at(-1) ?? 0) - oldEnd > (newStarts.at(-1) ?? 0) - newEnd) settle(a.length, b.length);
  return changes;
}
