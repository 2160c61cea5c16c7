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

/** The fields that the local and the central header share, and the name and extra field after them. */
function header(
  name: string,
  packing: zip.Packing,
  flags: number,
  offset?: number,
): { fields: Field[]; tail: Bytes[] } {
  const { method, crc, size, packedSize, modified } = packing;
  const isLarge = overflows(size, packedSize);
  const wide = isLarge ? [size, packedSize] : [];
  if (offset !== undefined && overflows(offset)) wide.push(offset);
  const extra = wide.length
    ? pack([2, zip.EXTRA_64], [2, wide.length * 8], ...wide.map((value): Field => [8, value]))
    : NO_EXTRA;

  const encoded = utf8(name);
  const fields: Field[] = [
    [2, wide.length ? VERSION_64 : VERSION_DEFLATE],
    [2, flags | zip.FLAG_UTF8],
    [2, method],
    [4, modified],
    [4, crc],
    [4, isLarge ? zip.OVERFLOW : packedSize],
    [4, isLarge ? zip.OVERFLOW : size],
    [2, encoded.length],
    [2, extra.length],
  ];
  return { fields, tail: [encoded, extra] };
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
    this.#record(name, packing, 0, this.#offset);
    await this.#begin(name, packing, 0);
    for (const chunk of data) await this.write(chunk);
  }

  /** Starts a deflated entry whose size is not known yet. `write` its data, then call the result. */
  async open(name: string): Promise<(packing: zip.Packing) => Promise<void>> {
    const offset = this.#offset;
    const modified = zip.dosTime();
    await this.#begin(name, { method: zip.DEFLATED, crc: 0, size: 0, packedSize: 0, modified }, zip.FLAG_DESCRIPTOR);
    return (packing) => {
      const width = overflows(packing.size, packing.packedSize) ? 8 : 4;
      this.#record(name, { ...packing, modified }, zip.FLAG_DESCRIPTOR, offset);
      return this.write(
        pack([4, zip.DATA_DESCRIPTOR], [4, packing.crc], [width, packing.packedSize], [width, packing.size]),
      );
    };
  }

  async write(chunk: Uint8Array): Promise<void> {
    this.#pending.push(chunk);
    this.#offset += chunk.length;
    if (this.#offset - this.#flushed >= SMALLEST_WRITE) await this.#flush();
  }

  /** Writes the directory and all that still waits. The caller commits the sink. */
  async finish(): Promise<void> {
    const start = this.#offset;
    const count = this.#directory.length;
    for (const record of this.#directory) await this.write(record);
    const size = this.#offset - start;

    if (count >= COUNT_OVERFLOW || overflows(start, size)) await this.write(end64(count, start, size));
    await this.write(end(count, start, size));
    await this.#flush();
  }

  #begin(name: string, packing: zip.Packing, flags: number): Promise<void> {
    const { fields, tail } = header(name, packing, flags);
    return this.write(joinBytes([pack([4, zip.LOCAL_HEADER], ...fields), ...tail]));
  }

  /** Notes an entry for the central directory. */
  #record(name: string, packing: zip.Packing, flags: number, offset: number): void {
    const { fields, tail } = header(name, packing, flags, offset);
    const rest: Field[] = [
      [2, 0], // The length of the comment.
      [2, 0], // The disk.
      [2, 0], // Internal attributes.
      [4, 0], // External attributes.
      [4, Math.min(offset, zip.OVERFLOW)],
    ];
    this.#directory.push(joinBytes([pack([4, zip.CENTRAL_HEADER], [2, VERSION_64], ...fields, ...rest), ...tail]));
  }

  async #flush(): Promise<void> {
    const pending = this.#pending;
    this.#pending = [];
    this.#flushed = this.#offset;
    if (pending.length > 0) await this.#sink.write(joinBytes(pending));
  }
}
