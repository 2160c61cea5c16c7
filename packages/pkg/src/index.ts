export type { LivePart } from "./archive.js";
export { bytesOf, type FileData, PlainData } from "./file-data.js";
export { MANIFEST, MIMETYPE } from "./manifest.js";
export { type DocumentKind, extensionOf, kindOf, mediaTypeOf } from "./media-types.js";
export { ODF } from "./namespaces.js";
export {
  createPackage,
  OdfPackage,
  type OdfVersion,
  type OpenOptions,
  openPackage,
  openPackageInPlace,
  type PackageFile,
  type SaveOptions,
} from "./package.js";
export { PartStream } from "./part-stream.js";
export { normalizePath, resolveLink } from "./paths.js";
export { sha } from "./platform/crypto.js";
export { fileSink } from "./platform/files.js";
export { crc32 } from "./platform/zlib.js";
export { fill, type Sink } from "./sink.js";
export { refuseForeignZip } from "./sniff.js";
export { readSource, type Source } from "./source.js";
export type { Target } from "./target.js";
export { Meter, type Progress, type WorkOptions } from "./work.js";
