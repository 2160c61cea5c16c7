/** Files that all start with the same bytes, which are deflated only once. */
import type { Meter } from "../io/work.js";
import { crc32, deflateBlock } from "../platform/zlib.js";
import { DEFAULT_LEVEL } from "../zip/deflater.js";
import { DEFLATED, dosTime } from "../zip/format.js";
import { type FileData, type Packed, PlainData } from "./file-data.js";

/** A rest that is longer gains nothing, and is better deflated in blocks. */
const LONGEST_REST = 1 << 16;

/** The rest is short, so a higher level would save few bytes. */
const QUICK_LEVEL = 2;

class Continued extends PlainData {
  readonly #start: SharedStart;
  readonly #rest: Uint8Array;

  constructor(start: SharedStart, rest: Uint8Array) {
    super([start.bytes, rest]);
    this.#start = start;
    this.#rest = rest;
  }

  override async pack(meter: Meter): Promise<Packed> {
    const start = await this.#start.packed;
    const rest = await deflateBlock(this.#rest, QUICK_LEVEL, true);
    const crc = crc32(this.#rest, this.#start.crc);
    meter.add(this.size);
    const packing = {
      method: DEFLATED,
      crc,
      size: this.size,
      packedSize: start.length + rest.length,
      modified: dosTime(),
    };
    return { packing, chunks: [start, rest] };
  }
}

/** The common start of many files. */
export class SharedStart {
  readonly bytes: Uint8Array;
  readonly crc: number;
  #packed: Promise<Uint8Array> | undefined;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.crc = crc32(bytes, 0);
  }

  /** Deflated, and open for further blocks. */
  get packed(): Promise<Uint8Array> {
    this.#packed ??= deflateBlock(this.bytes, DEFAULT_LEVEL, false);
    return this.#packed;
  }

  /** One whole file. */
  followedBy(rest: Uint8Array): FileData {
    return rest.length > LONGEST_REST ? new PlainData([this.bytes, rest]) : new Continued(this, rest);
  }
}
