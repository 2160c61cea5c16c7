import { joinBytes, OdfError, shown } from "@odfsmith/xml";
import { inMemory, type RandomAccess } from "./io/random-access.js";
import { filePath, ioError, openFile, readFile } from "./platform/files.js";

/** A path or file URL, bytes, a `Blob`, or a Node or web stream of bytes. */
export type Source =
  | string
  | { readonly href: string }
  | Uint8Array
  | ArrayBuffer
  | { arrayBuffer(): Promise<ArrayBuffer> }
  | AsyncIterable<Uint8Array>
  | { getReader(): { read(): Promise<{ done: boolean; value?: Uint8Array }> } };

/** The path that a string or URL names. */
export function pathOf(location: unknown): string | undefined {
  return typeof location === "string" || location instanceof URL ? filePath(location) : undefined;
}

/** The whole of a source, in memory that nobody else can change. */
export async function readSource(source: Source): Promise<Uint8Array> {
  const path = pathOf(source);
  if (path !== undefined) return readFile(path);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  if (source instanceof ArrayBuffer) return new Uint8Array(source.slice(0));
  try {
    if (typeof source === "object" && source !== null) {
      if ("arrayBuffer" in source) return new Uint8Array(await source.arrayBuffer());
      if (Symbol.asyncIterator in source) return await readStream(source);
    }
  } catch (cause) {
    throw ioError("read", "the stream", cause);
  }
  throw new OdfError("invalid-argument", `${shown(source)} is not a path, file URL, bytes, Blob or byte stream`);
}

async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) {
    if (!ArrayBuffer.isView(chunk)) {
      throw new OdfError(
        "invalid-argument",
        "the stream gives something other than bytes; do not set an encoding on it",
      );
    }
    chunks.push(new Uint8Array(chunk));
  }
  return joinBytes(chunks);
}

/** Leaves a file on disk if `inPlace`; the caller then closes it. */
export async function accessSource(source: Source, { inPlace = false } = {}): Promise<RandomAccess> {
  const path = inPlace ? pathOf(source) : undefined;
  const file = path === undefined ? undefined : openFile(path);
  return file ?? inMemory(await readSource(source));
}
