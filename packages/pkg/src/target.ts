import { OdfError, shown } from "@odfsmith/xml";
import type { Sink } from "./io/sink.js";
import { fileSink } from "./platform/files.js";
import { nodeStreamSink, webStreamSink } from "./platform/streams.js";
import { pathOf } from "./source.js";

/** A path or file URL, a Node writable stream, or a web `WritableStream`. */
export type Target =
  string | { readonly href: string } | { write(chunk: Uint8Array): unknown; end(): unknown } | { getWriter(): unknown };

/** Refuses at once what is no target. */
export function sinkFor(target: Target): Sink | Promise<Sink> {
  const path = pathOf(target);
  if (path) return fileSink(path);
  if (target instanceof WritableStream) return webStreamSink(target);
  if (typeof target === "object" && target !== null && "write" in target && "on" in target) {
    return nodeStreamSink(target as Parameters<typeof nodeStreamSink>[0]);
  }
  throw new OdfError("invalid-argument", `${shown(target)} is not a path, file URL or writable stream`);
}
