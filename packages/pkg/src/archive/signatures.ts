/** Signatures are kept or dropped, never verified (part 2, section 3.8). */
import { asBytes } from "@odfsmith/xml";
import type { Archive } from "./archive.js";
import { bytesOf } from "./file-data.js";

export const isSignatureFile = (path: string): boolean => /^META-INF\/[^/]*signatures[^/]*$/.test(path);

/** The files that have a signature in them. Office suites also leave empty ones. */
export function signaturesIn(archive: Archive): string[] {
  return [...archive.entries].flatMap(([path, entry]) => {
    const data = isSignatureFile(path) && entry.data;
    return data && asBytes(bytesOf(data)).includes("SignatureValue") ? [path] : [];
  });
}

/** Those that edits have broken. One for macros covers only their folders. */
export function brokenSignatures(archive: Archive): string[] {
  const edited = archive.editedPaths;
  const isBroken = (signature: string): boolean =>
    signature.includes("macro") ? edited.some((path) => /^(Basic|Dialogs|Scripts)\//.test(path)) : edited.length > 0;
  return signaturesIn(archive).filter(isBroken);
}
