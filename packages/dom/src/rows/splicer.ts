/** Gives content to empty cells in many rows of bytes, without parsing or rebuilding anything. */
import { allocate, Byte, type Bytes, utf8 } from "@odfsmith/xml";
import type { Row } from "./row.js";

/** Rows share buffers of this size, so that neighbours are saved as one range. */
const SLAB_SIZE = 1 << 20;
const MOST_BYTES_PER_UNIT = 3;
/** Up to this length, a loop is quicker than a native call. */
const SHORT = 64;
/** Only cells whose start tag is spelled like this are given to a splicer. */
const CELL_END = utf8("</table:table-cell>");

/**
 * Call `enter` for each cell in order, then `write` what takes the place of its "/>": further attributes, ">" and
 * content. Call `finish` at the end. The caller vouches that the text is well formed, and keeps the rows' marks true.
 */
export class Splicer {
  #slab: Bytes = allocate(0);
  /** The new bytes of the present row lie between these. */
  #start = 0;
  #end = 0;
  #row: Row | undefined;
  /** How far the row's old bytes have been copied. */
  #copied = 0;

  /** `at` is the offset of the cell's "/>" in the row's `source`, which has not changed since that was taken. */
  enter(row: Row, at: number): void {
    if (row === this.#row) this.writeBytes(CELL_END);
    else {
      this.finish();
      this.#row = row;
      this.#copied = row.start;
    }
    this.#copy(row.source, at);
    this.#copied = at + "/>".length;
  }

  write(text: string): void {
    const slab = this.#roomFor(text.length * MOST_BYTES_PER_UNIT);
    const at = this.#end;
    let length = 0;
    if (text.length <= SHORT) {
      for (; length < text.length && text.charCodeAt(length) < Byte.NonAscii; length++)
        slab[at + length] = text.charCodeAt(length);
    }
    this.#end += length === text.length ? length : slab.write(text, at);
  }

  writeBytes(bytes: Uint8Array): void {
    this.#roomFor(bytes.length).set(bytes, this.#end);
    this.#end += bytes.length;
  }

  /** Gives the last row its new bytes. */
  finish(): void {
    const row = this.#row;
    if (!row) return;
    this.writeBytes(CELL_END);
    this.#copy(row.source, row.end);
    row.replaceBytes(this.#slab, this.#start, this.#end);
    this.#start = this.#end;
    this.#row = undefined;
  }

  #copy(source: Bytes, end: number): void {
    const start = this.#copied;
    if (end - start > SHORT) {
      this.writeBytes(new Uint8Array(source.buffer, source.byteOffset + start, end - start));
      return;
    }
    const slab = this.#roomFor(end - start);
    let at = this.#end;
    for (let index = start; index < end; index++) slab[at++] = source[index] as number;
    this.#end = at;
  }

  /** A row that does not fit moves to a new slab. */
  #roomFor(length: number): Bytes {
    const old = this.#slab;
    if (this.#end + length <= old.length) return old;
    const needed = this.#end - this.#start + length;
    this.#slab = allocate(Math.max(2 * needed, Math.min(2 * old.length, SLAB_SIZE)));
    this.#end = old.copy(this.#slab, 0, this.#start, this.#end);
    this.#start = 0;
    return this.#slab;
  }
}
