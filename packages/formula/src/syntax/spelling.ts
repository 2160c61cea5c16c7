/** From references and names back to text. */
import { formatCell, formatReference, quoteSheet, type Reference } from "./reference.js";
import type { Notation, Syntax } from "./scanner.js";

const quoted = (name: string): string => `'${name.replaceAll("'", "''")}'`;

function withBang({ from, to }: Reference): string {
  const cells = to ? `${formatCell(from)}:${formatCell(to)}` : formatCell(from);
  const sheets = [...new Set([from.sheet?.name, to?.sheet?.name])].filter((sheet) => sheet !== undefined);
  if (sheets.length === 0) return cells;
  const isPlain = sheets.every((sheet) => quoteSheet(sheet) === sheet && !/^[A-Z]{1,3}\d+$/i.test(sheet));
  return `${isPlain ? sheets.join(":") : quoted(sheets.join(":"))}!${cells}`;
}

/** `undefined` is a reference whose target is gone. */
export function spellReference(reference: Reference | undefined, notation: Notation): string {
  if (notation === "brackets") return `[${reference ? formatReference(reference) : "#REF!"}]`;
  if (!reference) return "#REF!";
  return notation === "bang" ? withBang(reference) : formatReference(reference).replace(/^\.|(?<=:)\.(?=[$\w]+$)/g, "");
}

/** A name, with the sheet that it belongs to if it names one. */
export function spellName(name: string, sheet: string | undefined, syntax: Syntax): string {
  if (sheet === undefined) return name;
  return syntax === "open" ? `$${quoted(sheet)}.${name}` : `${quoteSheet(sheet)}!${name}`;
}
