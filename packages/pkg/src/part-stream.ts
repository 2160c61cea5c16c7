import { allocate, Byte, type Bytes, joinBytes, OdfError, utf8 } from "@odfsmith/xml";
import { MANIFEST, MIMETYPE } from "./archive/manifest.js";
import type { Sink } from "./io/sink.js";
import { Meter, type WorkOptions } from "./io/work.js";
import { openPackage } from "./open.js";
import type { OdfPackage } from "./package.js";
import { sinkFor, type Target } from "./target.js";
import { BLOCK_SIZE, BLOCKS_IN_FLIGHT, Deflater } from "./zip/deflater.js";
import type { Packing } from "./zip/format.js";
import { ZipWriter } from "./zip/writer.js";

const SHORT_TEXT = 24;

interface Output {
  readonly sink: Sink;
  readonly zip: ZipWriter;
  readonly deflater: Deflater;
  closeEntry(packing: Packing): Promise<void>;
}

/** Keeps a package in memory, so that no plain text reaches the target, and writes it there encrypted once it is whole. */
function encrypting(target: Sink, password: string): Sink {
  const chunks: Uint8Array[] = [];
  return {
    // Whoever writes may use the memory of a chunk again.
    write: async (chunk) => void chunks.push(Uint8Array.from(chunk)),
    async commit() {
      const limits = { inflatedSize: Number.POSITIVE_INFINITY, inflationRatio: Number.POSITIVE_INFINITY };
      await target.write(await (await openPackage(joinBytes(chunks), { limits })).toBytes({ password }));
      await target.commit();
    },
    discard: (reason) => target.discard(reason),
  };
}

/**
 * Writes a package in which one file is text of any length, given piece by piece. The pieces are
 * taken at once; deflating and writing go on behind them, in a queue.
 */
export class PartStream {
  /** What `attempt` returns when there is nothing to wait for. */
  static readonly READY: Promise<void> = Promise.resolve();
  isClosed = false;
  readonly #files: OdfPackage;
  readonly #path: string;
  readonly #meter: Meter;
  readonly #sink: Promise<Sink>;
  #head: ((isWhole: boolean) => string) | undefined;
  #output: Output | undefined;
  #queue: Promise<void> = PartStream.READY;
  #queued = 0;
  #isCommitted = false;
  #failure: { reason: unknown; cleanup: Promise<void> } | undefined;
  #block = allocate(BLOCK_SIZE);
  #used = 0;
  /** Blocks that were handed to the deflater, oldest first. All but the last few can be filled again. */
  readonly #sent: Bytes[] = [];

  /** `head` gives the start of the file. It is asked for when the first block is full, or at the end. */
  constructor(
    files: OdfPackage,
    path: string,
    target: Target,
    { password, ...options }: WorkOptions & { readonly password?: string },
    head: (isWhole: boolean) => string,
  ) {
    this.#files = files;
    this.#path = path;
    this.#head = head;
    this.#meter = new Meter(options, "write");
    if (password !== undefined && (typeof password !== "string" || password === ""))
      throw new OdfError("invalid-argument", "a password must be a string that is not empty");
    this.#sink = Promise.resolve(sinkFor(target)).then((sink) => (password ? encrypting(sink, password) : sink));
    // Opens the output now, so that a bad target shows early.
    this.#enqueue(async () => {});
  }

  /** Runs some calls of `write`. Resolves when there is room for more; rejects, after cleaning up, if anything has failed. */
  attempt(action: () => void): Promise<void> {
    if (!this.#failure && this.isClosed)
      return Promise.reject(new OdfError("invalid-argument", "the writer is closed"));
    try {
      if (!this.#failure) {
        this.#meter.checkAbort();
        action();
      }
    } catch (error) {
      this.abort(error);
    }

    if (!this.#failure && this.#queued === 0) return PartStream.READY;
    const settled = this.settled();
    // The error comes again from the last call, so a caller need not await this one.
    settled.catch(() => {});
    return settled;
  }

  write(text: string): void {
    // A UTF-16 unit takes at most three bytes.
    if (this.#used + text.length * 3 > this.#block.length) this.#send(text.length * 3, false);
    const block = this.#block;
    const start = this.#used;
    // Short ASCII is copied here, which costs less than a native call.
    const toCopy = text.length <= SHORT_TEXT ? text.length : 0;
    let count = 0;
    while (count < toCopy) {
      const code = text.charCodeAt(count);
      if (code >= Byte.NonAscii) break;
      block[start + count++] = code;
    }
    this.#used += count === text.length ? count : block.write(text, start);
  }

  writeBytes(bytes: Uint8Array): void {
    if (this.#used + bytes.length > this.#block.length) this.#send(bytes.length, false);
    this.#block.set(bytes, this.#used);
    this.#used += bytes.length;
  }

  /** Ends the file, and writes the package's other files as they are now. */
  end(): void {
    this.isClosed = true;
    this.#send(0, true);
    this.#enqueue(async ({ zip, sink }) => {
      const others = this.#files.paths().filter((path) => path !== this.#path && !path.endsWith("/"));
      for (const path of [...others, MANIFEST]) await this.#copy(zip, path);
      await zip.finish();
      await sink.commit();
      this.#isCommitted = true;
    });
  }

  /** Resolves when all that was given has been dealt with. */
  async settled(): Promise<void> {
    if (!this.#failure) await this.#queue;
    if (!this.#failure) return;
    await this.#failure.cleanup;
    throw this.#failure.reason;
  }

  /** Drops what is queued and discards the target. The first reason stays; after the commit, it does nothing. */
  async abort(reason: unknown): Promise<void> {
    if (this.#isCommitted) return;
    this.#failure ??= { reason, cleanup: this.#sink.then((sink) => sink.discard(reason)).catch(() => {}) };
    await this.#failure.cleanup;
  }

  /** Queues the current block, and starts one with `room` bytes or more. */
  #send(room: number, isLast: boolean): void {
    const full = this.#block;
    const own = full.subarray(0, this.#used);
    const block = this.#head ? joinBytes([utf8(this.#head(isLast)), own]) : own;
    this.#head = undefined;

    const spare = this.#sent.length > BLOCKS_IN_FLIGHT ? this.#sent.shift() : undefined;
    this.#block = spare && spare.length >= room ? spare : allocate(isLast ? 0 : Math.max(room, BLOCK_SIZE));
    this.#used = 0;
    this.#enqueue(async ({ deflater, closeEntry }) => {
      if (isLast) await closeEntry(await deflater.finish(block));
      else await deflater.write(block);
      this.#sent.push(full);
      this.#meter.add(block.length);
    });
  }

  /** Work runs in order, and none runs after a failure. */
  #enqueue(work: (output: Output) => Promise<void>): void {
    this.#queued++;
    this.#queue = this.#queue
      .then(async () => {
        if (this.#failure) return;
        this.#output ??= await this.#open();
        await work(this.#output);
      })
      .catch((error: unknown) => this.abort(error))
      .finally(() => this.#queued--);
  }

  async #open(): Promise<Output> {
    const sink = await this.#sink;
    const zip = new ZipWriter(sink);
    await this.#copy(zip, MIMETYPE);
    return { sink, zip, deflater: new Deflater((packed) => zip.write(packed)), closeEntry: await zip.open(this.#path) };
  }

  async #copy(zip: ZipWriter, path: string): Promise<void> {
    const { packing, chunks } = await this.#files.data(path).pack(new Meter({}, "write"));
    await zip.add(path, packing, chunks);
  }
}
