/** Sheet protection. It keeps honest people from slips; it encrypts nothing, and binds only office suites. */
import { sha } from "@odfsmith/pkg";
import { asBytes, OdfError, utf8 } from "@odfsmith/xml";
import { checkText } from "../core/value.js";
import type { OnSheet } from "../sheet/place.js";

const KEY = "table:protection-key";
const ALGORITHM = "table:protection-key-digest-algorithm";
const SHA256 = "http://www.w3.org/2000/09/xmldsig#sha256";

const digest = (algorithm: "sha1" | "sha256", bytes: Uint8Array): string =>
  asBytes(sha(algorithm, bytes)).toString("base64");
/** OpenOffice hashed the password as UTF-16, although the standard says UTF-8. */
const utf16 = (text: string): Uint8Array =>
  new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer);

/** Replaces any earlier protection. Before ODF 1.2 a file cannot name its digest, so the password gets the old SHA-1. */
export function protect({ book, grid }: OnSheet, password: string | undefined): void {
  const text = password === undefined ? "" : checkText(password, {});
  unprotect({ book, grid });
  grid.element.setRaw("table:protected", "true");
  if (!text) return;

  if (Number(book.styles.version) >= 1.2)
    grid.element.setRaw(KEY, digest("sha256", utf8(text))).setRaw(ALGORITHM, SHA256);
  else grid.element.setRaw(KEY, digest("sha1", utf16(text)));
}

/** Removes the protection and its key. No password is needed. */
export function unprotect({ grid }: OnSheet): void {
  grid.checkPresent();
  for (const name of ["table:protected", KEY, ALGORITHM, "loext:protection-key-digest-algorithm-2"]) {
    grid.element.setRaw(name, undefined);
  }
}

/** A sheet without a key has the empty password. Throws for a digest other than SHA-1 and SHA-256. */
export function hasPassword({ grid }: OnSheet, password: string): boolean {
  const key = grid.element.getRaw(KEY);
  if (!key) return password === "";

  const algorithm = grid.element.getRaw(ALGORITHM) ?? "#sha1";
  const name = /#(sha1|sha256)$/.exec(algorithm)?.[1] as "sha1" | "sha256" | undefined;
  if (!name) {
    throw new OdfError("unsupported", `the sheet's password is hashed with ${algorithm}, which cannot be checked`);
  }
  return [utf8(password), utf16(password)].some((bytes) => digest(name, bytes) === key);
}
