/** Groups of rows and columns, which an office suite shows as an outline that folds. */
import type { Wrapper } from "@odfsmith/dom";
import type { Axis } from "@odfsmith/formula";
import { markup, OdfError } from "@odfsmith/xml";
import { type OnBand, setHidden } from "../sheet/bands.js";

const isGroup = ({ tag }: Wrapper): boolean => tag.name.endsWith("-group");

type Span = Pick<Wrapper, "first" | "count">;

const endOf = ({ first, count }: Span): number => first + count;
const holds = (outer: Span, inner: Span): boolean => outer.first <= inner.first && endOf(inner) <= endOf(outer);
const touches = (a: Span, b: Span): boolean => a.first < endOf(b) && b.first < endOf(a);

const holderOf = ({ grid, axis }: OnBand): { outline: readonly Wrapper[] } =>
  axis === "row" ? grid.rows : grid.columns;

/** How many groups the first row or column is in. */
export function levelOf(band: OnBand, outline = holderOf(band).outline): number {
  const wrapper = outline.find((each) => each.first <= band.first && band.first < endOf(each));
  return wrapper ? Number(isGroup(wrapper)) + levelOf(band, wrapper.inner) : 0;
}

/** The outline with a new group in it: inside the innermost group that holds it, and around whatever it holds. */
function withGroup(outline: readonly Wrapper[], group: Wrapper, axis: Axis): Wrapper[] {
  const outer = outline.find((each) => isGroup(each) && holds(each, group));
  if (outer) {
    return outline.map((each) => (each === outer ? { ...each, inner: withGroup(each.inner, group, axis) } : each));
  }

  // A plain list of rows or columns means nothing, so it gives way.
  const touched = outline.filter((each) => touches(each, group));
  const inner = touched.filter(({ tag }) => tag.name !== `table:table-${axis}s`);
  if (!inner.every((each) => holds(group, each))) {
    throw new OdfError(
      "invalid-argument",
      `a group of ${axis}s cannot partly overlap another group, or the ${axis}s that repeat on each page`,
    );
  }
  return [...outline.filter((each) => !touched.includes(each)), { ...group, inner }].sort((a, b) => a.first - b.first);
}

/** Puts a band in a new group, and hides it if that is collapsed. Throws if it overlaps another group in part. */
export function group(band: OnBand, { collapsed }: { readonly collapsed: boolean }): void {
  const { axis, first, count } = band;
  const tag = markup(`table:table-${axis}-group`, { "table:display": collapsed ? false : undefined });
  band.grid.checkPresent();
  holderOf(band).outline = withGroup(holderOf(band).outline, { tag, first, count, inner: [] }, axis);
  if (collapsed) setHidden(band, true);
}

/** Removes the innermost groups that the band touches, and shows what they had collapsed. */
export function ungroup(band: OnBand): void {
  const removed: Wrapper[] = [];
  const without = (outline: readonly Wrapper[]): Wrapper[] =>
    outline.flatMap((each) => {
      if (!touches(each, band)) return [each];
      const before = removed.length;
      const inner = without(each.inner);
      const hadGroupInside = removed.length > before;
      if (!isGroup(each) || hadGroupInside) return [{ ...each, inner }];
      removed.push(each);
      return inner;
    });

  const outline = without(holderOf(band).outline);
  if (removed.length > 0) holderOf(band).outline = outline;
  for (const { tag, first, count } of removed) {
    if (tag.attributes["table:display"] === "false") setHidden({ ...band, first, count }, false);
  }
}
