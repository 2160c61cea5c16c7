import { checkLimit, type Limits } from "@odfsmith/xml";

/** Repeats cost nothing to open, edit or compare. Whatever lists their cells one by one counts them here first. */
export class RepeatBudget {
  readonly #limits: Limits;
  #added = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** For `cells` that are about to be listed, of which the file has `written`. */
  spend(cells: number, written: number): void {
    if (cells <= written) return;
    this.#added += cells - written;
    checkLimit(this.#limits, "repeatedCells", this.#added, `repeats add ${this.#added} cells`);
  }
}
