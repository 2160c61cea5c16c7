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
  readonly #numbers: number[] = [];
  /** By depth: the names of the elements that have come there so far, and how many of each. */
  readonly #siblings: Map<string, number>[] = [];

  constructor(tokens: Tokenizer) {
    this.#tokens = tokens;
  }

  open(name: string): void {
    const depth = this.depth++;
    const previous = this.#numbers[depth] ?? 0;
    // A run of one name, as in a sheet, needs no table.
    if (previous === 0 && this.#siblings[depth]?.size) this.#siblings[depth].clear();
    if (previous === 0 || this.names[depth] === name) this.#numbers[depth] = previous + 1;
    else {
      const counts = this.#siblings[depth] ?? new Map<string, number>();
      this.#siblings[depth] = counts.set(this.names[depth] ?? "", previous);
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
    const steps = this.names
      .slice(0, this.depth)
      .map((name, depth) => `/${spell(name)}${(this.#numbers[depth] ?? 1) > 1 ? `[${this.#numbers[depth]}]` : ""}`);
    return { ...this.#tokens.locate(this.#tokens.start), path: steps.join("") || "/" };
  }
}
