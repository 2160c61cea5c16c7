/** A cell's format as CSS. Only checked colours and known words get in, since a file may hold any text. */
import type { Border, CellFormat } from "../styles/formats.js";

const colorOf = (color: string | null | undefined): string | undefined => /^#[\da-f]{6}$/.exec(color ?? "")?.[0];

function borderOf(border: Border | null | undefined): string | undefined {
  if (typeof border !== "object" || border === null) return undefined;
  return `${Number.parseFloat(border.width ?? "") ? border.width : "thin"} ${border.style} ${colorOf(border.color) ?? "black"}`;
}

/** Empty for a cell that looks like any other. */
export function styleOfCell(format: CellFormat): string {
  const lines = [format.underline && "underline", format.strikethrough && "line-through"].filter(Boolean).join(" ");
  const properties = {
    "font-weight": format.bold && "bold",
    "font-style": format.italic && "italic",
    "font-size": (format.fontSize ?? 0) > 11 && `${Math.round((format.fontSize ?? 0) * 10)}%`,
    "text-decoration": lines,
    "text-align": format.align,
    color: colorOf(format.color),
    background: colorOf(format.background),
    "border-top": borderOf(format.borderTop),
    "border-right": borderOf(format.borderRight),
    "border-bottom": borderOf(format.borderBottom),
    "border-left": borderOf(format.borderLeft),
  };
  return Object.entries(properties)
    .flatMap(([name, value]) => (value ? `${name}: ${value}` : []))
    .join("; ");
}
