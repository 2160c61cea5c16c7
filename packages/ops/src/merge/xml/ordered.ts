/** Merges children whose order matters: paragraphs and tables, rows, slides, shapes. Each is followed by its identity. */
import { Runs } from "@odfsmith/doc/inside";
import { isCell } from "@odfsmith/dom";
import type { Markup } from "@odfsmith/xml";
import { blockOf, textIn } from "../../derived/blocks.js";
import { stepsOf } from "../../operations/xml/outline.js";
import { withCommentInside } from "../comments.js";
import type { ConflictValue } from "../conflict.js";
import { EDITORS, type Editor, mapSides, otherThan, SIDES, type Side, type Sides, winnerOf } from "../sides.js";
import type { ElementMerger } from "./element-merger.js";
import { inFragments } from "./fragments.js";
import { summaryOf } from "./named.js";
import { type Slot, slotsOf } from "./slots.js";
import { childrenFrom, type Unit, unitsOf } from "./units.js";

/** A conflict about the order lists so many characters of each thing, and so many things. */
const LISTED = { characters: 30, things: 12 };

class OrderedMerge {
  readonly result: Unit[] = [];
  readonly #merger: ElementMerger;
  readonly #units: Sides<readonly Unit[]>;
  readonly #place: string;
  readonly #steps: readonly string[];

  constructor(merger: ElementMerger, units: Sides<readonly Unit[]>, place: string) {
    this.#merger = merger;
    this.#units = units;
    this.#place = place;
    this.#steps = stepsOf(units.base.map(({ element }) => element));
  }

  run(): void {
    const { conflicts, views } = this.#merger;
    const blocks = mapSides(this.#units, (units, side) =>
      units.map(({ element }) => blockOf(element, views[side].key(element))),
    );
    const { items, isDisputed, torn } = slotsOf(blocks);
    const parted = new Set(torn);
    let count = conflicts.count;
    if (isDisputed) conflicts.add("text", this.#place, this.#orders(items), "both sides changed the order");

    let previous: Slot | undefined;
    for (const slot of items) {
      const unit = this.#mergeSlot(slot);
      if (unit && parted.has(slot) && !parted.has(previous as Slot) && slot.base === undefined)
        this.#checkTorn(slot, unit);
      if (unit) this.result.push(unit.continues ? this.#checkJoined(slot, unit, previous) : unit);
      if (unit) previous = slot;
      if (this.result.length === 0) continue;
      this.#show(count);
      count = conflicts.count;
    }
  }

  #unitsIn(slot: Slot): Sides<Unit | undefined> {
    return mapSides(this.#units, (units, side) => units[slot[side] ?? -1]);
  }

  #conflict(slot: Slot, reason?: string): void {
    const values = mapSides(this.#unitsIn(slot), (unit) => summaryOf(unit?.element));
    this.#merger.conflicts.add("text", this.#placeOf(slot), values, reason);
  }

  #placeOf({ base }: Slot): string {
    return this.#place + (this.#steps[base ?? -1] ?? "");
  }

  #mergeSlot(slot: Slot): Unit | undefined {
    const { base, ours, theirs } = this.#unitsIn(slot);
    if (!base) return ours ?? this.#adopted(theirs as Unit);
    if (!ours || !theirs) {
      // A side's formatting goes with what the other side deleted, but any other change holds the deletion up.
      if (!this.#isEdited(slot, ours ? "ours" : "theirs")) return undefined;
      this.#conflict(slot);
      return ours;
    }

    const units = { base, ours, theirs };
    const elements = mapSides(units, ({ element }) => element);
    const isOneEdit = this.#substanceOf(ours, "ours") === this.#substanceOf(theirs, "theirs");
    if (!isOneEdit && slot.unsure.some((side) => this.#isEdited(slot, otherThan(side)))) {
      this.#conflict(slot, "one side edited what the other may have replaced");
      return ours;
    }
    const element = this.#merger.element(elements, this.#placeOf(slot));
    const joiner = winnerOf(mapSides(units, ({ continues }) => continues)) ?? "ours";
    return { ...this.#surroundings(slot, units), element, continues: units[joiner].continues };
  }

  #substanceOf({ element }: Unit, side: Side): string {
    // A space at the end of a paragraph comes and goes as it is split and joined.
    return this.#merger.views[side].substance(element).replace(/ +<\/>$/, "</>");
  }

  #isEdited(slot: Slot, side: Editor): boolean {
    const units = this.#unitsIn(slot);
    const own = units[side];
    return !!own && !!units.base && this.#substanceOf(own, side) !== this.#substanceOf(units.base, "base");
  }

  #adopted(unit: Unit): Unit {
    return { ...unit, element: this.#merger.adopt(unit.element), chain: this.#adoptedChain(unit) };
  }

  #adoptedChain({ chain }: Unit): Markup[] {
    return chain.map((tag) => this.#merger.adopt({ ...tag, children: [] }));
  }

  /** The lists and sections around a unit. */
  #surroundings(slot: Slot, units: Sides<Unit>): Pick<Unit, "chain" | "begins"> {
    const { views } = this.#merger;
    const winner = winnerOf(mapSides(units, ({ chain }, side) => views[side].chainKey(chain)));
    const shapes = mapSides(units, ({ chain }) => chain.map(({ name }) => name).join());
    if (SIDES.some((side) => shapes[side] !== shapes.base)) {
      if (!winner) this.#conflict(slot, "both sides changed the list or section that it is in");
      return winner === "theirs"
        ? { chain: this.#adoptedChain(units.theirs), begins: units.theirs.begins }
        : units.ours;
    }

    const chain = units.ours.chain.map((own, depth) => {
      if (winner === "ours") return own;
      return this.#merger.tag(
        mapSides(units, (unit) => unit.chain[depth] as Markup),
        this.#placeOf(slot),
      );
    });
    const begins = chain.map((_, depth) => {
      const flags = mapSides(units, (unit) => unit.begins[depth] ?? false);
      return flags[winnerOf(flags) ?? "ours"];
    });
    return { chain, begins };
  }

