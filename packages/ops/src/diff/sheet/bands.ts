/** Compares the formats and groups of rows or of columns, in sheets that already line up. */

import type { Run } from "@odfsmith/dom";
import { type Axis, columnName } from "@odfsmith/formula";
import { type Markup, markup, withAttributes } from "@odfsmith/xml";
import { withFamily } from "../../attrs/attrs.js";
import { bagOf, STYLINGS } from "../../attrs/bag.js";
import { type Difference, differ } from "../../attrs/difference.js";
import type { Side } from "../../basics/stretches.js";
import { toGroups } from "../../operations/sheet/layout.js";
import type { Recorder } from "../recorder.js";
import { NO_DIFFERENCE, styleFields } from "./formats.js";

const STYLE = "table:style-name";
const CELL_STYLE = "table:default-cell-style-name";

/** A stretch of rows or columns, with its start tag on each side. */
export interface BandPair extends Run {
  readonly old: Markup;
  readonly wanted: Markup;
}

/** One operation in the making. */
interface ChangedBand {
  readonly first: number;
  count: number;
  readonly found: Difference;
  readonly style: string | undefined;
}

/** Makes the formats of rows or columns alike, a stretch of equal ones at a time, and then their groups. */
export function diffBands(recorder: Recorder, axis: Axis, ours: Side, theirs: Side, pairs: readonly BandPair[]): void {
  const between = bandDiffer(recorder, axis, ours, theirs);
  const changed: ChangedBand[] = [];
  for (const { first, repeat, old, wanted } of pairs) {
    const found = between(withoutCount(old), withoutCount(wanted));
    if (!found) continue;

    const style = wanted.attributes[STYLE];
    const last = changed.at(-1);
    const isLikeLast = last !== undefined && last.found.attrs === found.attrs && last.style === style;
    if (isLikeLast && last.first + last.count === first) last.count += repeat;
    else changed.push({ first, count: repeat, found, style });
  }

  const sheet = ours.grid.name;
  for (const { first, count, found, style } of changed) {
    const fields = { count, ...styleFields(found, style, theirs) };
    if (axis === "row") recorder.make({ name: "formatRows", sheet, at: first + 1, ...fields });
    else recorder.make({ name: "formatColumns", sheet, at: columnName(first), ...fields });
  }
  diffGroups(recorder, axis, ours, theirs);
}

/** Gives what turns one start tag into another. In a rewrite, the names of equal automatic styles count too. */
function bandDiffer(
  recorder: Recorder,
  axis: Axis,
  ours: Side,
  theirs: Side,
): (old: Markup, wanted: Markup) => Difference | undefined {
  const own = ours.book.styles.automatic;
  const other = theirs.book.styles.automatic;
  const between = differ(own, other);

  return (old, wanted) => {
    const key = JSON.stringify([old.attributes, wanted.attributes]);
    const found = between(key, () => [bagOf(old, STYLINGS[axis], own), bagOf(wanted, STYLINGS[axis], other)], [axis]);
    const isMisnamed = (attribute: string): boolean =>
      recorder.isMisnamed(old.attributes[attribute], wanted.attributes[attribute], own, other);

    if (isMisnamed(CELL_STYLE)) {
      const { attrs, uses } = found ?? NO_DIFFERENCE;
      const element = { [CELL_STYLE]: wanted.attributes[CELL_STYLE] };
      return { attrs: withFamily(attrs, "element", element), uses: [...uses, markup(wanted.name, element)] };
    }
    if (!found && isMisnamed(STYLE)) return NO_DIFFERENCE;
    return found;
  };
}

function withoutCount(tag: Markup): Markup {
  return withAttributes(tag, { "table:number-rows-repeated": undefined, "table:number-columns-repeated": undefined });
}

function diffGroups(recorder: Recorder, axis: Axis, ours: Side, theirs: Side): void {
  const groupsOf = ({ grid }: Side) => toGroups(axis === "row" ? grid.rows.outline : grid.columns.outline);
  const groups = groupsOf(theirs);
  if (JSON.stringify(groupsOf(ours)) === JSON.stringify(groups)) return;
  recorder.make({ name: "setGroups", sheet: ours.grid.name, axis, groups });
}
