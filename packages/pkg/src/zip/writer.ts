import { allocate, type Bytes, joinBytes, utf8 } from "@odfsmith/xml";
import type { Sink } from "../io/sink.js";
import * as zip from "./format.js";

/** The versions of the format that a reader needs, times ten. */
const VERSION_DEFLATE = 20;
const VERSION_64 = 45;
/** In the 16-bit count of entries, says that the count is in the Zip64 record. */
const COUNT_OVERFLOW = 0xffff;
const SMALLEST_WRITE = 1 << 15;

/** A little-endian number, and its width in bytes. */
type Field = readonly [width: 2 | 4 | 8, value: number];

function pack(...fields: Field[]): Bytes {
  let size = 0;
  for (const field of fields) size += field[0];
  const bytes = allocate(size);
  let at = 0;
  for (const field of fields) {
    if (field[0] === 2) at = bytes.writeUInt16LE(field[1], at);
    else if (field[0] === 4) at = bytes.writeUInt32LE(field[1], at);
    else at = bytes.writeBigUInt64LE(BigInt(field[1]), at);
  }
  return bytes;
}

const NO_EXTRA = allocate(0);

const overflows = (...values: number[]): boolean => values.some((value) => value >= zip.OVERFLOW);

/** The length of the fields that the local and the central header share. */
const SHARED_FIELDS = 26;
/** What only the central header has after those: the comment's length, the disk, the attributes, and the offset. */
const CENTRAL_FIELDS = 14;

/** An entry's local header, or with its offset the one in the central directory. */
function header(name: string, packing: zip.Packing, flags: number, offset?: number): Bytes {
  const { method, crc, size, packedSize, modified } = packing;
  const isCentral = offset !== undefined;
  const isLarge = overflows(size, packedSize);
  const wide = isLarge ? [size, packedSize] : [];
  if (isCentral && overflows(offset)) wide.push(offset);
  const extra = wide.length
    ? pack([2, zip.EXTRA_64], [2, wide.length * 8], ...wide.map((value): Field => [8, value]))
    : NO_EXTRA;

  const encoded = utf8(name);
  const fixed = SHARED_FIELDS + (isCentral ? 6 + CENTRAL_FIELDS : 4);
  const bytes = allocate(fixed + encoded.length + extra.length).fill(0, 0, fixed);
  let at = bytes.writeUInt32LE(isCentral ? zip.CENTRAL_HEADER : zip.LOCAL_HEADER, 0);
  if (isCentral) at = bytes.writeUInt16LE(VERSION_64, at);
  at = bytes.writeUInt16LE(wide.length ? VERSION_64 : VERSION_DEFLATE, at);
  at = bytes.writeUInt16LE(flags | zip.FLAG_UTF8, at);
  at = bytes.writeUInt16LE(method, at);
  at = bytes.writeUInt32LE(modified, at);
  at = bytes.writeUInt32LE(crc, at);
  at = bytes.writeUInt32LE(isLarge ? zip.OVERFLOW : packedSize, at);
  at = bytes.writeUInt32LE(isLarge ? zip.OVERFLOW : size, at);
  at = bytes.writeUInt16LE(encoded.length, at);
  bytes.writeUInt16LE(extra.length, at);
  if (isCentral) bytes.writeUInt32LE(Math.min(offset, zip.OVERFLOW), fixed - 4);
  bytes.set(encoded, fixed);
  bytes.set(extra, fixed + encoded.length);
  return bytes;
}

/** The Zip64 record that says where the directory is, and the locator of that record. */
function end64(count: number, start: number, size: number): Bytes {
  return pack(
    [4, zip.END_64],
    [8, 44], // The length of the rest of the record.
    [2, VERSION_64], // The version that made it.
    [2, VERSION_64], // The version that it needs.
    [4, 0], // This disk.
    [4, 0], // The disk with the directory.
    [8, count], // On this disk.
    [8, count],
    [8, size],
    [8, start],
    [4, zip.END_64_LOCATOR],
    [4, 0], // The disk with the record above.
    [8, start + size],
    [4, 1], // The number of disks.
  );
}

/** The last record of every zip. */
function end(count: number, start: number, size: number): Bytes {
  const entries = Math.min(count, COUNT_OVERFLOW);
  return pack(
    [4, zip.END],
    [2, 0], // This disk.
    [2, 0], // The disk with the directory.
    [2, entries], // On this disk.
    [2, entries],
    [4, Math.min(size, zip.OVERFLOW)],
    [4, Math.min(start, zip.OVERFLOW)],
    [2, 0], // The length of the comment.
  );
}

/** Writes entries one after another. Zip64 records appear only where a size or count needs them. */
export class ZipWriter {
  readonly #sink: Sink;
  readonly #directory: Bytes[] = [];
  #offset = 0;
  /** Small pieces wait here, so that a small package is one write. */
  #pending: Uint8Array[] = [];
  #flushed = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  /** Writes a whole entry, whose data is packed already. */
  async add(name: string, packing: zip.Packing, data: Iterable<Uint8Array>): Promise<void> {
    this.#directory.push(header(name, packing, 0, this.#offset));
    this.#queue(header(name, packing, 0));
    for (const chunk of data) if (this.#queue(chunk)) await this.#flush();
  }

  /** Starts a deflated entry whose size is not known yet. `write` its data, then call the result. */
  async open(name: string): Promise<(packing: zip.Packing) => Promise<void>> {
    const offset = this.#offset;
    const modified = zip.dosTime();
    await this.write(
      header(name, { method: zip.DEFLATED, crc: 0, size: 0, packedSize: 0, modified }, zip.FLAG_DESCRIPTOR),
    );
    return (packing) => {
      const width = overflows(packing.size, packing.packedSize) ? 8 : 4;
      this.#directory.push(header(name, { ...packing, modified }, zip.FLAG_DESCRIPTOR, offset));
      return this.write(
        pack([4, zip.DATA_DESCRIPTOR], [4, packing.crc], [width, packing.packedSize], [width, packing.size]),
      );
    };
  }

  async write(chunk: Uint8Array): Promise<void> {
    if (this.#queue(chunk)) await this.#flush();
  }

  /** Writes the directory and all that still waits. The caller commits the sink. */
  async finish(): Promise<void> {
    const start = this.#offset;
    const count = this.#directory.length;
    for (const record of this.#directory) if (this.#queue(record)) await this.#flush();
    const size = this.#offset - start;

    if (count >= COUNT_OVERFLOW || overflows(start, size)) await this.write(end64(count, start, size));
    await this.write(end(count, start, size));
    await this.#flush();
  }

  /** Returns whether enough is waiting to be written. */
  #queue(chunk: Uint8Array): boolean {
    this.#pending.push(chunk);
    this.#offset += chunk.length;
    return this.#offset - this.#flushed >= SMALLEST_WRITE;
  }

  async #flush(): Promise<void> {
    const pending = this.#pending;
    this.#pending = [];
    this.#flushed = this.#offset;
    if (pending.length > 0) await this.#sink.write(joinBytes(pending));
  }
}
