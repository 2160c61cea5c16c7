/**
 * Cuts paragraphs wherever any version has split or joined them. Then each piece is one piece in all three, and whether
 * it starts a paragraph is one more thing to merge.
 */
import { Item, Runs } from "@odfsmith/doc/inside";
import { type Markup, withAttributes } from "@odfsmith/xml";
import { splitsOf } from "../../align/splits.js";
import { EDITORS, type Sides } from "../sides.js";
import type { Unit } from "./units.js";

const texts = new WeakMap<Markup, string>();

/** With one character for each position. It is empty for what is no paragraph. */
function textOfUnit({ element }: Unit): string {
  if (!Runs.isParagraph(element)) return "";
  const text = texts.get(element) ?? Runs.positionalText(new Item("paragraph", element).children.items);
  texts.set(element, text);
  return text;
}

/** The paragraphs whose text the other version does not have. */
function changedIn(units: readonly Unit[], others: readonly Unit[]): Unit[] {
  const known = new Set(others.map((unit) => textOfUnit(unit).trim())).add("");
  return units.filter((unit) => !known.has(textOfUnit(unit).trim()));
}

/** Adds to `cuts` the places in the paragraphs of `wholes` where those of `parts` start. */
function findCuts(
  wholes: readonly Unit[],
  parts: readonly Unit[],
  cuts = new Map<Unit, number[]>(),
): Map<Unit, number[]> {
  const candidates = changedIn(wholes, parts);
  for (const split of splitsOf(candidates.map(textOfUnit), changedIn(parts, wholes).map(textOfUnit))) {
    const unit = candidates[split.whole] as Unit;
    cuts.set(unit, [...(cuts.get(unit) ?? []), ...split.parts.slice(1).map(({ start }) => start)]);
  }
  return cuts;
}

function cutAt(unit: Unit, positions: readonly number[] | undefined): Unit[] {
  if (!positions) return [unit];
  const paragraph = new Item("paragraph", unit.element);
  const content = paragraph.edit();
  const rest: Unit[] = [];
  for (const position of [...new Set(positions)].sort((a, b) => b - a)) {
    const index = content.indexOf(position);
    const piece = new Item("paragraph", withAttributes({ ...unit.element, children: [] }, { "xml:id": undefined }));
    piece.edit().splice(0, 0, content.splice(index, content.items.length - index));
    rest.unshift({
      element: piece.toMarkup(),
      chain: unit.chain,
      begins: unit.chain.map(() => false),
      continues: true,
    });
  }
  return [{ ...unit, element: paragraph.toMarkup() }, ...rest];
}

const withCuts = (units: readonly Unit[], cuts: ReadonlyMap<Unit, readonly number[]>): Unit[] =>
  units.flatMap((unit) => cutAt(unit, cuts.get(unit)));

/** The units of each version, with its paragraphs in pieces. */
export function inFragments(units: Sides<readonly Unit[]>): Sides<readonly Unit[]> {
  const cuts = new Map<Unit, number[]>();
  for (const side of EDITORS) findCuts(units.base, units[side], cuts);
  const base = withCuts(units.base, cuts);
  return {
    base,
    ours: withCuts(units.ours, findCuts(units.ours, base)),
    theirs: withCuts(units.theirs, findCuts(units.theirs, base)),
  };
}
