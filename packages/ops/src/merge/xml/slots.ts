/** Follows each thing of the base into both edited versions, and gives all of them their merged order. */
import { type Block, matchBlocks } from "../../align/blocks.js";
import { NONE } from "../../align/matching.js";
import { interleave, type MergedOrder, mergeOrder } from "../order.js";
import { byEditor, type Editor, type Side, type Sides } from "../sides.js";

/** One thing, by its index in each version that has it. */
export interface Slot extends Partial<Record<Side, number>> {
  /** The sides in which it is only a guess what became of it. */
  readonly unsure: Editor[];
}

/** What both sides have added in one place is one slot, as far as it is equal. */
export function slotsOf(blocks: Sides<readonly Block[]>): MergedOrder<Slot> {
  const base = blocks.base.map((_, index): Slot => ({ base: index, unsure: [] }));
  const lists = byEditor((side) => {
    const { sources, unsure } = matchBlocks({ old: blocks.base, now: blocks[side] });
    for (const index of unsure) base[index]?.unsure.push(side);
    return Array.from(sources, (source, index): Slot => {
      const slot = source === NONE ? { unsure: [] } : (base[source] as Slot);
      return Object.assign(slot, { [side]: index });
    });
  });

  return mergeOrder({ base, ...lists }, (runs) => {
    const keyOf = (slot: Slot, side: Editor): string =>
      slot.base === undefined ? (blocks[side][slot[side] ?? 0]?.key ?? "") : `\0${slot.base}`;
    const keys = byEditor((side) => runs[side].map((slot) => keyOf(slot, side)));
    return interleave(runs, keys, (ours, theirs) => ({ ...ours, theirs: theirs.theirs }));
  });
}
