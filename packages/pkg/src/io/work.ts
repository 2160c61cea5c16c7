/** How far a long read or write has come, in bytes of uncompressed data. */
export interface Progress {
  readonly phase: "read" | "write";
  readonly done: number;
  /** Absent where it is not known beforehand. */
  readonly total?: number;
}

/** Options of everything that may take long. */
export interface WorkOptions {
  /** Stops the work, which then rejects with the signal's reason. No file is left half written. */
  readonly signal?: { throwIfAborted(): void };
  readonly onProgress?: (progress: Progress) => void;
}

/** Counts bytes for `onProgress`, and is where an abort takes effect. */
export class Meter {
  readonly #options: WorkOptions;
  readonly #phase: Progress["phase"];
  readonly #total: number | undefined;
  #done = 0;

  constructor(options: WorkOptions, phase: Progress["phase"], total?: number) {
    this.#options = options;
    this.#phase = phase;
    this.#total = total;
    this.checkAbort();
  }

  checkAbort(): void {
    this.#options.signal?.throwIfAborted();
  }

  /** Reports that so many more bytes are done, and throws if the work has been aborted. */
  add(bytes: number): void {
    this.#done += bytes;
    const progress = { phase: this.#phase, done: this.#done };
    this.#options.onProgress?.(this.#total === undefined ? progress : { ...progress, total: this.#total });
    this.checkAbort();
  }
}
