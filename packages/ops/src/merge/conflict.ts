/** What a merge cannot settle, and the comments that show it. */

import type { CellValue } from "@odfsmith/doc";
import { CellContent } from "@odfsmith/doc/inside";
import { displayFormula } from "@odfsmith/formula";
import { type Markup, markup, storableText } from "@odfsmith/xml";
import type { Sides } from "./sides.js";

/** A cell's value or formula, some text, or cells or properties by name. `null` is nothing, as where a side deleted it. */
export type ConflictValue = CellValue | { readonly formula: string } | { readonly [name: string]: ConflictValue };

/** Something that both sides changed, in different ways. It is plain JSON. */
export interface Conflict extends Sides<ConflictValue> {
  readonly kind: "cell" | "rows" | "columns" | "sheet" | "text" | "properties" | "element" | "file";
  /** The path of the sub-document that it is in. */
  readonly document?: string;
  /** Why it is a conflict, where the values alone do not tell. */
  readonly reason?: string;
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

  add(kind: Conflict["kind"], place: string, { base, ours, theirs }: Sides<ConflictValue>, reason?: string): void {
    const where = { ...(this.#document && { document: this.#document }), place };
    const conflict = { kind, ...where, base, ours, theirs, ...(reason && { reason }) };
    this.#all.push(conflict);
    if (this.#wantsComments) this.#unshown.push(conflict);
  }

  /** A comment that shows the conflicts which have come since `count` was read, if there are any left to show. */
  comment(since = 0): Markup | undefined {
    const recent = new Set(this.#all.slice(since));
    const own = this.#unshown.filter((conflict) => recent.has(conflict));
    if (own.length === 0) return undefined;
    this.#unshown = this.#unshown.filter((conflict) => !recent.has(conflict));
    const text = own.map(({ kind, place, reason, base, theirs }) => {
      const where = kind === "cell" || kind === "text" ? "" : ` in ${place}`;
      return `Merge conflict${where}${reason ? `: ${reason}` : ""}\nTheirs: ${inWords(theirs)}\nBase: ${inWords(base)}`;
    });
    return markup("office:annotation", {}, [
      markup("dc:creator", {}, ["odf merge"]),
      ...CellContent.paragraphsOf(storableText(text.join("\n"))),
    ]);
  }
}
