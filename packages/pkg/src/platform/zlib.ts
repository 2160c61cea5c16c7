import { pipeline, Readable } from "node:stream";
import zlib from "node:zlib";

/** The checksum of the zip format. To sum data in pieces, pass the result so far as `previous`. */
export function crc32(data: Uint8Array | string, previous = 0): number {
  // zlib starts the sum over when it is given no data.
  return data.length === 0 ? previous : zlib.crc32(data, previous);
}

/** Throws if the data is damaged or inflates to more than `size` bytes. */
export function inflate(data: Uint8Array, size: number): Uint8Array {
  return zlib.inflateRawSync(data, { chunkSize: Math.max(size + 1, 64), maxOutputLength: Math.max(size, 1) });
}

/** As much as the start of a stream gives; nothing if it is damaged. */
export function inflateStart(data: Uint8Array): Uint8Array {
  try {
    return zlib.inflateRawSync(data, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
  } catch {
    return new Uint8Array();
  }
}

const CHUNK = 1 << 19;

/** Inflates on the thread pool, ahead of the consumer by about a chunk. */
export function inflateStream(chunks: Iterable<Uint8Array>, size: number): AsyncIterable<Uint8Array> {
  const options = { chunkSize: Math.min(Math.max(size + 1, 64), CHUNK), readableHighWaterMark: CHUNK + 1 };
  // The pipeline hands any error to the inflater, whose iterator throws it.
  return pipeline(Readable.from(chunks, { highWaterMark: 1 }), zlib.createInflateRaw(options), () => {});
}

/** A block of at most so many bytes is deflated sooner than it is handed to another thread and back. */
const SMALL_BLOCK = 1 << 15;

/**
 * Deflates one block on the thread pool. Blocks end on a byte boundary and do not refer to each
 * other, so they can be deflated side by side and then joined into one stream.
 */
export function deflateBlock(block: Uint8Array, level: number, last: boolean): Promise<Uint8Array> {
  const finishFlush = last ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH;
  // One output buffer that is large enough, so that the thread need not wait for the main one.
  const chunkSize = Math.max(block.length >> 2, 1024);
  if (block.length <= SMALL_BLOCK) {
    // zlib clears its tables for each call, so they are no larger than the block needs.
    const windowBits = Math.max(Math.ceil(Math.log2(block.length + 1)), 10);
    const tables = { windowBits: Math.min(windowBits, 15), memLevel: Math.min(windowBits - 6, 8) };
    return Promise.resolve(zlib.deflateRawSync(block, { level, finishFlush, chunkSize, ...tables }));
  }
  return new Promise((resolve, reject) => {
    zlib.deflateRaw(block, { level, finishFlush, chunkSize }, (error, result) =>
      error ? reject(error) : resolve(result),
    );
  });
}
