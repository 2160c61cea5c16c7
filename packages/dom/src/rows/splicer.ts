/** Gives content to empty cells in many rows of bytes, without parsing or rebuilding anything. */
import { allocate, Byte, type Bytes } from "@odfsmith/xml";
import type { Row } from "./row.js";

/** What takes the place of the "/>" of a cell: further attributes, ">" and content. The end tag is added. */
export interface Insertion {
  /** The offset of that "/>" in the row's `source`. */
  readonly at: number;
  readonly text: string;
}

/** Rows share buffers of this size, so that neighbours are saved as one range. */
const SLAB_SIZE = 1 << 20;
const MOST_BYTES_PER_UNIT = 3;
/** Only cells that are spelled with these tags' prefix are given to a splicer. */
const CELL_END = "</table:table-cell>";
const COVERED_CELL_END = "</table:covered-table-cell>";
const FIRST_LETTER_OF_NAME = "<table:".length;

/** The caller vouches that the text is well formed where it goes, and keeps the row's marks true. */
export class Splicer {
  #slab: Bytes = allocate(0);
  #used = 0;

  /** `insertions` are in order, and the row has not changed since their offsets were taken. */
  closeTags(row: Row, insertions: readonly Insertion[]): void {
    const { source } = row;
    let most = row.end - row.start;
    for (const { text } of insertions) most += text.length * MOST_BYTES_PER_UNIT + COVERED_CELL_END.length;
    if (this.#used + most > this.#slab.length) {
      this.#slab = allocate(Math.max(most, Math.min(2 * this.#slab.length, SLAB_SIZE)));
      this.#used = 0;
    }

    const slab = this.#slab;
    const start = this.#used;
    let end = start;
    let copied = row.start;
    for (const { at, text } of insertions) {
      let opening = at;
      while (source[opening] !== Byte.Less) opening--;
      const isCovered = source[opening + FIRST_LETTER_OF_NAME] === "c".charCodeAt(0);
      end += source.copy(slab, end, copied, at);
      end += slab.write(text + (isCovered ? COVERED_CELL_END : CELL_END), end);
      copied = at + "/>".length;
    }
    end += source.copy(slab, end, copied, row.end);
    this.#used = end;
    row.replaceBytes(slab, start, end);
  }
}
