import { joinBytes, OdfError } from "@odfsmith/xml";
import type { RandomAccess } from "../io/random-access.js";
import type { Meter } from "../io/work.js";
import { crc32, inflate, inflateStart, inflateStream } from "../platform/zlib.js";
import { BLOCK_SIZE, Deflater } from "../zip/deflater.js";
import { dosTime, type Packing, STORED } from "../zip/format.js";
import type { ZipRecord } from "../zip/reader.js";

/** Less data than this is not worth a thread, or a block, of its own. */
const SMALL = BLOCK_SIZE / 4;
const PIECE_TO_INFLATE = 1 << 16;
/** How many bytes `head` looks at, of data in a zip and of data in memory. */
const PACKED_HEAD = 1 << 12;
const PLAIN_HEAD = 1 << 16;

/** A file's data as a zip holds it, and what the headers must say of it. */
export interface Packed {
  readonly packing: Packing;
  readonly chunks: Iterable<Uint8Array>;
}

/** The content of one file. It never changes, so packages share it freely. */
export interface FileData {
  readonly size: number;
  readonly crc: number;
  /** Not to be written to. */
  chunks(): readonly Uint8Array[];
  /** Some of the start, without the cost of the rest. */
  head(): Uint8Array;
  stream(meter?: Meter): AsyncIterable<Uint8Array>;
  /** The data as it goes into a zip. */
  pack(meter: Meter): Promise<Packed>;
}

/** The whole content in one piece, which may be shared and is not to be written to. */
export function bytesOf(data: FileData): Uint8Array {
  return joinBytes(data.chunks());
}

/** Reads a stream to its end, for the checks that reading makes. */
async function drain(stream: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const _ of stream);
}

/** Decrypted data, and a flat file, have no checksum until they are read. */
type StoredRecord = Omit<ZipRecord, "crc" | "name"> & { readonly crc?: number };

/** A file that is still as the zip holds it. Whoever reads or copies it has its checksum checked. */
export class ZippedData implements FileData {
  readonly size: number;
  #crc: number | undefined;
  readonly #file: RandomAccess;
  readonly #record: StoredRecord;
  readonly #place: string;
  #isChecked = false;

  constructor(file: RandomAccess, record: StoredRecord, place: string) {
    this.#file = file;
    this.#record = record;
    this.#place = place;
    this.size = record.size;
    this.#crc = record.crc;
  }

  get crc(): number {
    if (this.#crc === undefined) this.chunks();
    return this.#crc ?? 0;
  }

  get #isPlain(): boolean {
    return this.#record.method === STORED || this.#record.packedSize === 0;
  }

  chunks(): Uint8Array[] {
    const packed = this.#file.read(this.#record.offset, this.#record.packedSize);
    let bytes: Uint8Array;
    try {
      bytes = this.#isPlain ? packed : inflate(packed, this.size);
    } catch (cause) {
      throw this.#damaged("its compressed data is damaged", cause);
    }
    this.#check(bytes.length, crc32(bytes));
    return [bytes];
  }

  head(): Uint8Array {
    const packed = this.#file.read(this.#record.offset, Math.min(this.#record.packedSize, PACKED_HEAD));
    return this.#isPlain ? packed : inflateStart(packed);
  }

  async *stream(meter?: Meter): AsyncGenerator<Uint8Array> {
    let size = 0;
    let crc = 0;
    for await (const chunk of this.#inflated()) {
      size += chunk.length;
      crc = crc32(chunk, crc);
      // Checked before the last chunk is given out, so that damage is not taken for bad XML.
      if (size >= this.size) this.#check(size, crc);
      meter?.add(chunk.length);
      yield chunk;
    }
    this.#check(size, crc);
  }

