import { crc32, deflateBlock } from "../platform/zlib.js";
import { DEFLATED, dosTime, type Packing } from "./format.js";

/** The size of block that callers should aim for. */
export const BLOCK_SIZE = 1 << 20;
/** How many blocks are deflated at once. A block's memory must not change while it is among them. */
export const BLOCKS_IN_FLIGHT = 3;
/** That of zlib itself. */
export const DEFAULT_LEVEL = 6;
/** On sheets, zlib's default level takes twice the time of this one for a file a fifth smaller. */
const LARGE_PART_LEVEL = 3;

/** Deflates one entry in blocks, several at once, and hands on the result in order. */
export class Deflater {
  readonly #emit: (packed: Uint8Array) => Promise<void> | void;
  readonly #running: Promise<Uint8Array>[] = [];
  #crc = 0;
  #size = 0;
  #packedSize = 0;

  constructor(emit: (packed: Uint8Array) => Promise<void> | void) {
    this.#emit = emit;
  }

  /** Resolves when there is room for another block. */
  async write(block: Uint8Array, last = false): Promise<void> {
    const isWholePart = last && this.#size === 0;
    this.#crc = crc32(block, this.#crc);
    this.#size += block.length;
    this.#running.push(deflateBlock(block, isWholePart ? DEFAULT_LEVEL : LARGE_PART_LEVEL, last));

    const mayStayRunning = last ? 0 : BLOCKS_IN_FLIGHT - 1;
    while (this.#running.length > mayStayRunning) {
      const packed = (await this.#running.shift()) ?? new Uint8Array();
      this.#packedSize += packed.length;
      await this.#emit(packed);
    }
  }

  /** Takes the last block, which may be empty, and resolves when all has been handed on. */
  async finish(block: Uint8Array): Promise<Packing> {
    await this.write(block, true);
    return { method: DEFLATED, crc: this.#crc, size: this.#size, packedSize: this.#packedSize, modified: dosTime() };
  }
}
