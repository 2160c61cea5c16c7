import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { OdfError } from "@odfsmith/xml";
import { buildModel, type SchemaModel } from "./model.js";
import { readRelaxNg, type SchemaFiles } from "./relax-ng/reader.js";

const localFiles: SchemaFiles = (url) => {
  if (!url.startsWith("file:")) throw new OdfError("unsupported", `${url}: schemas are read from local files only`);
  const place = fileURLToPath(url);
  try {
    return { bytes: fs.readFileSync(place), place };
  } catch (cause) {
    throw new OdfError("io", `cannot read ${place}: ${(cause as NodeJS.ErrnoException).code}`, { cause });
  }
};

/** Reads a RELAX NG schema in the XML syntax, and the local files that it includes. */
export function loadSchema(path: string): SchemaModel {
  return buildModel(readRelaxNg(pathToFileURL(path).href, localFiles));
}
