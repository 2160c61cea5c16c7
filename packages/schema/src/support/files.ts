import { OdfError } from "@odfsmith/xml";

/** Gives the content of the file at a URL, and what to call it in errors. It throws an `OdfError` if it cannot. */
export type SchemaFiles = (url: string) => { bytes: Uint8Array; place: string };

/** A file that cannot be read is the fault of the link to it. */
export function readLinked(
  files: SchemaFiles,
  url: string,
  link?: { fail(cause: string): never },
): ReturnType<SchemaFiles> {
  try {
    return files(url);
  } catch (error) {
    if (link && error instanceof OdfError) link.fail(error.message);
    throw error;
  }
}
