/** Operations on the files of a package. */
import { Parts } from "@odfsmith/doc/inside";
import { kindOf, normalizePath, type OdfPackage } from "@odfsmith/pkg";
import { fromBase64, OdfError, shown } from "@odfsmith/xml";
import * as v from "valibot";
import { hex } from "../../basics/checksum.js";
import { mismatch, type Operations } from "../operation.js";
import type { Addressed } from "../shapes.js";
import { schemaOf } from "../shapes.js";

/** Adds or replaces a file, given as `text` or `base64`. A path that ends in "/" lists a folder, such as a sub-document's. */
interface SetFile extends Addressed {
  readonly name: "setFile";
  readonly path: string;
  readonly mediaType: string;
  readonly text?: string;
  readonly base64?: string;
  /** For the folder of a sub-document: its ODF version. */
  readonly version?: string;
  /** The CRC-32 of the file that it replaces, or null if there is none. */
  readonly was?: string | null;
}

/** Removes a file, or a folder with all in it. */
interface RemoveFile extends Addressed {
  readonly name: "removeFile";
  readonly path: string;
  /** The CRC-32 of the file. */
  readonly was?: string;
}

/** Sets what the manifest says of the document, as when it becomes a template or of another ODF version. */
interface SetDocumentType extends Addressed {
  readonly name: "setDocumentType";
  readonly mediaType: string;
  readonly version?: string;
}

/** Adds an empty sub-document, which the operations that follow fill. */
interface AddDocument extends Addressed {
  readonly name: "addDocument";
  readonly path: string;
  readonly mediaType: string;
  readonly version?: string;
}

/** An operation on the package, which does not look inside its files. */
export type FileChange = AddDocument | SetFile | RemoveFile | SetDocumentType;

/** What `was` says of a file: its CRC-32, "" for a folder, or null if there is none. */
export function checksumOfFile(files: OdfPackage, path: string): string | null {
  if (!files.has(path)) return null;
  return path.endsWith("/") ? "" : hex(files.data(path).crc);
}

function checkFile(files: OdfPackage, { path, was }: SetFile | RemoveFile): void {
  const found = checksumOfFile(files, normalizePath(path));
  if (was === undefined || was === found) return;
  if (found === null) throw mismatch(`the file ${shown(path)} is missing`);
  throw mismatch(`the file ${shown(path)} ${was === null ? "exists already" : "has other content"}`);
}

function contentIn({ text, base64 }: SetFile): string | Uint8Array {
  const content = base64 === undefined ? text : fromBase64(base64);
  const hasBoth = text !== undefined && base64 !== undefined;
  if (content === undefined || hasBoth)
    throw new OdfError("invalid-changes", 'it needs either "text" or valid "base64"');
  return content;
}

const MEDIA_TYPE = v.pipe(v.string(), v.regex(/^[\w./+-]+$/));
const VERSION = v.optional(v.pipe(v.string(), v.regex(/^\d+\.\d+$/)));

/** Paths count from the folder of the document that an operation is for. */
export const FILE_OPERATIONS: Operations<FileChange> = {
  addDocument: {
    schema: schemaOf("addDocument", { path: v.string(), mediaType: MEDIA_TYPE, version: VERSION }),
    appliesTo: "any",
    apply({ path, mediaType, version }, { package: files }) {
      if (files.has(path) || files.has(`${path}/`)) throw mismatch(`${shown(path)} exists already`);
      files.insert(Parts.emptyDocument(mediaType).package, path).relabel(mediaType, version);
    },
    line: ({ path }) => ({ place: path, text: "sub-document added" }),
    effect: ({ path }) => ({ kind: "newDocument", path }),
  },

  setFile: {
    schema: schemaOf("setFile", {
      path: v.string(),
      mediaType: v.string(),
      text: v.optional(v.string()),
      base64: v.optional(v.string()),
      version: VERSION,
      was: v.optional(v.nullable(v.string())),
    }),
    appliesTo: "any",
    apply(change, { package: files }) {
      const { path, mediaType, version } = change;
      checkFile(files, change);
      if (path.endsWith("/")) files.putFolder(path, mediaType, version);
      else files.write(path, contentIn(change), mediaType);
    },
    line: ({ path, mediaType, was }) => ({
      place: path,
      text: was ? `file replaced by one of the type ${mediaType || "unknown"}` : "file added",
    }),
  },

  removeFile: {
    schema: schemaOf("removeFile", { path: v.string(), was: v.optional(v.string()) }),
    appliesTo: "any",
    apply(change, { package: files }) {
      checkFile(files, change);
      if (normalizePath(change.path) === "content.xml")
        throw new OdfError("invalid-changes", "a document needs its content.xml");
      files.remove(change.path);
    },
    line: ({ path }) => ({ place: path, text: "removed" }),
  },

  setDocumentType: {
    schema: schemaOf("setDocumentType", { mediaType: MEDIA_TYPE, version: VERSION }),
    appliesTo: "any",
    apply({ mediaType, version }, document) {
      if (kindOf(mediaType) !== document.kind)
        throw new OdfError("wrong-kind", `a ${document.kind} document cannot become ${mediaType}`);
      document.package.relabel(mediaType, version);
    },
    line: ({ mediaType, version = "" }) => ({ place: "Type", text: `now ${mediaType} ${version}`.trim() }),
  },
};
