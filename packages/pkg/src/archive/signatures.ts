/** Signatures are kept or dropped, never verified (part 2, section 3.8). */
import { asBytes } from "@odfsmith/xml";
import type { Archive } from "./archive.js";
import { bytesOf } from "./file-data.js";

/** Goes by the path alone, as the standard does. The file may hold no signature. */
export const isSignatureFile = (path: string): boolean => /^META-INF\/[^/]*signatures[^/]*$/.test(path);

/** The files that have a signature in them. Office suites also leave empty ones. */
export function signaturesIn(archive: Archive): string[] {
  const paths: string[] = [];
  for (const [path, entry] of archive.entries) {
    const data = isSignatureFile(path) ? entry.data : undefined;
    if (data && asBytes(bytesOf(data)).includes("SignatureValue")) paths.push(path);
  }
  return paths;
}

/** Those that edits have broken. One for macros covers only their folders. */
export function brokenSignatures(archive: Archive): string[] {
  const edited = archive.editedPaths;
  const isBroken = (signature: string): boolean =>
    signature.includes("macro") ? edited.some((path) => /^(Basic|Dialogs|Scripts)\//.test(path)) : edited.length > 0;
  return signaturesIn(archive).filter(isBroken);
}
