import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { OdfError } from "@odfsmith/xml";
import { checkerMaker, type DatatypeLibraries } from "./datatypes/library.js";
import { readRelaxNg, type SchemaFiles } from "./relax-ng/reader.js";
import { Schema } from "./schema.js";

const localFiles: SchemaFiles = (url) => {
  if (!url.startsWith("file:")) throw new OdfError("unsupported", `${url}: schemas are read from local files only`);
  const place = fileURLToPath(url);
  try {
    return { bytes: fs.readFileSync(place), place };
  } catch (cause) {
    throw new OdfError("io", `cannot read ${place}: ${(cause as NodeJS.ErrnoException).code}`, { cause });
  }
};

export interface SchemaOptions {
  /** Datatype libraries of your own, by URI. */
  readonly datatypeLibraries?: DatatypeLibraries;
}

/** Reads a RELAX NG schema, and the local files that it includes. */
export function loadSchema(path: string, { datatypeLibraries }: SchemaOptions = {}): Schema {
  return new Schema(
    readRelaxNg(pathToFileURL(path).href, localFiles, checkerMaker(datatypeLibraries)),
    datatypeLibraries,
  );
}
