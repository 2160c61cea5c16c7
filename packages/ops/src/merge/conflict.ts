import type { CellValue } from "@odfsmith/doc";
import { CellContent } from "@odfsmith/doc/inside";
import { displayFormula } from "@odfsmith/formula";
import { type Markup, markup, storableText } from "@odfsmith/xml";

/** Something as the common ancestor and each of the two edited versions have it. */
export interface Sides<T> {
  readonly base: T;
  readonly ours: T;
  readonly theirs: T;
}

/** The name of one of the three versions. */
export type Side = keyof Sides<unknown>;
/** The names of all three versions. */
export const SIDES = ["base", "ours", "theirs"] as const;

/** Runs `change` on what each of the three versions has. */
export function mapSides<T, U>(sides: Sides<T>, change: (value: T, side: Side) => U): Sides<U> {
  return { base: change(sides.base, "base"), ours: change(sides.ours, "ours"), theirs: change(sides.theirs, "theirs") };
}

/** Whose version stands, going by keys that are equal for equal versions. Undefined if both changed it, differently. */
export function winnerOf({ base, ours, theirs }: Sides<unknown>): "ours" | "theirs" | undefined {
  return theirs === base || theirs === ours ? "ours" : ours === base ? "theirs" : undefined;
}

/** A cell's value or formula, some text, or cells or properties by name. `null` is nothing, as where a side deleted it. */
export type ConflictValue = CellValue | { readonly formula: string } | { readonly [name: string]: ConflictValue };

/** Something that both sides changed, in different ways. It is plain JSON. */
export interface Conflict extends Sides<ConflictValue> {
  readonly kind: "cell" | "rows" | "columns" | "sheet" | "text" | "properties" | "element" | "file";
  /** The path of the sub-document that it is in. */
  readonly document?: string;
  /** Such as "Prices!B2" in the merged document, the path of a file, or "content.xml/office:body/office:text/text:p[3]". */
  readonly place: string;
}

/** One side's value in a conflict, for people. */
export function inWords(value: ConflictValue): string {
  if (value === null || value === "") return "(nothing)";
  if (typeof value !== "object") return String(value);
  const own: Readonly<Record<string, ConflictValue | undefined>> = value;
  if (typeof own.formula === "string") return displayFormula(own.formula);
  if (own.type !== undefined && own.value !== undefined) return [own.value, own.currency ?? []].flat().join(" ");
  return Object.entries(own)
    .map(([name, inner]) => `${name}: ${inWords(inner ?? null)}`)
    .join("; ");
}

/** The conflicts of one document, and those among them that no comment shows yet. */
export class Conflicts {
  readonly #all: Conflict[];
  readonly #document: string;
  readonly #wantsComments: boolean;
  #unshown: Conflict[] = [];

  constructor(all: Conflict[], document: string, wantsComments: boolean) {
    this.#all = all;
    this.#document = document;
    this.#wantsComments = wantsComments;
  }

  within(path: string): Conflicts {
    return new Conflicts(this.#all, this.#document ? `${this.#document}/${path}` : path, this.#wantsComments);
  }

  get count(): number {
    return this.#all.length;
  }

  add(kind: Conflict["kind"], place: string, { base, ours, theirs }: Sides<ConflictValue>): void {
    const conflict = { kind, ...(this.#document && { document: this.#document }), place, base, ours, theirs };
    this.#all.push(conflict);
    if (this.#wantsComments) this.#unshown.push(conflict);
  }

  /** A comment that shows the conflicts which have come since `count` was read, if there are any left to show. */
  comment(since = 0): Markup | undefined {
    const recent = new Set(this.#all.slice(since));
    const own = this.#unshown.filter((conflict) => recent.has(conflict));
    if (own.length === 0) return undefined;
    this.#unshown = this.#unshown.filter((conflict) => !recent.has(conflict));
    const text = own.map(
      ({ kind, place, base, theirs }) =>
        `Merge conflict${kind === "cell" || kind === "text" ? "" : ` in ${place}`}\nTheirs: ${inWords(theirs)}\nBase: ${inWords(base)}`,
    );
    return markup("office:annotation", {}, [
      markup("dc:creator", {}, ["odf merge"]),
      ...CellContent.paragraphsOf(storableText(text.join("\n"))),
    ]);
  }
}
