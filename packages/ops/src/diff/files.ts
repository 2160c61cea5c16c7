import { bytesOf, isSignatureFile, type OdfPackage } from "@odfsmith/pkg";
import { asBytes, utf8 } from "@odfsmith/xml";
import { checksumOfFile } from "../operations/files/files.js";
import type { Recorder } from "./recorder.js";

/** Like signatures, which no edit outlasts, previews and the layout of an office suite's toolbars are no part of a document. */
const IGNORED = /(^|\/)(Thumbnails\/|Configurations2\/(.*\/|accelerator\/current\.xml)?$)/;

export function sameFile(ours: OdfPackage, theirs: OdfPackage, path: string): boolean {
  const [a, b] = [ours.data(path), theirs.data(path)];
  return a === b || (a.size === b.size && a.crc === b.crc && asBytes(bytesOf(a)).equals(bytesOf(b)));
}

/** Compares, byte for byte, the files for which `isHandled` is false. */
export function diffFiles(
  recorder: Recorder,
  ours: OdfPackage,
  theirs: OdfPackage,
  isHandled: (path: string) => boolean,
): void {
  const isCompared = (path: string): boolean => !IGNORED.test(path) && !isSignatureFile(path) && !isHandled(path);
  for (const path of ours.paths().filter(isCompared)) {
    if (!path.endsWith("/") && !theirs.has(path))
      recorder.note({ name: "removeFile", path, was: checksumOfFile(ours, path) ?? "" });
  }
  for (const path of theirs.paths().filter(isCompared).sort()) {
    const mediaType = theirs.mediaTypeOf(path);
    if (path.endsWith("/")) {
      if (!mediaType || (ours.has(path) && mediaType === ours.mediaTypeOf(path))) continue;
      const version = theirs.subDocuments.find(({ name }) => `${name}/` === path)?.version;
      recorder.note({ name: "setFile", path, mediaType, ...(version && { version }) });
    } else if (
      !ours.has(path) ||
      !sameFile(ours, theirs, path) ||
      (mediaType && mediaType !== ours.mediaTypeOf(path))
    ) {
      const bytes = asBytes(bytesOf(theirs.data(path)));
      const text = /\.(xml|rdf|svg|txt)$/.test(path) ? bytes.toString() : undefined;
      const content = text !== undefined && utf8(text).equals(bytes) ? { text } : { base64: bytes.toString("base64") };
      recorder.note({ name: "setFile", path, mediaType, ...content, was: checksumOfFile(ours, path) });
    }
  }
}
