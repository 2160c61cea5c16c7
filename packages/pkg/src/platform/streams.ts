import { finished, type Writable } from "node:stream";
import type { Sink } from "../io/sink.js";
import { ioError } from "./files.js";

const failure = (cause: unknown): unknown => ioError("write", "the stream", cause);

/** A Node stream, such as an HTTP response. It is ended when the package is complete. */
export function nodeStreamSink(stream: Writable): Sink {
  let broken: unknown;
  let interrupt: ((error: unknown) => void) | undefined;
  // A response whose client has gone never calls back, so its closing must end the wait.
  const ended = new Promise<void>((resolve) =>
    finished(stream, { readable: false }, (error) => {
      broken = failure(error ?? new Error("it was ended"));
      if (error) interrupt?.(broken);
      resolve();
    }),
  );
  const wait = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      interrupt = reject;
      if (broken) reject(broken);
      else start((error) => (error ? reject(failure(error)) : resolve()));
    });
  return {
    write: (chunk) => wait((done) => stream.write(chunk, done)),
    commit: () =>
      wait((done) => {
        stream.end();
        // Standard output cannot be ended.
        if (stream === process.stdout) done();
        else ended.then(() => done());
      }),
    async discard(reason) {
      interrupt?.(reason);
      stream.destroy(reason instanceof Error ? reason : new Error(String(reason)));
    },
  };
}

/** Locks the stream. It is closed when the package is complete, and aborted on a failure. */
export function webStreamSink(stream: WritableStream<Uint8Array>): Sink {
  const writer = stream.getWriter();
  const fail = (cause: unknown): Promise<never> => Promise.reject(failure(cause));
  return {
    write: (chunk) => writer.write(chunk).catch(fail),
    commit: () => writer.close().catch(fail),
    discard: async (reason) => void writer.abort(reason).catch(() => {}),
  };
}
