import { allocate, type Bytes, joinBytes, utf8 } from "@odfsmith/xml";
import type { Sink } from "../io/sink.js";
import * as zip from "./format.js";

type Field = readonly [width: 2 | 4 | 8, value: number];

function pack(...fields: Field[]): Bytes {
  const bytes = allocate(fields.reduce((sum, [width]) => sum + width, 0));
  let at = 0;
  for (const [width, value] of fields) {
    at = width === 8 ? bytes.writeBigUInt64LE(BigInt(value), at) : bytes.writeUIntLE(value, at, width);
  }
  return bytes;
}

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
  const wide = [...(isLarge ? [size, packedSize] : []), ...(offset !== undefined && overflows(offset) ? [offset] : [])];
  const extra = wide.length
    ? pack([2, zip.EXTRA_64], [2, wide.length * 8], ...wide.map((value): Field => [8, value]))
    : pack();
  const encoded = utf8(name);
  const fields: Field[] = [
    [2, wide.length ? 45 : 20],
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
    if (this.#offset - this.#flushed >= 1 << 15) await this.#flush();
  }

  async finish(): Promise<void> {
    const [start, count] = [this.#offset, this.#directory.length];
    for (const record of this.#directory) await this.write(record);
    const size = this.#offset - start;
    if (count >= 0xffff || overflows(start, size)) {
      await this.write(
        pack([4, zip.END_64], [8, 44], [2, 45], [2, 45], [4, 0], [4, 0], [8, count], [8, count], [8, size], [8, start]),
      );
      await this.write(pack([4, zip.END_64_LOCATOR], [4, 0], [8, start + size], [4, 1]));
    }
    const entries: Field = [2, Math.min(count, 0xffff)];
    const [size32, start32] = [Math.min(size, zip.OVERFLOW), Math.min(start, zip.OVERFLOW)];
    await this.write(pack([4, zip.END], [2, 0], [2, 0], entries, entries, [4, size32], [4, start32], [2, 0]));
    await this.#flush();
  }

  #begin(name: string, packing: zip.Packing, flags: number): Promise<void> {
    const { fields, tail } = header(name, packing, flags);
    return this.write(joinBytes([pack([4, zip.LOCAL_HEADER], ...fields), ...tail]));
  }

  #record(name: string, packing: zip.Packing, flags: number, offset: number): void {
    const { fields, tail } = header(name, packing, flags, offset);
    const rest: Field[] = [
      [2, 0],
      [2, 0],
      [2, 0],
      [4, 0],
      [4, Math.min(offset, zip.OVERFLOW)],
    ];
    this.#directory.push(joinBytes([pack([4, zip.CENTRAL_HEADER], [2, 45], ...fields, ...rest), ...tail]));
  }

  async #flush(): Promise<void> {
    const pending = this.#pending;
    this.#pending = [];
    this.#flushed = this.#offset;
    if (pending.length > 0) await this.#sink.write(joinBytes(pending));
  }
}