  /** A paragraph may belong to either of the neighbours that it was put between. */
  #checkTorn(slot: Slot, { element }: Unit): void {
    if (Runs.isParagraph(element) || element.name === "table:table")
      this.#conflict(slot, "one side added this where the other side moved its neighbours apart");
  }

  /** The rest of a paragraph must still follow what it followed, or what is left of that. */
  #checkJoined(slot: Slot, unit: Unit, previous: Slot | undefined): Unit {
    const follows = (side: Editor): boolean => {
      const from = previous?.[side];
      const to = slot[side];
      if (from === undefined || to === undefined || from >= to) return false;
      return this.#units[side].slice(from + 1, to + 1).every(({ continues }) => continues);
    };
    if (EDITORS.some(follows)) return unit;
    const isJoinedAnew = this.#unitsIn(slot).base?.continues !== true;
    if (isJoinedAnew) this.#conflict(slot, "one side joined this to a paragraph that the other side parted it from");
    return { ...unit, continues: false };
  }

  #orders(slots: readonly Slot[]): Sides<ConflictValue> {
    const common = slots.filter((slot) => SIDES.every((side) => slot[side] !== undefined));
    const lists = mapSides(this.#units, (_, side) => common.toSorted((a, b) => (a[side] ?? 0) - (b[side] ?? 0)));
    const first = lists.base.findIndex((slot, index) => slot !== lists.ours[index] || slot !== lists.theirs[index]);
    const label = (slot: Slot): string =>
      textIn(this.#unitsIn(slot).base?.element as Markup).slice(0, LISTED.characters);
    return mapSides(lists, (list) =>
      list
        .slice(first, first + LISTED.things)
        .map(label)
        .join(" | "),
    );
  }

  /** Shows the conflicts since `count` in the last unit that has a paragraph. */
  #show(count: number): void {
    const { conflicts, commentsInText } = this.#merger;
    if (!commentsInText || conflicts.count === count || /annotation|tracked-changes/.test(this.#place)) return;
    for (let index = this.result.length - 1; index >= 0; index--) {
      const unit = this.result[index] as Unit;
      const element = withCommentInside(unit.element, () => conflicts.comment(count));
      if (!element) continue;
      this.result[index] = { ...unit, element };
      return;
    }
  }
}

/** The children that take in the edits of both sides. */
export function mergeInOrder(merger: ElementMerger, lists: Sides<readonly Markup[]>, place: string): Markup[] {
  const units = mapSides(lists, unitsOf);
  // The cells of a row stay in their columns.
  const isRow = SIDES.every(
    (side) => units[side].length === units.base.length && lists[side].every(({ name }) => isCell(name)),
  );
  if (isRow) {
    const steps = stepsOf(units.base.map(({ element }) => element));
    return steps.map((step, index) =>
      merger.element(
        mapSides(units, (own) => own[index]?.element as Markup),
        place + step,
      ),
    );
  }
  const merge = new OrderedMerge(merger, inFragments(units), place);
  merge.run();
  return childrenFrom(merge.result);
}
