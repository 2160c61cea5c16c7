import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { checkOptions, OdfError, openRoot, Vocabulary } from "@odfsmith/xml";
import { checkerMaker, type DatatypeLibraries } from "../datatypes/library.js";
import { XSD } from "../datatypes/xsd.js";
import { isCompactSyntax } from "../relax-ng/compact.js";
import { readRelaxNg } from "../relax-ng/reader.js";
import type { SchemaFiles } from "../support/files.js";
import { Components } from "../xsd/components.js";
import { Lowering } from "../xsd/lower.js";
import { Schema } from "./schema.js";

/** Options of `loadSchema`. */
export interface SchemaOptions {
  /** Local paths for the URLs that the schema includes or imports, or for the namespaces of imports. A URL that ends in "/" maps a folder. */
  readonly urls?: Readonly<Record<string, string>>;
  /** RELAX NG datatype libraries of your own, by URI. */
  readonly datatypeLibraries?: DatatypeLibraries;
}

/** Reads `file:` URLs, and those that `urls` maps to local paths. Nothing is ever fetched. */
export function localFiles(urls: Readonly<Record<string, string>>): SchemaFiles {
  const mapped = (url: string): string | undefined => {
    if (Object.hasOwn(urls, url)) return urls[url];
    const folder = Object.keys(urls).find((key) => key.endsWith("/") && url.startsWith(key));
    return folder && `${urls[folder]}/${url.slice(folder.length)}`;
  };
  return (url) => {
    const place = mapped(url) ?? (url.startsWith("file:///") ? fileURLToPath(url) : undefined);
    if (place === undefined) throw new OdfError("unsupported", `${url} is not fetched; map it to a local file`);
    try {
      return { bytes: fs.readFileSync(place), place };
    } catch (cause) {
      throw new OdfError("io", `cannot read ${place}: ${(cause as NodeJS.ErrnoException).code}`, { cause });
    }
  };
}

/** Reads a schema and the local files that it includes: XSD 1.0, or RELAX NG, in the compact syntax if it is an .rnc. */
export function loadSchema(path: string | { readonly href: string }, options: SchemaOptions = {}): Schema {
  const { urls = {}, datatypeLibraries } = checkOptions("loadSchema", options, ["urls", "datatypeLibraries"]);
  const url = (typeof path === "string" ? pathToFileURL(path) : path).href;
  const files = localFiles(urls);
  const checkerOf = checkerMaker(datatypeLibraries);
  if (!isXsd(url, files)) return new Schema(readRelaxNg(url, files, checkerOf), datatypeLibraries);

  const components = new Components(url, files);
  const grammar = new Lowering(components, checkerOf, "model").grammar();
  const checked = () => new Lowering(components, checkerOf, "validation").grammar().start;
  return new Schema(grammar, {}, [...components.warnings], checked);
}

/** The root element decides, whatever the file is called, except that the compact syntax is no XML. */
function isXsd(url: string, files: SchemaFiles): boolean {
  if (isCompactSyntax(url)) return false;
  const { bytes, place } = files(url);
  return openRoot(bytes, new Vocabulary({ xs: XSD }), place).name === "xs:schema";
}
