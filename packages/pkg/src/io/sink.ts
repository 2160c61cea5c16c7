import { joinBytes } from "@odfsmith/xml";

/** Where a package goes. Each call is awaited before the next; `commit` or `discard` is the last. */
export interface Sink {
  write(chunk: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  discard(reason: unknown): Promise<void>;
}

/** Commits if `produce` succeeds, and discards if anything fails. */
export async function fill(sink: Sink, produce: (sink: Sink) => Promise<void>): Promise<void> {
  try {
    await produce(sink);
    await sink.commit();
  } catch (error) {
    await sink.discard(error);
    throw error;
  }
}

/** All that `produce` writes, as bytes that fill their own `ArrayBuffer`. */
export async function collect(produce: (sink: Sink) => Promise<void>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  await produce({ write: async (chunk) => void chunks.push(chunk), async commit() {}, async discard() {} });
  const bytes = joinBytes(chunks);
  // Small buffers share a pool, which a user of `.buffer` must not see.
  return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}
