export type { LivePart, StoredPackage } from "./archive.js";
export { bytesOf, type FileData } from "./file-data.js";
export { MANIFEST, MIMETYPE } from "./manifest.js";
export { type DocumentKind, extensionOf, formatOf, kindOf, mediaTypeOf } from "./media-types.js";
export { ODF } from "./namespaces.js";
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
export { folderOf, normalizePath, resolveLink, resolvePath } from "./paths.js";
export { sha } from "./platform/crypto.js";
export { fileSink } from "./platform/files.js";
export { crc32 } from "./platform/zlib.js";
export { isSignatureFile } from "./signatures.js";
export { fill } from "./sink.js";
export { readSource, type Source } from "./source.js";
export { isStyleReference, renameStyles } from "./style-names.js";
export type { Target } from "./target.js";
export { Meter, type Progress, type WorkOptions } from "./work.js";
export type { SaveOptions } from "./write-archive.js";