  async pack(meter: Meter): Promise<Packed> {
    if (!this.#isChecked && this.size > BLOCK_SIZE) {
      await drain(this.stream(meter));
    } else {
      if (!this.#isChecked) this.chunks();
      meter.add(this.size);
    }
    return { packing: { ...this.#record, crc: this.crc }, chunks: this.#packed() };
  }

  async *#inflated(): AsyncGenerator<Uint8Array> {
    try {
      if (this.size < SMALL) yield* this.chunks();
      else if (this.#isPlain) yield* this.#packed();
      else yield* inflateStream(this.#packed(PIECE_TO_INFLATE), this.size);
    } catch (cause) {
      throw cause instanceof OdfError ? cause : this.#damaged("its compressed data is damaged", cause);
    }
  }

  /** Pieces for inflating are small, so that they are used up, and collected, while they are young. */
  *#packed(size = BLOCK_SIZE): Generator<Uint8Array> {
    const { offset, packedSize } = this.#record;
    for (let at = 0; at < packedSize; at += size) {
      yield this.#file.read(offset + at, Math.min(size, packedSize - at));
    }
  }

  #check(size: number, crc: number): void {
    if (size !== this.size) throw this.#damaged("its size is not the one that the zip directory gives");
    this.#crc ??= crc;
    if (crc !== this.#crc) throw this.#damaged("its CRC checksum is wrong");
    this.#isChecked = true;
  }

  #damaged(why: string, cause?: unknown): OdfError {
    return new OdfError("damaged-package", `${this.#place}: ${why}; get an intact copy of the file`, { cause });
  }
}

/** A file that was written or edited in memory. */
export class PlainData implements FileData {
  readonly size: number;
  readonly #chunks: readonly Uint8Array[];
  readonly #isStored: boolean;
  #crc: number | undefined;
  /** Of a small file, such as a manifest, which the copies of a package save again and again. */
  #packed: Packed | undefined;

  /** With `isStored`, it is never compressed. */
  constructor(chunks: readonly Uint8Array[], { isStored = false } = {}) {
    this.#chunks = chunks;
    this.size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    this.#isStored = isStored || this.size === 0;
  }

  get crc(): number {
    this.#crc ??= this.#chunks.reduce((crc, chunk) => crc32(chunk, crc), 0);
    return this.#crc;
  }

  chunks(): readonly Uint8Array[] {
    return this.#chunks;
  }

  head(): Uint8Array {
    return this.#chunks[0]?.subarray(0, PLAIN_HEAD) ?? new Uint8Array();
  }

  async *stream(meter?: Meter): AsyncGenerator<Uint8Array> {
    for (const block of this.#blocks()) {
      meter?.add(block.length);
      yield block;
    }
  }

  async pack(meter: Meter): Promise<Packed> {
    const { size } = this;
    if (this.#isStored) {
      meter.add(size);
      return {
        packing: { method: STORED, crc: this.crc, size, packedSize: size, modified: dosTime() },
        chunks: this.#chunks,
      };
    }

    if (this.#packed) {
      meter.add(size);
      return this.#packed;
    }

    // Each block is held back until the next comes, since the last must be deflated as such.
    const chunks: Uint8Array[] = [];
    const deflater = new Deflater((packed) => void chunks.push(packed));
    let last: Uint8Array | undefined;
    for await (const block of this.stream(meter)) {
      if (last) await deflater.write(last);
      last = block;
    }
    const packed = { packing: await deflater.finish(last ?? new Uint8Array()), chunks };
    if (size < SMALL) this.#packed = packed;
    return packed;
  }

  /** Joins small chunks and cuts large ones. */
  *#blocks(): Generator<Uint8Array> {
    let pending: Uint8Array[] = [];
    let size = 0;
    for (const chunk of this.#chunks) {
      for (let at = 0; at < chunk.length; at += 2 * BLOCK_SIZE) {
        const piece = chunk.subarray(at, at + 2 * BLOCK_SIZE);
        const isLarge = piece.length >= SMALL;
        if (size >= BLOCK_SIZE / 2 || (isLarge && size > 0)) {
          yield joinBytes(pending);
          pending = [];
          size = 0;
        }
        if (isLarge) yield piece;
        else {
          pending.push(piece);
          size += piece.length;
        }
      }
    }
    if (size > 0) yield joinBytes(pending);
  }
}
