/** Compares the files of two packages that no other comparison understands, such as pictures. */
import { bytesOf, isSignatureFile, type OdfPackage } from "@odfsmith/pkg";
import { asBytes, utf8 } from "@odfsmith/xml";
import { checksumOfFile } from "../operations/files/files.js";
import type { Recorder } from "./recorder.js";

/** Like signatures, which no edit outlasts, previews and the layout of an office suite's toolbars are no part of a document. */
const IGNORED = /(^|\/)(Thumbnails\/|Configurations2\/(.*\/|accelerator\/current\.xml)?$)/;

const TEXT_FILE = /\.(xml|rdf|svg|txt)$/;

/** Whether a file that both packages have holds the same bytes. It is inflated only if size and CRC agree. */
export function sameFile(ours: OdfPackage, theirs: OdfPackage, path: string): boolean {
  const old = ours.data(path);
  const wanted = theirs.data(path);
  if (old === wanted) return true;
  return old.size === wanted.size && old.crc === wanted.crc && asBytes(bytesOf(old)).equals(bytesOf(wanted));
}

/** Compares, byte for byte, the files for which `isHandled` is false. */
export function diffFiles(
  recorder: Recorder,
  ours: OdfPackage,
  theirs: OdfPackage,
  isHandled: (path: string) => boolean,
): void {
  const isCompared = (path: string): boolean =>
    !IGNORED.test(path) &&
    !(recorder.manner === "edits" && path === "layout-cache") &&
    !isSignatureFile(path) &&
    !isHandled(path);

  for (const path of ours.paths().filter(isCompared)) {
    if (path.endsWith("/") || theirs.has(path)) continue;
    recorder.note({ name: "removeFile", path, was: checksumOfFile(ours, path) ?? "" });
  }
  for (const path of theirs.paths().filter(isCompared).sort()) {
    if (path.endsWith("/")) diffFolder(recorder, ours, theirs, path);
    else diffFile(recorder, ours, theirs, path);
  }
}

/** A folder counts only where the manifest gives it a media type. */
function diffFolder(recorder: Recorder, ours: OdfPackage, theirs: OdfPackage, path: string): void {
  const mediaType = theirs.mediaTypeOf(path);
  if (!mediaType || (ours.has(path) && mediaType === ours.mediaTypeOf(path))) return;

  const version = theirs.subDocuments.find(({ name }) => `${name}/` === path)?.version;
  recorder.note({ name: "setFile", path, mediaType, ...(version && { version }) });
}

function diffFile(recorder: Recorder, ours: OdfPackage, theirs: OdfPackage, path: string): void {
  const mediaType = theirs.mediaTypeOf(path);
  const hasSameBytes = ours.has(path) && sameFile(ours, theirs, path);
  if (hasSameBytes && (!mediaType || mediaType === ours.mediaTypeOf(path))) return;

  recorder.note({ name: "setFile", path, mediaType, ...contentOf(theirs, path), was: checksumOfFile(ours, path) });
}

/** A file travels as text only where that gives the same bytes back. */
function contentOf(files: OdfPackage, path: string): { text: string } | { base64: string } {
  const bytes = asBytes(bytesOf(files.data(path)));
  if (TEXT_FILE.test(path)) {
    const text = bytes.toString();
    if (utf8(text).equals(bytes)) return { text };
  }
  return { base64: bytes.toString("base64") };
}
