/** The three versions that a merge works on. */

/** Something as the common ancestor and each of the two edited versions have it. */
export interface Sides<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

/** The name of one of the three versions. */
export type Side = keyof Sides<unknown>;
/** The name of one of the two edited versions. */
export type Editor = Exclude<Side, "base">;
/** Something of each edited version. */
export type Editors<T> = Omit<Sides<T>, "base">;

/** The names of all three versions. */
export const SIDES = ["base", "ours", "theirs"] as const;
/** The names of the edited versions. */
export const EDITORS = ["ours", "theirs"] as const;

/** The edited version that is not this one. */
export const otherThan = (side: Editor): Editor => (side === "ours" ? "theirs" : "ours");

/** Runs `change` on what each of the three versions has. */
export function mapSides<T, U>(sides: Sides<T>, change: (value: T, side: Side) => U): Sides<U> {
  return { base: change(sides.base, "base"), ours: change(sides.ours, "ours"), theirs: change(sides.theirs, "theirs") };
}

/** Makes something for each edited version. */
export function byEditor<T>(make: (side: Editor) => T): Editors<T> {
  return { ours: make("ours"), theirs: make("theirs") };
}

/** Whose version stands, going by keys that are equal for equal versions. Undefined if both changed it, differently. */
export function winnerOf({ base, ours, theirs }: Sides<unknown>): Editor | undefined {
  if (theirs === base || theirs === ours) return "ours";
  return ours === base ? "theirs" : undefined;
}
