import type { Tokenizer } from "@odfsmith/xml";

/** Where something is in a document. Lines and columns count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /** Such as "/office:document-content/office:body/office:text/text:p[3]". */
  readonly path: string;
}

/** Follows the tokens, so that it can tell where the current one is. */
export class Position {
  readonly #tokens: Tokenizer;
  /** The open elements, outermost first. Entries from `depth` on are stale. */
  readonly names: string[] = [];
  depth = 0;
  /** By depth: how many siblings of its name have come up to the latest element there. It is 0 before the first. */
  readonly #numbers: number[] = [];
  /** By depth: the names of the elements that have come there so far, and how many of each. */
  readonly #siblings: Map<string, number>[] = [];

  constructor(tokens: Tokenizer) {
    this.#tokens = tokens;
  }

  open(name: string): void {
    const depth = this.depth++;
    const previous = this.#numbers[depth] ?? 0;
    if (previous === 0) {
      // This runs for every element, and clearing a map costs even when it is empty.
      if (this.#siblings[depth]?.size) this.#siblings[depth].clear();
      this.#numbers[depth] = 1;
    } else if (this.names[depth] === name) {
      // A run of one name, as in a sheet, needs no table.
      this.#numbers[depth] = previous + 1;
    } else {
      const counts = this.#siblings[depth] ?? new Map<string, number>();
      this.#siblings[depth] = counts;
      counts.set(this.names[depth] ?? "", previous);
      this.#numbers[depth] = (counts.get(name) ?? 0) + 1;
    }
    this.names[depth] = name;
    this.#numbers[depth + 1] = 0;
  }

  close(): void {
    this.depth--;
  }

  /** `spell` gives a name as it is to be shown. */
  place(spell: (name: string) => string): Place {
    const steps = this.names.slice(0, this.depth).map((name, depth) => {
      const number = this.#numbers[depth] ?? 1;
      return number > 1 ? `/${spell(name)}[${number}]` : `/${spell(name)}`;
    });
    return { ...this.#tokens.locate(this.#tokens.start), path: steps.join("") || "/" };
  }
}
