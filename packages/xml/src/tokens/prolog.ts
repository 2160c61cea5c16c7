/** The declarations before the root element. */
import type { ByteWindow } from "./window.js";

const pseudoAttribute = (name: string, value: string): string => `\\s+${name}\\s*=\\s*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute("version", "1\\.\\d+")}(?:${pseudoAttribute("encoding", "[A-Za-z][\\w.-]*")})?` +
    `(?:${pseudoAttribute("standalone", "(?:yes|no)")})?\\s*\\?>$`,
);
const LITERAL = `(?:"[^"]*"|'[^']*')`;
const DOCTYPE = new RegExp(
  `^<!DOCTYPE\\s+[^\\s<>[\\]"']+(?:\\s+(?:SYSTEM|PUBLIC\\s+${LITERAL})\\s+${LITERAL})?\\s*(?:\\[\\s*\\]\\s*)?>$`,
);

/** Fails unless the bytes from `start` to `end` are a well-formed XML declaration, and first in the document. */
export function checkDeclaration(window: ByteWindow, start: number, end: number, isFirst: boolean): void {
  if (!isFirst) window.fail("the XML declaration must come first, with nothing before it", start);
  if (!DECLARATION.test(window.bytes.toString("latin1", start, end))) {
    window.fail("the XML declaration is malformed", start);
  }
}

/**
 * Accepts a DOCTYPE that only names a DTD, as OpenOffice wrote; the DTD is never read. One that
 * declares anything is refused, so there are no entities to expand.
 */
export function findDoctypeEnd(window: ByteWindow, start: number, firstGreater: number): number {
  const text = window.bytes.toString("utf8", start, firstGreater + 1);
  if (DOCTYPE.test(text)) return firstGreater + 1;
  if (text.includes("[")) window.fail("a DOCTYPE with its own declarations is not read", start, "unsupported");
  return window.fail("the DOCTYPE is malformed", start);
}
