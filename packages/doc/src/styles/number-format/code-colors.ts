/** The colours that a format code can name. */

const NAMED: Readonly<Record<string, string>> = {
  Black: "#000000",
  White: "#ffffff",
  Red: "#ff0000",
  Green: "#00ff00",
  Blue: "#0000ff",
  Yellow: "#ffff00",
  Magenta: "#ff00ff",
  Cyan: "#00ffff",
};

/** Excel's palette, from "[Color1]" on. */
const NUMBERED =
  `000000 ffffff ff0000 00ff00 0000ff ffff00 ff00ff 00ffff 800000 008000 000080 808000 800080 008080 c0c0c0
  808080 9999ff 993366 ffffcc ccffff 660066 ff8080 0066cc ccccff 000080 ff00ff ffff00 00ffff 800080 800000 008080 0000ff
  00ccff ccffff ccffcc ffff99 99ccff ff99cc cc99ff ffcc99 3366ff 33cccc 99cc00 ffcc00 ff9900 ff6600 666699 969696 003366
  339966 003300 333300 993300 993366 333399 333333`
    .split(/\s+/)
    .map((digits) => `#${digits}`);

/** "#rrggbb" for "Red" or "Color10". */
export function colorOfCode(name: string): string | undefined {
  const number = /^color ?(\d+)$/i.exec(name)?.[1];
  if (number !== undefined) return NUMBERED[Number(number) - 1];
  return Object.entries(NAMED).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1];
}

/** The inverse of `colorOfCode`. */
export function codeOfColor(color: string | undefined): string | undefined {
  const number = NUMBERED.indexOf(color ?? "") + 1;
  return Object.keys(NAMED).find((name) => NAMED[name] === color) ?? (number > 0 ? `Color${number}` : undefined);
}
