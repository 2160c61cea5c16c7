import { OdfError, shown } from "@odfsmith/xml";
import { loadColorNames } from "../lazy.cjs";

function named(name: string): string | undefined {
  if (name.startsWith("#") || !Object.hasOwn(loadColorNames(), name)) return undefined;
  return `#${loadColorNames()
    [name]?.map((part) => part.toString(16).padStart(2, "0"))
    .join("")}`;
}

/** "#rrggbb" from that, "#rgb" or a name of CSS. `what` names the option in the error. */
export function checkColor(what: string, color: unknown): string {
  const text = typeof color === "string" ? color.toLowerCase() : "";
  const full = named(text) ?? text.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  if (/^#[\da-f]{6}$/.test(full)) return full;
  throw new OdfError("invalid-value", `${what} must be a colour, such as "#ff8800" or "red", not ${shown(color)}`);
}
