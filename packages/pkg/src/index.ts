export type { LivePart, StoredPackage } from "./archive/archive.js";
export { bytesOf, type FileData } from "./archive/file-data.js";
export { MANIFEST, MIMETYPE } from "./archive/manifest.js";
export { SharedStart } from "./archive/shared-start.js";
export { isSignatureFile } from "./archive/signatures.js";
export { fill } from "./io/sink.js";
export { Meter, type Progress, type WorkOptions } from "./io/work.js";
export { type DocumentKind, extensionOf, formatOf, kindOf, mediaTypeOf } from "./names/media-types.js";
export { ODF } from "./names/namespaces.js";
export { folderOf, normalizePath, resolveLink, resolvePath } from "./names/paths.js";
export { isStyleReference, renameStyles } from "./names/style-names.js";
export {
  createPackage,
  type OdfVersion,
  OPEN_OPTIONS,
  type OpenOptions,
  openPackage,
  openPackageInPlace,
} from "./open.js";
export { OdfPackage, type PackageFile } from "./package.js";
export { PartStream } from "./part-stream.js";
export { sha } from "./platform/crypto.js";
export { fileSink, readFileWithin } from "./platform/files.js";
export { emitWarning } from "./platform/warnings.js";
export { crc32 } from "./platform/zlib.js";
export { readSource, type Source } from "./source.js";
export type { Target } from "./target.js";
export { SAVE_OPTIONS, type SaveOptions } from "./write-archive.js";
